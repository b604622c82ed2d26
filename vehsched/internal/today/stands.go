package today

import (
	"context"
	"slices"
	"sort"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// counted returns today's times, with those of empty runs added, and the turns that need the fewest vehicles.
func (t *Timetable) counted(m *model.Model) *model.Schedule {
	times := turns.Complete(m, t.Times)
	next := turns.Match(m, times)
	if next == nil {
		next = turns.Match(m.WithRequirements(nil), times)
	}
	return &model.Schedule{Times: times, Next: next}
}

// untimedTrips counts at each stop the trips without times that start or end there.
// Hindered counts those of them that headways may keep from running when it suits the fleet.
func (t *Timetable) untimedTrips() (all, hindered []int) {
	all, hindered = make([]int, len(t.Stops)), make([]int, len(t.Stops))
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

// layoverCaps returns for each stop the most that its turnaround may become: 0 where
// one is given for all arriving lines, and never more than one of them is given.
func (t *Timetable) layoverCaps() []int {
	caps := make([]int, len(t.Stops))
	if t.marks.TurnaroundGiven || t.Source.Defaults.Turnaround > 0 {
		return caps
	}
	given := map[string]bool{}
	for _, stop := range t.Source.Stops {
		given[stop.ID] = stop.Turnaround != nil
	}
	for _, route := range t.Routes {
		if stop := t.Terminals[route.To].Stop; t.Source.Lines[route.Line].Turnaround == nil && !given[t.Stops[stop].ID] {
			caps[stop] = t.units(keep.LongestLayover)
		}
	}
	for _, route := range t.Routes {
		if stop, own := t.Terminals[route.To].Stop, t.Source.Lines[route.Line].Turnaround; own != nil {
			caps[stop] = min(caps[stop], *own)
		}
	}
	return caps
}

// shortestTurns returns the shortest turn at each stop, or the period where there is none,
// when the vehicles leave in the order of their arrival. No turns for as few vehicles have a longer one.
func (t *Timetable) shortestTurns(s *model.Schedule) []int {
	ready, leaves := make([][]int, len(t.Terminals)), make([][]int, len(t.Terminals))
	shortest := slices.Repeat([]int{t.Period}, len(t.Stops))
	for trip, next := range s.Next {
		route := t.RouteOf(trip)
		ready[route.To] = append(ready[route.To], model.Mod(t.Ready(s.Times, trip), t.Period))
		leaves[route.From] = append(leaves[route.From], model.Mod(s.Times[trip][0], t.Period))
		if stop := t.Terminals[route.To].Stop; t.LimitsTurns() { // that order may then be forbidden
			shortest[stop] = min(shortest[stop], t.Wait(s.Times, trip, next))
		}
	}
	for terminal, departures := range leaves {
		slices.Sort(ready[terminal])
		slices.Sort(departures)
		ahead := 0 // the vehicles that stand there at time 0
		for i, time := range ready[terminal] {
			ahead = max(ahead, sort.SearchInts(departures, time)-i)
		}
		stop, n := t.Terminals[terminal].Stop, len(departures)
		for i, time := range ready[terminal] {
			shortest[stop] = min(shortest[stop], departures[(i+ahead)%n]+(i+ahead)/n*t.Period-time)
		}
	}
	return shortest
}

// layovers are the shortest turns of the operator's own vehicles where the input knows them, and else of a schedule.
func (t *Timetable) layovers(s *model.Schedule) []int {
	shortest := t.shortestTurns(s)
	for stop := range shortest {
		if marked, known := t.marks.Layovers[t.Stops[stop].ID]; known {
			shortest[stop] = marked
		}
	}
	return shortest
}

func (k *keeper) keepLayovers(ctx context.Context) {
	caps := k.layoverCaps()
	if slices.Max(caps) == 0 {
		return
	}
	today := k.counted(k.Model)
	shortest, fleet := k.layovers(today), k.Vehicles(today)
	untimed, hindered := k.untimedTrips()
	for stop := range k.Stops {
		if layover := min(shortest[stop], caps[stop]); layover > 0 && untimed[stop] == 0 {
			k.stopEntry(stop).Turnaround = &layover
		}
	}
	// Empty runs are timed anew for each turnaround, so at their ends only counting tells what the fleet bears.
	for stop := range k.Stops {
		if untimed[stop] > 0 {
			k.lengthenLayover(ctx, stop, min(shortest[stop], caps[stop]), fleet)
		}
	}
	// They were timed to leave at once, but may as well leave later.
	for stop := range k.Stops {
		if untimed[stop] > 0 && hindered[stop] == 0 && !k.LimitsTurns() {
			k.lengthenLayover(ctx, stop, caps[stop], fleet)
		}
	}
}

// lengthenLayover raises a stop's turnaround towards most, as far as the fleet can still run today's times.
func (k *keeper) lengthenLayover(ctx context.Context, stop, most, fleet int) {
	if most == 0 {
		return
	}
	entry := k.stopEntry(stop)
	best, least := entry.Turnaround, 1
	if best != nil {
		least = *best + 1
	}
	for layover := most; least <= most && ctx.Err() == nil; layover = (least + most) / 2 {
		entry.Turnaround = new(layover)
		if m := k.resolved(); m.Vehicles(k.counted(m)) <= fleet {
			best, least = entry.Turnaround, layover+1
		} else {
			most = layover - 1
		}
	}
	entry.Turnaround = best
}

// keepPlatforms leaves a count that the line plan requires as it is. An empty run that
// a headway delays may stand longer at one end, so it gets a platform more at both.
func (k *keeper) keepPlatforms() {
	if len(k.marks.Platforms) == 0 {
		return
	}
	m := k.resolved()
	needs := mostStanding(m, k.counted(m))
	_, hindered := k.untimedTrips()
	for stop := range k.Stops {
		if count, marked := k.marks.Platforms[k.Stops[stop].ID]; marked && k.stopEntry(stop).Platforms == nil {
			k.stopEntry(stop).Platforms = new(max(count, needs[stop]+hindered[stop]))
		}
	}
}

// mostStanding returns for each stop the most vehicles that stand there at once.
func mostStanding(m *model.Model, s *model.Schedule) []int {
	type stand struct{ start, length int }
	stands := make([][]stand, len(m.Stops))
	for trip, events := range s.Times {
		route := m.RouteOf(trip)
		for i, leg := range route.Legs {
			arrival, length := events[2*i+1], route.Turnaround+m.Wait(s.Times, trip, s.Next[trip])
			if i+1 < len(route.Legs) {
				length = events[2*i+2] - arrival
			}
			length += m.Stops[leg.To].Clearance
			if length > 0 {
				stands[leg.To] = append(stands[leg.To], stand{arrival, length})
			}
		}
	}
	most := make([]int, len(m.Stops))
	for stop, here := range stands {
		for _, now := range here {
			standing := 0
			for _, other := range here {
				standing += model.CeilDiv(other.length-model.Mod(now.start-other.start, m.Period), m.Period)
			}
			most[stop] = max(most[stop], standing)
		}
	}
	return most
}
