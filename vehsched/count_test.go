package vehsched_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func readPublished(t *testing.T, folder, turnaround string) *format.Input {
	t.Helper()
	input, err := format.Read(t.Context(), testplan.Shared(t, "data/"+folder), format.Options{Turnaround: turnaround})
	if err != nil {
		t.Fatal(err)
	}
	return input
}

func TestCountOfPublishedTimetables(t *testing.T) {
	for _, c := range []struct {
		folder, turnaround string
		vehicles           int
	}{
		{"timpasslib/toy_2", "0", 11}, {"timpasslib/toy_2", "5", 14},
		{"timpasslib/regional", "0", 16}, {"timpasslib/regional", "5", 18},
		{"timpasslib/Erding_NDP_S020", "0", 68}, {"timpasslib/Erding_NDP_S020", "5", 76},
		{"lintim/grid-detailed", "0", 67}, {"lintim/grid-detailed", "300", 74},
		{"lintim/visum-example", "0", 48}, {"lintim/visum-example", "300", 64},
	} {
		input := readPublished(t, c.folder, c.turnaround)
		p, err := vehsched.Count(t.Context(), input.LinePlan, input.Timetable)
		if err != nil {
			t.Fatal(err)
		}
		if p.Vehicles != c.vehicles || p.TodayVehicles != c.vehicles {
			t.Errorf("%s, turnaround %s: %d vehicles, want %d", c.folder, c.turnaround, p.Vehicles, c.vehicles)
		}
	}
}

func TestTravelTimeOfPublishedTimetables(t *testing.T) {
	for name, want := range map[string]float64{
		"toy_2": 19_127, "regional": 1_964_868, "Erding_NDP_S020": 12_342_552, "Schweiz_Fernverkehr": 65_015_877,
	} {
		input := readPublished(t, "timpasslib/"+name, "0")
		travel, err := vehsched.TravelTime(input.LinePlan, input.Timetable)
		if err != nil || travel.Total != want || travel.Unserved != 0 {
			t.Errorf("%s: %+v, error %v; want a total of %.0f", name, travel, err, want)
		}
		if p, err := vehsched.Count(t.Context(), input.LinePlan, input.Timetable); err != nil || p.TravelTime != want {
			t.Errorf("%s: Count gives another travel time, or the error %v", name, err)
		}
	}
}

func TestCountKeepsTimesThatBreakHeadways(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	faulty := 0
	for range 100 {
		m := model.New(testplan.Random(rng, testplan.Shape{Demand: true}))
		trips := m.PlanTrips(testplan.Timetable(rng, m))
		p, err := vehsched.Count(t.Context(), m.Source, trips)
		if err != nil || !reflect.DeepEqual(p.Trips, trips) {
			t.Fatalf("other times, or the error %v", err)
		}
		faulty += min(len(plan.Verify(m.Source, p)), 1)
	}
	if faulty == 0 {
		t.Error("no timetable broke a headway")
	}
}

// shuttle is a line of 40 minutes each way, with a timetable that needs two vehicles.
func shuttle() (*lineplan.LinePlan, []plan.Trip) {
	m := model.New(&lineplan.LinePlan{Period: 60, Lines: []lineplan.Line{
		{ID: "1", Forward: []lineplan.Call{{Stop: "A"}, {Stop: "B", Run: &lineplan.Duration{Min: 40, Max: 40}}}},
	}})
	return m.Source, m.PlanTrips(model.Times{{0, 40}, {45, 85}})
}

func TestCountOfTimesFasterThanTheLinePlanHasNoBoundAboveIt(t *testing.T) {
	linePlan, trips := shuttle()
	*trips[1].Calls[1].Arrival = 55
	p, err := vehsched.Count(t.Context(), linePlan, trips)
	if err != nil || p.Vehicles != 1 || p.LowerBound != 1 {
		t.Errorf("got %+v, error %v", p, err)
	}
}

func TestCountAndTravelTimeNameWhatIsWrongWithATimetable(t *testing.T) {
	for want, spoil := range map[string]func([]plan.Trip) []plan.Trip{
		"holds no timetable":            func([]plan.Trip) []plan.Trip { return nil },
		"1/backward/1 has no times":     func(trips []plan.Trip) []plan.Trip { return trips[:1] },
		"1/forward/1 is given twice":    func(trips []plan.Trip) []plan.Trip { return append(trips, trips[0]) },
		"1/backward/1 run backwards":    func(trips []plan.Trip) []plan.Trip { *trips[1].Calls[1].Arrival = 25; return trips },
		`trip 1/forward/1 is at "C"`:    func(trips []plan.Trip) []plan.Trip { trips[0].Calls[1].Stop = "C"; return trips },
		"1/forward/1 has a time beyond": func(trips []plan.Trip) []plan.Trip { *trips[0].Calls[1].Arrival = 2e9; return trips },
	} {
		linePlan, trips := shuttle()
		trips = spoil(trips)
		_, countErr := vehsched.Count(t.Context(), linePlan, trips)
		_, travelErr := vehsched.TravelTime(linePlan, trips)
		for _, err := range []error{countErr, travelErr} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got the error %v, want one with %q", err, want)
			}
		}
	}
}

func TestCancelledCountSaysSo(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	linePlan, trips := shuttle()
	if _, err := vehsched.Count(ctx, linePlan, trips); !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v", err)
	}
}
