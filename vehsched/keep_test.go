package vehsched

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// randomToday draws a line plan, a timetable that may break its headways, and marks of every kind.
func randomToday(rng *rand.Rand, round int) (*model.Model, model.Times, Today) {
	l := testplan.Random(rng, testplan.Shape{
		Lines: 2 + round%4, Period: []int{12, 24, 30, 60}[rng.IntN(4)], MaxFrequency: 4, MaxLegs: 3, MaxRun: 12,
		NoHeadways: round%3 > 0, NoTurnarounds: round%2 == 0,
	})
	l.UnitSeconds = []int{0, 30, 120, 600}[rng.IntN(4)]
	l.Lines[0].Empty = round%5 == 0
	m := model.New(l)
	times := testplan.Timetable(rng, m)
	marks := lineplan.Marks{Platforms: map[string]int{}, Symmetry: map[string]float64{}}
	for r, route := range m.Routes {
		call := rng.IntN(len(route.Legs))
		leg, name := route.Legs[call], []string{m.RouteName(r), m.TripID(route.FirstTrip)}[rng.IntN(2)]
		stop := m.Stops[leg.To].ID
		marks.LockedTimes = append(marks.LockedTimes, lineplan.Event{Trips: name, Call: call + 1})
		marks.LockedRuns = append(marks.LockedRuns, lineplan.Event{Trips: name, Call: call + 2, Arrival: true})
		marks.Platforms[stop] = rng.IntN(3)
		for _, stop := range m.Stops {
			marks.Headways = append(marks.Headways, lineplan.StopHeadway{Stop: stop.ID, Line: m.LineID(r), Time: 2 + rng.IntN(3)/2})
		}
		if to := slices.IndexFunc(m.Routes, func(other model.Route) bool { return other.Legs[0].From == leg.To }); to >= 0 {
			wait := lineplan.Duration{Min: 3, Max: 3 + rng.IntN(2)}
			marks.Connections = append(marks.Connections, lineplan.Connection{Stop: stop, From: name, To: m.RouteName(to), Wait: wait})
		}
	}
	trips := slices.DeleteFunc(m.PlanTrips(times), func(trip plan.Trip) bool { return l.Lines[0].Empty && trip.Line == l.Lines[0].ID })
	return m, times, Today{Trips: trips, Marks: marks}
}

func mustKeep(t *testing.T, l *lineplan.LinePlan, now Today, qualities ...Quality) *lineplan.LinePlan {
	t.Helper()
	kept, err := Keep(t.Context(), l, now, qualities...)
	if err != nil {
		t.Fatalf("%v\n%s", err, textOf(l))
	}
	return kept
}

func textOf(l *lineplan.LinePlan) string {
	var text strings.Builder
	_ = lineplan.Write(&text, l)
	return text.String()
}

// countedFaults returns the plan for some times, and the faults that it has.
func countedFaults(t *testing.T, l *lineplan.LinePlan, trips []plan.Trip) (*plan.Plan, []plan.Fault) {
	t.Helper()
	p, err := Count(t.Context(), l, trips)
	if err != nil {
		t.Fatalf("%v\n%s", err, textOf(l))
	}
	return p, plan.Verify(l, p)
}

func TestTodayMeetsAllThatIsKept(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	for round := range 300 {
		m, _, now := randomToday(rng, round)
		given := textOf(m.Source)
		kept := mustKeep(t, m.Source, now, Qualities()...)
		before, had := countedFaults(t, m.Source, now.Trips)
		after, has := countedFaults(t, kept, now.Trips)
		if len(had) == 0 && len(has) > 0 || slices.ContainsFunc(has, func(f plan.Fault) bool { return f.Kind.Requirement() }) || after.Vehicles > before.Vehicles {
			t.Fatalf("round %d: %d vehicles become %d, with the faults %q\n%s", round, before.Vehicles, after.Vehicles, has, textOf(kept))
		}
		if textOf(m.Source) != given {
			t.Fatalf("round %d: the given line plan has changed", round)
		}
		c, err := Compare(t.Context(), m.Source, now, before)
		if err != nil || len(c.Shifts)+len(c.Losses) > 0 {
			t.Fatalf("round %d: today differs from itself: %+v, %v", round, c, err)
		}
	}
}

// nudged moves one route or free trip a little, and draws its runs and dwells again.
func nudged(rng *rand.Rand, m *model.Model, times model.Times) model.Times {
	other, fresh := times.Clone(), testplan.Timetable(rng, m)
	moved, by := rng.IntN(len(times)), rng.IntN(9)-4
	for trip := range other {
		if trip == moved || m.RouteOf(trip) == m.RouteOf(moved) && m.RouteOf(trip).Even {
			for event, time := range fresh[trip] {
				other[trip][event] = time - fresh[trip][0] + times[trip][0] + by
			}
		}
	}
	return other
}

func TestAPlanThatMeetsWhatIsKeptLosesNothingOfIt(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	losses := map[Quality]int{}
	for round := range 300 {
		m, times, now := randomToday(rng, 3*round+1) // without headways, so that any times are valid
		trips := m.PlanTrips(nudged(rng, m, times))
		p, _ := countedFaults(t, m.Source, trips)
		c, err := Compare(t.Context(), m.Source, now, p)
		if err != nil {
			t.Fatal(err)
		}
		for _, loss := range c.Losses {
			losses[loss.Quality]++
			kept := mustKeep(t, m.Source, now, loss.Quality)
			if len(plan.Verify(kept, p)) == 0 {
				t.Fatalf("round %d: %q is lost, though all that is kept is met\n%s", round, loss.Lost, textOf(kept))
			}
		}
	}
	if len(losses) < len(Qualities())-1 { // random times are seldom symmetric
		t.Errorf("too few qualities were lost: %v", losses)
	}
}

// encounters are what trips do to each other, by the routes and events of the two, found trip by trip.
type encounters struct {
	tooClose, overtakes map[[4]int]bool
	meetOn              map[int]bool // by track
}

func encountersOf(m *model.Model, times model.Times, marks []lineplan.StopHeadway) encounters {
	wanted := func(trip, stop int) (time int) {
		for _, mark := range marks {
			if mark.Stop == m.Stops[stop].ID && mark.Line == m.LineID(m.Trips[trip].Route) {
				time = max(time, mark.Time)
			}
		}
		return time
	}
	e := encounters{map[[4]int]bool{}, map[[4]int]bool{}, map[int]bool{}}
	eachLegPair(m, func(a, i, b, j int) {
		routeA, routeB := m.Trips[a].Route, m.Trips[b].Route
		legA, legB := m.Routes[routeA].Legs[i], m.Routes[routeB].Legs[j]
		runA, runB := times[a][2*i+1]-times[a][2*i], times[b][2*j+1]-times[b][2*j]
		gap := model.Mod(times[b][2*j]-times[a][2*i], m.Period)
		if m.Way(legA) != m.Way(legB) {
			e.meetOn[legA.Track] = e.meetOn[legA.Track] || gap < runA && gap+runB > 0
			return
		}
		if gap > 0 && gap+runB < runA {
			e.overtakes[[4]int{routeA, i, routeB, j}] = true
		}
		for end, stop := range []int{legA.From, legA.To} {
			if model.Mod(times[b][2*j+end]-times[a][2*i+end], m.Period) < wanted(a, stop) {
				e.tooClose[[4]int{routeA, 2*i + end, routeB, 2*j + end}] = true
				e.tooClose[[4]int{routeB, 2*j + end, routeA, 2*i + end}] = true
			}
		}
	})
	return e
}

// eachLegPair visits every two different legs of trips on one track.
func eachLegPair(m *model.Model, visit func(a, i, b, j int)) {
	for a := range m.Trips {
		for b := range m.Trips {
			for i, legA := range m.RouteOf(a).Legs {
				for j, legB := range m.RouteOf(b).Legs {
					if legA.Track == legB.Track && (a != b || i != j) {
						visit(a, i, b, j)
					}
				}
			}
		}
	}
}

func TestKeptHeadwaysOrderAndCrossingsLetNothingThrough(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	admitted, refused := map[Quality]int{}, map[Quality]int{}
	for round := range 1200 {
		m, times, now := randomToday(rng, 15*round+1) // without headways or empty lines
		quality := []Quality{KeepIntervals, KeepOrder, KeepCrossings}[round%3]
		kept, other := mustKeep(t, m.Source, now, quality), nudged(rng, m, times)
		_, faults := countedFaults(t, kept, m.PlanTrips(other))
		before, after := encountersOf(m, times, now.Marks.Headways), encountersOf(m, other, now.Marks.Headways)
		worse := map[Quality]bool{
			KeepIntervals: hasNew(before.tooClose, after.tooClose),
			KeepOrder:     hasNew(before.overtakes, after.overtakes),
			KeepCrossings: hasNew(before.meetOn, after.meetOn),
		}[quality]
		switch {
		case worse && len(faults) == 0:
			t.Fatalf("round %d: %s are not kept from %v to %v\n%s", round, quality, times, other, textOf(kept))
		case worse:
			refused[quality]++
		case len(faults) == 0:
			admitted[quality]++
		}
	}
	for _, quality := range []Quality{KeepIntervals, KeepOrder, KeepCrossings} {
		if admitted[quality] < 50 || refused[quality] < 5 {
			t.Errorf("%s: only %d timetables were admitted, and %d refused", quality, admitted[quality], refused[quality])
		}
	}
}

func hasNew[K comparable](before, after map[K]bool) bool {
	for key, happens := range after {
		if happens && !before[key] {
			return true
		}
	}
	return false
}

// junction has a half-hourly line from A by B to C and a slower hourly one from A by B to D. Both mirror about 0.
func junction(t *testing.T) (*lineplan.LinePlan, model.Times) {
	t.Helper()
	l, err := lineplan.Read(strings.NewReader(`{"period": 60, "lines": [
		{"id": "1", "frequency": 2, "forward": [{"stop": "A"}, {"stop": "B", "run": 10}, {"stop": "C", "run": 12}]},
		{"id": "2", "forward": [{"stop": "A"}, {"stop": "B", "run": [14, 16]}, {"stop": "D", "run": 8}]}]}`))
	if err != nil {
		t.Fatal(err)
	}
	return l, model.Times{{3, 13, 13, 25}, {33, 43, 43, 55}, {5, 17, 17, 27}, {35, 47, 47, 57}, {54, 68, 68, 76}, {44, 52, 52, 66}}
}

func TestKeepNamesWholeRoutesWhereItCan(t *testing.T) {
	l, times := junction(t)
	kept := mustKeep(t, l, Today{Trips: model.New(l).PlanTrips(times), Marks: lineplan.Marks{
		LockedTimes: []lineplan.Event{{Trips: "1/forward", Call: 1}},
		LockedRuns:  []lineplan.Event{{Trips: "2/backward", Call: 3, Arrival: true}},
		Platforms:   map[string]int{"A": 1, "B": 4},
	}}, Qualities()...)
	for _, want := range []string{
		`{"stop": "B", "from": "2/forward", "to": "1/forward", "wait": [2, 10]}`, // 5 minutes, where the lines part
		`{"stop": "B", "from": "1/backward", "to": "2/backward", "wait": [2, 10]}`,
		`{"stop": "A", "trips": ["1/forward", "2/forward"], "at_least": 6}`, // 9 apart today
		`{"trips": "1/forward", "stop": "A", "departure": 3}`,
		`{"stop": "A", "run": 14}`,
		`{"from": "A", "to": "B", "overtaking": false}`,
		`{"id": "A", "turnaround": 6, "platforms": 2}`,
		`{"id": "B", "platforms": 4}`,
		`{"id": "D", "turnaround": 10}`, // 28 today
		`"symmetry": 0`,
		`"turnaround_after": {"backward": 10}`, // 48 today, where line 1 turns in 6
		`{"name": "crossing", "from": {"trips": "2/forward", "call": 3, "arrival": true}, "to": {"trips": "2/backward", "call": 1}, "time": [0, 44]}`,
	} {
		if !strings.Contains(textOf(kept), want) {
			t.Errorf("no %s in\n%s", want, textOf(kept))
		}
	}
	if len(kept.Connections) != 2 || len(kept.Activities) != 1 || kept.Warnings() != nil {
		t.Errorf("too much is kept, or warned of: %q\n%s", kept.Warnings(), textOf(kept))
	}
}

func TestCompareSaysWhatMovesAndWhatIsLost(t *testing.T) {
	l, times := junction(t)
	m := model.New(l)
	now := Today{Trips: m.PlanTrips(times)}
	for event := range 4 { // line 1 runs forward 26 minutes later, which is 4 earlier
		times[0][event], times[1][event] = times[0][event]+26, times[1][event]+26
	}
	p, _ := countedFaults(t, l, m.PlanTrips(times))
	c, err := Compare(t.Context(), l, now, p)
	if err != nil {
		t.Fatal(err)
	}
	if want := []LineShift{{Line: "1", Largest: 4, Forward: lineplan.Duration{Min: -4, Max: -4}}}; !reflect.DeepEqual(c.Shifts, want) {
		t.Errorf("got %+v", c.Shifts)
	}
	var lost []string
	for _, loss := range c.Losses {
		lost = append(lost, loss.String()+": "+loss.Lost[0])
	}
	if want := []string{
		"1 of 2 connections lost: at B, the change from line 2 (from A) to line 1 (to C) grows from 5 min to 31 min",
		"1 of 2 intervals cut short: at A, the least interval, between line 1 (to C) and line 2 (to D), shrinks from 9 min to 5 min",
		"1 of 2 symmetric lines no longer symmetric: line 1 must be symmetric about 0, but no backward trip mirrors 1/forward/1, 1/forward/2",
		"1 of 4 layovers cut short: at A, the layover of line 1 falls from 6 min to 2 min",
	}; !slices.Equal(lost, want) {
		t.Errorf("got %q", lost)
	}
}

func readPlan(t *testing.T, text string, times model.Times) (*lineplan.LinePlan, Today) {
	t.Helper()
	l, err := lineplan.Read(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return l, Today{Trips: model.New(l).PlanTrips(times)}
}

func TestACrossingMayMoveOnlyOntoATrackThatIsKnownToBeDouble(t *testing.T) {
	const line = `"lines": [{"id": "S", "forward": [{"stop": "A"}, {"stop": "B", "run": 10, "dwell": 2}, {"stop": "C", "run": 10}]}]}`
	times, moved := model.Times{{0, 10, 12, 22}, {0, 10, 12, 22}}, model.Times{{0, 10, 12, 22}, {3, 13, 15, 25}}
	for _, c := range []struct {
		tracks     string
		road, free bool
	}{
		{`[{"from": "B", "to": "C"}]`, false, false},
		{`[{"from": "B", "to": "C", "single": false}]`, false, true},
		{`[{"from": "C", "to": "B", "double": true}]`, false, true},
		{`[]`, true, true},
	} {
		l, now := readPlan(t, `{"period": 60, "tracks": `+c.tracks+", "+line, times)
		now.Marks.RoadLines = map[string]bool{"S": c.road}
		p, faults := countedFaults(t, mustKeep(t, l, now, KeepCrossings), model.New(l).PlanTrips(moved))
		compared, err := Compare(t.Context(), l, now, p)
		if err != nil || (len(faults) == 0) != c.free || (len(compared.GivenUp.Of(keep.Crossings)) == 0) != c.free {
			t.Errorf("%+v: the faults are %q, and given up is %+v, %v", c, faults, compared, err)
		}
	}
}

// Loop turns at H at once, and Trunk in 6 minutes. They could run each other's trips with one platform.
const hub = `{"period": 60, "lines": [
	{"id": "Loop", "forward": [{"stop": "H"}, {"stop": "A", "run": 28}]},
	{"id": "Trunk", "forward": [{"stop": "H"}, {"stop": "B", "run": 20}]}]}`

func TestEachLineKeepsItsOwnLayover(t *testing.T) {
	l, now := readPlan(t, hub, model.Times{{0, 28}, {32, 60}, {30, 50}, {4, 24}})
	var got []int
	for _, route := range model.New(mustKeep(t, l, now, KeepLayovers)).Routes {
		got = append(got, route.Turnaround)
	}
	if want := []int{4, 0, 10, 6}; !slices.Equal(got, want) {
		t.Errorf("the turnarounds are %v, want %v", got, want)
	}
}

func TestWhatIsKeptHoldsForTodayUnderARule(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for round := range 60 {
		m, times, now := randomToday(rng, 15*round+1+3*(round%2)) // without headways or empty lines
		now.Rule = plan.Rule{MaxLines: 1 + round%2}
		next, found := turns.MatchRule(m, times, now.Rule)
		if !found {
			continue
		}
		ruled := m.Plan(&model.Schedule{Times: times, Next: next}, now.Rule, 0)
		kept := mustKeep(t, m.Source, now, Qualities()...)
		options := Options{Rule: now.Rule, Today: now.Trips, Near: plan.Near{MaxShift: new(0)}, Threads: 1, Effort: 5}
		p, err := Solve(t.Context(), kept, options)
		if err != nil || !p.Found() || p.LowerBound > ruled.Vehicles {
			t.Fatalf("round %d: today runs with %d under the rule, and then gives %+v, %v\n%s", round, ruled.Vehicles, p, err, textOf(kept))
		}
	}
}

func TestTodayIsNotHeldToAReserve(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for round := range 200 {
		m, _, now := randomToday(rng, round)
		reserved, err := Reserve(m.Source, now, 1+round%7)
		if err != nil {
			t.Fatal(err)
		}
		before, _ := countedFaults(t, m.Source, now.Trips)
		after, _ := countedFaults(t, reserved, now.Trips)
		if after.Vehicles > before.Vehicles {
			t.Fatalf("round %d: %d vehicles become %d\n%s", round, before.Vehicles, after.Vehicles, textOf(reserved))
		}
	}
	l, now := readPlan(t, hub, model.Times{{0, 28}, {32, 60}, {30, 50}, {4, 24}})
	for want, today := range map[[4]int]Today{{4, 0, 5, 5}: now, {5, 5, 5, 5}: {}} {
		reserved, err := Reserve(l, today, 5)
		if err != nil {
			t.Fatal(err)
		}
		m := model.New(reserved)
		for r, route := range m.Routes {
			if route.Turnaround != want[r] || m.Reserve(r) != want[r] {
				t.Errorf("route %d has a turnaround of %d with a reserve of %d, want %d", r, route.Turnaround, m.Reserve(r), want[r])
			}
		}
	}
}

func TestPulsesAreKeptAndLongWaitsAreWatched(t *testing.T) {
	l, now := readPlan(t, `{"period": 60, "lines": [
		{"id": "Feeder", "forward": [{"stop": "A"}, {"stop": "H", "run": 20}]},
		{"id": "Hourly", "forward": [{"stop": "H"}, {"stop": "B", "run": 20}]}]}`, model.Times{{40, 60}, {10, 30}, {0, 20}, {30, 50}})
	kept := mustKeep(t, l, now, KeepConnections)
	if want := `{"stop": "H", "from": "Feeder/forward", "to": "Hourly/forward", "wait": [0, 10]}`; !strings.Contains(textOf(kept), want) {
		t.Errorf("no %s in\n%s", want, textOf(kept))
	}
	p, _ := countedFaults(t, l, model.New(l).PlanTrips(model.Times{{40, 60}, {25, 45}, {0, 20}, {30, 50}}))
	c, err := Compare(t.Context(), l, now, p)
	want := keep.Losses{{
		Quality: keep.Connections, Text: "at H, the change from Hourly (from B) to Feeder (to A) grows from 20 min to 35 min",
		Stops: []string{"H"}, Lines: []string{"Hourly", "Feeder"}, Before: 20, After: 35,
	}}
	if err != nil || !reflect.DeepEqual(c.GivenUp.Of(keep.Connections), want) {
		t.Errorf("given up is %+v, %v", c, err)
	}
}
