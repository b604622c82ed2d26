package format_test

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// completeKinds can hold all of a line plan.
var completeKinds = []format.Kind{format.CSV, format.TSV, format.XLSX, format.LinTim}

// saveAs returns the path to read back: a dataset's folder, or else the first file.
func saveAs(t *testing.T, kind format.Kind, input *format.Input, result *plan.Plan) string {
	t.Helper()
	files, err := format.Write(t.Context(), kind, input, result, format.WriteOptions{From: "6:00", Until: "7:00"})
	if err != nil {
		t.Fatalf("%s: %v", kind, err)
	}
	folder := t.TempDir()
	for _, file := range files {
		name := filepath.Join(folder, file.Name)
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, file.Data, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if kind == format.LinTim {
		return folder
	}
	return filepath.Join(folder, files[0].Name)
}

func linePlanText(t *testing.T, linePlan *lineplan.LinePlan) string {
	t.Helper()
	var text bytes.Buffer
	if err := lineplan.Write(&text, linePlan); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func checkReadsBack(t *testing.T, input *format.Input, result *plan.Plan) {
	t.Helper()
	for _, kind := range completeKinds {
		back, err := format.Read(t.Context(), saveAs(t, kind, input, result), format.Options{})
		if err != nil {
			t.Fatalf("%s: %v\n%s", kind, err, linePlanText(t, input.LinePlan))
		}
		if got, want := linePlanText(t, back.LinePlan), linePlanText(t, input.LinePlan); got != want || back.Kind != kind {
			t.Fatalf("%s came back as %s, with warnings %q:\n%.3000s\nwant\n%.3000s", kind, back.Kind, back.Warnings, got, want)
		}
		if result == nil {
			continue
		}
		again, err := vehsched.Count(t.Context(), back.LinePlan, back.Timetable)
		if err != nil || again.Vehicles != result.Vehicles || !reflect.DeepEqual(again.Trips, result.Trips) {
			t.Fatalf("%s: got %+v, %v, want the times of %d vehicles", kind, again, err, result.Vehicles)
		}
	}
}

// someTimetable runs every trip at its fastest.
func someTimetable(t *testing.T, linePlan *lineplan.LinePlan, rng *rand.Rand) *plan.Plan {
	t.Helper()
	m := model.New(linePlan)
	var times model.Times
	for _, route := range m.Routes {
		start := rng.IntN(m.Period)
		for k := range route.Frequency {
			times = append(times, route.Fastest(start+m.Offset(route.FirstTrip+k)))
		}
	}
	result, err := vehsched.Count(t.Context(), linePlan, m.PlanTrips(times))
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestRandomLinePlansAndTheirTimesReadBackFromTables(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 1))
	for i := range 40 {
		linePlan := testplan.Random(rng, testplan.Shape{Lines: 4, MaxFrequency: 3, MaxLegs: 3, MaxRun: 14, TwoWay: i%3 == 0, Demand: i%2 == 0})
		linePlan.UnitSeconds = []int{0, 60, 30, 45, 120}[i%5]
		var result *plan.Plan
		if i%4 != 0 {
			result = someTimetable(t, linePlan, rng)
		}
		checkReadsBack(t, &format.Input{LinePlan: linePlan}, result)
	}
}

func TestTheExampleReadsBackFromTables(t *testing.T) {
	checkReadsBack(t, &format.Input{LinePlan: lineplan.Example()}, nil)
}

func TestAwkwardNamesReadBackFromTables(t *testing.T) {
	names := []string{
		"=1+1", "+31", "-2", "@home", "'=x", "'s-Hertogenbosch", "007", "1:05", "12-14", "1.234", `="a"`, "a;b,c\td", "say \"hi\"\ntwice",
		"# 5", "#", "-", "Zürich", "東京", "TRUE", "X", "Station", "Total", "_x0041_", "<b>&amp;",
	}
	linePlan := &lineplan.LinePlan{Name: "=name", Period: 60, Demand: &lineplan.Demand{}}
	for i, name := range names {
		next := names[(i+1)%len(names)]
		linePlan.Stops = append(linePlan.Stops, lineplan.Stop{ID: name, Name: []string{next, ""}[i%2]})
		linePlan.Tracks = append(linePlan.Tracks, lineplan.Track{ID: name, From: name, To: next})
		linePlan.Lines = append(linePlan.Lines, lineplan.Line{ID: name, Name: next, Fleet: name, Forward: []lineplan.Call{
			{Stop: name}, {Stop: next, Track: name, Run: &lineplan.Duration{Min: 5, Max: 5}},
		}})
		linePlan.Demand.Flows = append(linePlan.Demand.Flows, lineplan.Flow{Origin: name, Destination: next, Passengers: 1.234})
	}
	checkReadsBack(t, &format.Input{LinePlan: linePlan}, someTimetable(t, linePlan, rand.New(rand.NewPCG(1, 1))))
}

func TestPublishedDatasetsReadBackFromTables(t *testing.T) {
	for _, name := range []string{"timpasslib/toy_2", "lintim/grid"} {
		input := readDataset(t, name, format.Options{Turnaround: "5"})
		checkReadsBack(t, input, countToday(t, input))
	}
}

func TestALinTimDatasetGivesTheSameFleetWithoutOurOwnFile(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 2))
	for i := range 20 {
		linePlan := testplan.Random(rng, testplan.Shape{Lines: 4, MaxLegs: 3, TwoWay: i%2 == 0, OneFleet: true, NoTurnarounds: true})
		linePlan.Defaults.Turnaround = 3
		result := someTimetable(t, linePlan, rng)
		folder := saveAs(t, format.LinTim, &format.Input{LinePlan: linePlan}, result)
		if err := os.Remove(filepath.Join(folder, "basis", "taktfleet-lineplan.json")); err != nil {
			t.Fatal(err)
		}
		back, err := format.Read(t.Context(), folder, format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if again, err := vehsched.Count(t.Context(), back.LinePlan, back.Timetable); err != nil || again.Vehicles != result.Vehicles {
			t.Fatalf("got %+v, %v, want %d vehicles", again, err, result.Vehicles)
		}
	}
}

func TestADemandSheetServesAnyInput(t *testing.T) {
	options := format.Options{Demand: testplan.Testdata(t, "sheet-demand.csv"), MinTransfer: "120s", ChangePenalty: "4"}
	input, err := format.Read(t.Context(), testplan.Testdata(t, "sheet-calls.csv"), options)
	if err != nil {
		t.Fatal(err)
	}
	if demand := input.LinePlan.Demand; len(demand.Flows) != 4 || demand.MinTransfer != 2 || demand.ChangePenalty != 4 {
		t.Errorf("got %+v", demand)
	}
}
