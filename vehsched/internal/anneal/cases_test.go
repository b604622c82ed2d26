package anneal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// example is a model with a schedule that keeps all its constraints and the rule.
type example struct {
	m     *model.Model
	rule  plan.Rule
	start *model.Schedule
	near  plan.Near
}

func (e example) faults(s *model.Schedule) []plan.Fault {
	return plan.Verify(e.m.Source, e.m.Plan(s, e.rule, 0))
}

// tooFar reports whether a schedule breaks the limits on change.
func (e example) tooFar(s *model.Schedule) bool {
	if e.m.Today == nil {
		return false
	}
	d, _ := e.m.Distance(s.Times)
	return e.near.MaxShift != nil && d.Largest > *e.near.MaxShift || e.near.MaxChanged != nil && d.Changed > *e.near.MaxChanged
}

func (e example) check(t *testing.T, round int, s *model.Schedule, vehicles int) {
	t.Helper()
	if faults := e.faults(s); len(faults) > 0 || e.tooFar(s) || e.m.Vehicles(s) > vehicles {
		t.Fatalf("round %d: %d vehicles of %d, too far from today: %v, faults %v", round, e.m.Vehicles(s), vehicles, e.tooFar(s), faults)
	}
}

// randomExample draws line plans and timetables until one is valid.
func randomExample(rng *rand.Rand) example {
	var e example
	if rng.IntN(3) == 0 {
		e.rule = plan.Rule{MaxLines: rng.IntN(4), MaxTrips: 2 * rng.IntN(4), Linked: rng.IntN(2) == 0}
	}
	for {
		l := testplan.Random(rng, testplan.Shape{
			Lines: 2 + rng.IntN(4), Stops: 4 + rng.IntN(4), MaxLegs: 4, MaxFrequency: 3,
			Period: []int{10, 24, 60, 601}[rng.IntN(4)], Demand: true,
		})
		l.Lines[0].Empty = rng.IntN(5) == 0
		e.m = model.New(l)
		for range 20 {
			times := testplan.Timetable(rng, e.m)
			mirrorSome(rng, e.m, times)
			if next, ok := turns.MatchRule(e.m, times, plan.Rule{}); ok {
				e.start = &model.Schedule{Times: times, Next: next}
			}
			if len(plan.Verify(l, e.m.Plan(e.start, plan.Rule{}, 0))) > 0 {
				continue
			}
			if e.start.Next, _ = turns.MatchRule(e.m, times, e.rule); e.start.Next != nil {
				return e
			}
			break
		}
	}
}

// mirrorSome makes the times of some lines symmetric about minute 0.5.
func mirrorSome(rng *rand.Rand, m *model.Model, times model.Times) {
	for index, route := range m.Routes {
		if route.Opposite < index || m.Source.Lines[route.Line].Backward != nil || rng.IntN(2) == 0 {
			continue
		}
		for i := range route.Frequency {
			back := slices.Clone(times[route.FirstTrip+route.Frequency-1-i])
			slices.Reverse(back)
			for event := range back {
				back[event] = 1 - back[event]
			}
			times[m.Routes[route.Opposite].FirstTrip+i] = back
		}
	}
}

// withRequirements adds random requirements of every kind that the start meets.
func (e example) withRequirements(rng *rand.Rand) example {
	p := e.m.Plan(e.start, e.rule, 0)
	l := *e.m.Source
	for range 14 {
		more := l
		more.Lines, more.Stops = slices.Clone(l.Lines), slices.Clone(l.Stops)
		e.require(rng, &more)
		if more.Validate() == nil && len(plan.Verify(&more, p)) == 0 {
			l = more
		}
	}
	e.m = model.New(&l)
	return e
}

func (e example) require(rng *rand.Rand, l *lineplan.LinePlan) {
	m := e.m
	name := func(trip int) string {
		if rng.IntN(4) == 0 {
			return m.TripID(trip)
		}
		return m.RouteName(m.Trips[trip].Route)
	}
	around := func(time int) lineplan.Duration {
		low := model.Mod(time-rng.IntN(3), m.Period)
		return lineplan.Duration{Min: low, Max: low + rng.IntN(6)}
	}
	trip, other := rng.IntN(len(m.Trips)), rng.IntN(len(m.Trips))
	leg := rng.IntN(len(m.RouteOf(trip).Legs))
	stop, arrival := m.RouteOf(trip).Legs[leg].To, e.start.Times[trip][2*leg+1]
	id := m.Stops[stop].ID
	at := slices.IndexFunc(l.Stops, func(s lineplan.Stop) bool { return s.ID == id })
	if at < 0 {
		at, l.Stops = len(l.Stops), append(l.Stops, lineplan.Stop{ID: id})
	}
	switch rng.IntN(8) {
	case 0:
		l.FixedTimes = append(slices.Clip(l.FixedTimes), lineplan.FixedTime{Trips: name(trip), Stop: id, Arrival: new(around(arrival))})
	case 1, 2:
		if k := slices.IndexFunc(m.RouteOf(other).Legs, func(leg model.Leg) bool { return leg.From == stop }); k >= 0 {
			wait := around(e.start.Times[other][2*k] - arrival)
			l.Connections = append(slices.Clip(l.Connections), lineplan.Connection{Stop: id, From: name(trip), To: name(other), Wait: wait})
		}
	case 3:
		l.Intervals = append(slices.Clip(l.Intervals), lineplan.Interval{Stop: id, Trips: []string{name(trip), name(other)}, AtLeast: 1 + rng.IntN(3)})
	case 4:
		l.Turns = append(slices.Clip(l.Turns), lineplan.Turn{From: name(trip), Only: []string{name(e.start.Next[trip])}})
	case 5:
		l.Lines[m.RouteOf(trip).Line].Symmetry = new(0.5)
	case 6:
		l.Stops[at].MaxTurn = new(rng.IntN(m.Period))
	default:
		l.Stops[at].Platforms = new(1 + rng.IntN(3))
	}
}

// nearToday makes the start today's timetable, with random limits on change.
func (e example) nearToday(rng *rand.Rand) example {
	if rng.IntN(3) > 0 {
		e.near.MaxShift = new(rng.IntN(1 + e.m.Period/3))
	}
	if rng.IntN(2) == 0 {
		e.near.MaxChanged = new(1 + rng.IntN(3))
	}
	e.m = e.m.Near(e.start.Times, e.near)
	return e
}

// mixedExample has requirements in two of three cases, and limits on change in one.
func mixedExample(rng *rand.Rand) example {
	e := randomExample(rng)
	if rng.IntN(3) > 0 {
		e = e.withRequirements(rng)
	}
	if rng.IntN(3) == 0 {
		e = e.nearToday(rng)
	}
	return e
}
