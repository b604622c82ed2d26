package vehsched

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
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
			if again, faults := countedFaults(t, kept, trips); len(faults) == 0 && again.Vehicles == p.Vehicles {
				t.Fatalf("round %d: %q is lost, though all that is kept is met\n%s", round, loss.Lost, textOf(kept))
			}
		}
	}
	if len(losses) < len(Qualities())-1 { // random times are seldom symmetric
		t.Errorf("too few qualities were lost: %v", losses)
	}
}

// tooClose lists the pairs of events on a track that break the marked headways, and the overtakings, trip by trip.
func tooClose(m *model.Model, times model.Times, marks []lineplan.StopHeadway) (pairs map[[4]int]bool, overtaken map[int]bool) {
	wanted := func(trip, stop int) (time int) {
		for _, mark := range marks {
			if mark.Stop == m.Stops[stop].ID && mark.Line == m.LineID(m.Trips[trip].Route) {
				time = max(time, mark.Time)
			}
		}
		return time
	}
	pairs, overtaken = map[[4]int]bool{}, map[int]bool{}
	for a := range times {
		for b := range times {
			for i, legA := range m.RouteOf(a).Legs {
				for j, legB := range m.RouteOf(b).Legs {
					if m.Way(legA) != m.Way(legB) || a == b && i == j {
						continue
					}
					gap := model.Mod(times[b][2*j]-times[a][2*i], m.Period)
					overtaken[legA.Track] = overtaken[legA.Track] || gap > 0 && gap+times[b][2*j+1]-times[b][2*j] < times[a][2*i+1]-times[a][2*i]
					for end, stop := range []int{legA.From, legA.To} {
						if model.Mod(times[b][2*j+end]-times[a][2*i+end], m.Period) < wanted(a, stop) {
							routeA, routeB := m.Trips[a].Route, m.Trips[b].Route
							pairs[[4]int{routeA, 2*i + end, routeB, 2*j + end}], pairs[[4]int{routeB, 2*j + end, routeA, 2*i + end}] = true, true
						}
					}
				}
			}
		}
	}
	return pairs, overtaken
}

func TestKeptHeadwaysAndOrderLetNothingThrough(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	admitted := 0
	for round := range 500 {
		m, times, now := randomToday(rng, 15*round+1) // without headways or empty lines
		kept := mustKeep(t, m.Source, now, KeepIntervals, KeepOrder)
		other := nudged(rng, m, times)
		if _, faults := countedFaults(t, kept, m.PlanTrips(other)); len(faults) > 0 {
			continue
		}
		admitted++
		closeToday, overtakenToday := tooClose(m, times, now.Marks.Headways)
		closeNow, overtakenNow := tooClose(m, other, now.Marks.Headways)
		for pair := range closeNow {
			if !closeToday[pair] {
				t.Fatalf("round %d: the routes and events %v come too close\n%s", round, pair, textOf(kept))
			}
		}
		for track, overtaken := range overtakenNow {
			if overtaken && !overtakenToday[track] {
				t.Fatalf("round %d: a new overtaking on track %d\n%s", round, track, textOf(kept))
			}
		}
	}
	if admitted < 100 {
		t.Errorf("only %d timetables were admitted", admitted)
	}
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
	} {
		if !strings.Contains(textOf(kept), want) {
			t.Errorf("no %s in\n%s", want, textOf(kept))
		}
	}
	if len(kept.Connections) != 2 || len(kept.Activities) > 0 || kept.Warnings() != nil {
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
		"1 of 2 connections lost: the wait from 2/forward to 1/forward at B grows from 5 to 31",
		"1 of 2 intervals cut short: 1/forward, 2/forward must leave A at least 6 apart, but 2/forward/1 and 1/forward/2 leave 5 apart",
		"1 of 2 symmetric lines no longer symmetric: line 1 must be symmetric about 0, but no backward trip mirrors 1/forward/1, 1/forward/2",
		"1 of 3 terminals with a shorter layover: the shortest turn at A falls from 6 to 2",
	}; !slices.Equal(lost, want) {
		t.Errorf("got %q", lost)
	}
}
