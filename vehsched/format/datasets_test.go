package format_test

import (
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/formattest"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func readDataset(t *testing.T, name string, options format.Options) *format.Input {
	t.Helper()
	input, err := format.Read(t.Context(), testplan.Shared(t, "data/"+name), options)
	if err != nil {
		t.Fatal(err)
	}
	return input
}

// countToday also checks that today's timetable is a plan of the line plan.
func countToday(t *testing.T, input *format.Input) *plan.Plan {
	t.Helper()
	today, err := vehsched.Count(t.Context(), input.LinePlan, input.Timetable)
	if err != nil {
		t.Fatal(err)
	}
	if faults := plan.Verify(input.LinePlan, today); len(faults) > 0 {
		t.Errorf("today's timetable has %d faults, first: %s", len(faults), faults[0].Message)
	}
	return today
}

func TestPublishedTimetablesNeedTheirKnownFleets(t *testing.T) {
	for name, fleets := range map[string]map[string]int{
		"timpasslib/toy_2":           {"0": 11, "5": 14},
		"timpasslib/regional":        {"0": 16, "5": 18},
		"timpasslib/Erding_NDP_S020": {"0": 68, "5": 76},
		"lintim/grid-detailed":       {"0": 67, "300": 74},
		"lintim/visum-example":       {"0": 48, "5m": 64},
	} {
		t.Run(name, func(t *testing.T) {
			for turnaround, want := range fleets {
				if got := countToday(t, readDataset(t, name, format.Options{Turnaround: turnaround})).Vehicles; got != want {
					t.Errorf("turnaround %s: got %d vehicles, want %d", turnaround, got, want)
				}
			}
		})
	}
}

func TestPublishedTimetablesHaveTheirKnownTravelTimes(t *testing.T) {
	for name, want := range map[string]float64{"toy_2": 19_127, "regional": 1_964_868, "Erding_NDP_S020": 12_342_552, "Schweiz_Fernverkehr": 65_015_877} {
		t.Run(name, func(t *testing.T) {
			input := readDataset(t, "timpasslib/"+name, format.Options{})
			if got, err := vehsched.TravelTime(input.LinePlan, input.Timetable); err != nil || math.Abs(got.Total-want) > 0.5 {
				t.Errorf("got %+v, %v, want %.0f", got, err, want)
			}
		})
	}
}

func TestAnUnbalancedInstanceIsCountedWithNamedEmptyRuns(t *testing.T) {
	input := readDataset(t, "timpasslib/Schweiz_Fernverkehr", format.Options{})
	notes := strings.ToLower(strings.Join(input.Notes, "\n"))
	if today := countToday(t, input); today.Vehicles == 0 || !strings.Contains(notes, "empty run") || !strings.Contains(notes, "requirements for 631 activities") {
		t.Errorf("got %d vehicles and the notes\n%s", today.Vehicles, notes)
	}
}

// The cases were derived from the datasets by another program.
func TestDatasetsGiveTheTripsOfTheirCases(t *testing.T) {
	describe := func(m *model.Model) (trips [][3]int) {
		for trip := range m.Trips {
			route := m.RouteOf(trip)
			trips = append(trips, [3]int{route.MinTime - route.Turnaround, len(route.Legs), route.Legs[0].Run.Max})
		}
		slices.SortFunc(trips, func(a, b [3]int) int { return slices.Compare(a[:], b[:]) })
		return trips
	}
	for dataset, name := range map[string]string{
		"lintim/toy": "toy", "lintim/athens": "athens", "lintim/grid": "grid", "lintim/BOMHarbour": "mumbai",
		"lintim/grid-detailed": "grid-detailed", "timpasslib/Erding_NDP_S020": "erding", "timpasslib/regional": "regional",
	} {
		t.Run(name, func(t *testing.T) {
			got, want := readDataset(t, dataset, format.Options{}).LinePlan, testplan.Case(t, name)
			if got.Period != want.Period || got.Unit() != want.Unit() || !slices.Equal(describe(model.New(got)), describe(model.New(want))) {
				t.Errorf("got trips %v, want %v", describe(model.New(got)), describe(model.New(want)))
			}
		})
	}
}

func TestADatasetWithOnlyAPoolSaysWhatToDo(t *testing.T) {
	_, err := format.Read(t.Context(), testplan.Shared(t, "data/lintim/goevb"), format.Options{})
	if err == nil || !strings.Contains(err.Error(), "no line concept") || !strings.Contains(err.Error(), "Pool.giv") {
		t.Errorf("got %v", err)
	}
}

// numbersIn reads a file of TimPassLib without the reader's help. Text counts as 0.
func numbersIn(text []byte) (rows [][]int) {
	for line := range strings.Lines(string(text)) {
		var row []int
		for cell := range strings.SplitSeq(line, ";") {
			number, _ := strconv.Atoi(strings.TrimSpace(cell))
			row = append(row, number)
		}
		if !strings.HasPrefix(line, "#") && len(row) > 1 {
			rows = append(rows, row)
		}
	}
	return rows
}

func TestAWrittenTimetableBreaksNoActivityOfItsInstance(t *testing.T) {
	for _, name := range []string{"toy_2", "regional", "Erding_NDP_S020", "Schweiz_Fernverkehr"} {
		t.Run(name, func(t *testing.T) {
			input := readDataset(t, "timpasslib/"+name, format.Options{Turnaround: "5"})
			result, err := vehsched.Solve(t.Context(), input.LinePlan, vehsched.Options{Effort: 1, Threads: 1, Start: countToday(t, input)})
			if err != nil {
				t.Fatal(err)
			}
			file, times := formattest.Write(t, format.TimPassLib, input, result, format.WriteOptions{}), map[int]int{}
			for _, row := range numbersIn(file.Data) {
				times[row[0]] = row[1]
			}
			activities, err := os.ReadFile(testplan.Shared(t, "data/timpasslib/"+name+"/Activities.csv"))
			if err != nil {
				t.Fatal(err)
			}
			for _, a := range numbersIn(activities) {
				if model.Mod(times[a[3]]-times[a[2]]-a[4], input.LinePlan.Period) > a[5]-a[4] {
					t.Fatalf("activity %v is broken", a)
				}
			}
			if input.Timetable, err = format.ReadTimetable(t.Context(), input, file.Data); err != nil {
				t.Fatal(err)
			}
			if got := countToday(t, input).Vehicles; got > result.Vehicles {
				t.Errorf("read back, it needs %d vehicles and not %d", got, result.Vehicles)
			}
		})
	}
}
