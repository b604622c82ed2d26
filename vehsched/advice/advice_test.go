package advice_test

import (
	"context"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/advice"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func find(ctx context.Context, t *testing.T, text string, times model.Times, near plan.Near) *advice.Advice {
	t.Helper()
	l, err := lineplan.Read(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	found, err := advice.Find(ctx, l, vehsched.Today{Trips: model.New(l).PlanTrips(times)}, vehsched.Options{Near: near, Threads: 2}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// Red misses its turn at B by 2 minutes, and Blue its turn at D by 4. They share nothing.
const twoShuttles = `{"period": 60, "defaults": {"turnaround": 5}, "lines": [
	{"id": "Red", "symmetry": 0, "fleet": "bus", "forward": [{"stop": "A"}, {"stop": "B", "run": 20}]},
	{"id": "Blue", "symmetry": 0, "fleet": "tram", "forward": [{"stop": "C"}, {"stop": "D", "run": 20}]}]}`

var shuttleTimes = model.Times{{9, 29}, {31, 51}, {10, 30}, {30, 50}}

func TestAStepSaysWhatToMoveAndWhatFollows(t *testing.T) {
	found := find(t.Context(), t, twoShuttles, shuttleTimes, plan.Near{MaxShift: new(3)})
	if found.TodayVehicles != 4 || len(found.Steps) != 2 || len(found.Independent) != 2 {
		t.Fatalf("got %+v", found)
	}
	first := found.Steps[0]
	const want = "Red: 2 min earlier from A, 2 min later back; at B it then turns in 6 min (tight); saves 1 vehicle (bus)"
	if len(first.Changes) != 1 || first.Changes[0].Text != want {
		t.Errorf("the changes are %+v", first.Changes)
	}
	turns := []advice.Turn{
		{Stop: "B", From: "Red/forward/1", ToToday: "Red/backward/1", To: "Red/backward/1", Before: 62, After: 6, Spare: 1, New: true, Tight: true},
		{Stop: "A", From: "Red/backward/1", ToToday: "Red/forward/1", To: "Red/forward/1", Before: 18, After: 14, Spare: 9},
	}
	if !reflect.DeepEqual(first.Turns, turns) {
		t.Errorf("the turns are %+v", first.Turns)
	}
	if len(found.Steps[1].Changes) != 2 {
		t.Errorf("two lines that share nothing are not told apart: %+v", found.Steps[1].Changes)
	}
}

func TestEachObstacleIsNamed(t *testing.T) {
	// The feeder cannot move, and Red can leave A no earlier without losing it.
	const fed = `{"period": 60, "defaults": {"turnaround": 5}, "lines": [
		{"id": "Red", "symmetry": 0, "fleet": "bus", "forward": [{"stop": "A"}, {"stop": "B", "run": 20}]},
		{"id": "Feeder", "forward": [{"stop": "C"}, {"stop": "A", "run": 7}]}],
		"fixed_times": [{"trips": "Feeder/forward", "stop": "C", "departure": 0}],
		"connections": [{"stop": "A", "from": "Feeder/forward", "to": "Red/forward", "wait": [2, 8]}]}`
	ownTurnaround := strings.Replace(twoShuttles, `"fleet": "bus"`, `"turnaround": 5`, 1)
	for name, c := range map[string]struct {
		linePlan string
		times    model.Times
		near     plan.Near
		ways     []string
		ruledOut []advice.Obstacle
	}{
		"shift":   {twoShuttles, shuttleTimes, plan.Near{MaxShift: new(0)}, []string{"allow shifts of 2 min"}, []advice.Obstacle{advice.Turnarounds}},
		"turn":    {twoShuttles, shuttleTimes, plan.Near{MaxShift: new(1)}, []string{"allow shifts of 2 min", "turn in 1 min less at B"}, nil},
		"own":     {ownTurnaround, shuttleTimes, plan.Near{MaxShift: new(1)}, []string{"allow shifts of 2 min", "turn in 1 min less at B"}, nil},
		"changed": {twoShuttles, shuttleTimes, plan.Near{MaxChanged: new(1)}, []string{"allow changes to 2 lines"}, []advice.Obstacle{advice.Turnarounds}},
		"frozen":  {twoShuttles, shuttleTimes, plan.Near{Frozen: []string{"Blue"}}, []string{"let Blue move"}, []advice.Obstacle{advice.Turnarounds}},
		"connection": {
			fed, model.Times{{9, 29}, {31, 51}, {0, 7}, {20, 27}}, plan.Near{MaxShift: new(3)},
			[]string{"give up the connection at A from Feeder to Red (a wait of 60 min, not 2 min)"}, []advice.Obstacle{advice.MaxShift, advice.Turnarounds},
		},
	} {
		found := find(t.Context(), t, c.linePlan, c.times, c.near)
		var ways []string
		for _, way := range found.Ways {
			ways = append(ways, way.Text)
		}
		if !slices.Equal(ways, c.ways) || !slices.Equal(found.RuledOut, c.ruledOut) {
			t.Errorf("%s: the ways are %q, and %v is ruled out", name, ways, found.RuledOut)
		}
	}
}

func TestAStoppedSearchClaimsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	found := find(ctx, t, twoShuttles, shuttleTimes, plan.Near{MaxShift: new(3)})
	if found.Vehicles != 4 || found.LowerBound > 2 || len(found.RuledOut) > 0 || found.Today.Status != plan.Feasible {
		t.Errorf("got %+v", found)
	}
}

func TestBadInputIsAnError(t *testing.T) {
	l := lineplan.Example()
	for _, now := range []vehsched.Today{{}, {Trips: []plan.Trip{{Line: "none"}}}} {
		for _, linePlan := range []*lineplan.LinePlan{nil, l} {
			if _, err := advice.Find(t.Context(), linePlan, now, vehsched.Options{TimeLimit: 1}, nil); err == nil {
				t.Errorf("no error for %v", now)
			}
		}
	}
}

func TestATimetableThatBreaksTheLinePlanIsNeverTheResult(t *testing.T) {
	const fixed = `{"period": 60, "lines": [{"id": "1", "forward": [{"stop": "A"}, {"stop": "B", "run": 25}]}],
		"fixed_times": [{"trips": "1/forward", "stop": "A", "departure": 10}]}`
	times := model.Times{{0, 25}, {30, 55}}
	p, _ := find(t.Context(), t, fixed, times, plan.Near{MaxShift: new(3)}).Result(0)
	if p.Status != plan.Infeasible || len(p.Conflict) == 0 {
		t.Errorf("no shift of 3 mends it, and the result is %+v", p)
	}
	p, step := find(t.Context(), t, fixed, times, plan.Near{MaxShift: new(10)}).Result(0)
	if step == nil || p.Vehicles != 1 || *p.Trips[0].Calls[0].Departure != 10 || len(step.Changes) != 1 {
		t.Errorf("a shift of 10 mends it, and the result is %+v, %+v", p, step)
	}
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	p, _ = find(stopped, t, fixed, times, plan.Near{MaxShift: new(10)}).Result(0)
	if p.Status != plan.Unknown {
		t.Errorf("with no time to search, the result is %+v", p)
	}
}

func TestTheLastFleetIsToldItsReserve(t *testing.T) {
	// One vehicle has 10 minutes to spare, and a symmetric shift of 4 gives each turn 5 of them.
	const red = `{"period": 60, "defaults": {"turnaround": 5}, "lines": [
		{"id": "Red", "symmetry": 0, "forward": [{"stop": "A"}, {"stop": "B", "run": 20}]}]}`
	for shift, want := range map[int]string{
		2: "With 1 vehicle, turns can have a reserve of 1 min with no more changed lines; more is proven to need another vehicle",
		9: "With 1 vehicle, turns can have a reserve of 5 min with no more changed lines; more is proven to need another vehicle",
	} {
		found := find(t.Context(), t, red, shuttleTimes[:2], plan.Near{MaxShift: new(shift)})
		if found.Reserve.Text != want {
			t.Errorf("with shifts of %d: %q", shift, found.Reserve.Text)
		}
		// The turn at B has 1 minute to spare, so 4 of 5 pass it, after one of the two trips.
		if *found.TodayKnockOn != 0 || *found.Steps[0].KnockOn != 2 || found.Steps[0].Plan.KnockOnTurns[0].Stop != "B" {
			t.Errorf("the knock-on goes from %v to %v", *found.TodayKnockOn, *found.Steps[0].KnockOn)
		}
	}
}
