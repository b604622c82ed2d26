package today

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// counted returns today's times, with those of empty runs added, and turns that need the
// fewest vehicles. Those are the given ones if they need no more.
func (t *Timetable) counted(m *model.Model) *model.Schedule {
	times := turns.Complete(m, t.Times)
	best := &model.Schedule{Times: times, Next: turns.Match(m, times)}
	if best.Next == nil {
		best.Next = turns.Match(m.WithRequirements(nil), times)
	}
	given := &model.Schedule{Times: times, Next: t.Next}
	if t.Next != nil && m.Vehicles(given) <= m.Vehicles(best) {
		return given
	}
	return best
}

// schedules returns the ways to run today's times that must stay possible: as counted,
// and under the rule if turns are found that keep it.
func (t *Timetable) schedules(m *model.Model) []*model.Schedule {
	all := []*model.Schedule{t.counted(m)}
	if t.Rule == (plan.Rule{}) {
		return all
	}
	next, found := turns.MatchRule(m, all[0].Times, t.Rule)
	if found {
		all = append(all, &model.Schedule{Times: all[0].Times, Next: next})
	}
	return all
}

// shortestTurns returns the shortest turn after each route in any of some schedules.
func shortestTurns(m *model.Model, schedules ...*model.Schedule) []int {
	shortest := make([]int, len(m.Routes))
	for r, route := range m.Routes {
		shortest[r] = route.Turnaround + m.Period
	}
	for _, s := range schedules {
		for trip, next := range s.Next {
			r := m.Trips[trip].Route
			shortest[r] = min(shortest[r], m.Routes[r].Turnaround+m.Wait(s.Times, trip, next))
		}
	}
	return shortest
}

// untimedTrips counts at each stop the trips without times that start or end there.
// Hindered counts those of them that headways may keep from running when it suits the fleet.
func (t *Timetable) untimedTrips() (all, hindered []int) {
	all = make([]int, len(t.Stops))
	hindered = make([]int, len(t.Stops))
	for trip, events := range t.Times {
		if events != nil {
			continue
		}
		legs := t.RouteOf(trip).Legs
		for _, stop := range []int{legs[0].From, legs[len(legs)-1].To} {
			all[stop]++
			if slices.ContainsFunc(legs, func(leg model.Leg) bool { return t.Tracks[leg.Track].Separates() || t.Stops[leg.From].Headway > 0 }) {
				hindered[stop]++
			}
		}
	}
	return all, hindered
}

func (t *Timetable) lastStop(route int) int {
	return t.Terminals[t.Routes[route].To].Stop
}

// ShortestTurns returns today's shortest turn after each route.
func (t *Timetable) ShortestTurns() []int {
	return shortestTurns(t.Model, t.schedules(t.Model)...)
}
