package today

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// layovers returns the turnaround that today's turns suggest after each route, or None where
// one is given. The turns are those of the operator's own vehicles, where the input knows them.
func (t *Timetable) layovers() []int {
	layovers := slices.Repeat([]int{model.None}, len(t.Routes))
	if t.Marks.TurnaroundGiven || t.Source.Defaults.Turnaround > 0 {
		return layovers
	}
	givenAt := map[string]bool{}
	for _, stop := range t.Source.Stops {
		givenAt[stop.ID] = stop.Turnaround != nil
	}
	var shortest []int
	for r, route := range t.Routes {
		line := &t.Source.Lines[route.Line]
		stop := t.Stops[t.lastStop(r)].ID
		if line.Turnaround != nil || givenAt[stop] || *model.TurnaroundAfter(line, route.Direction) != nil {
			continue
		}
		if shortest == nil {
			shortest = t.ShortestTurns()
		}
		layovers[r] = min(t.markedLayover(r, shortest[r]), t.units(keep.LongestLayover))
	}
	return layovers
}

func (t *Timetable) markedLayover(route, otherwise int) int {
	marked, known := t.Marks.Layovers[t.Stops[t.lastStop(route)].ID]
	if !known {
		return otherwise
	}
	return max(marked, t.Marks.LineLayovers[t.RouteName(route)])
}

// stopLayovers returns for each stop the least of its routes' layovers, and the most that its
// turnaround may become. That is 0 where it has no layover, and never lengthens a line's own.
func (t *Timetable) stopLayovers(layovers []int) (least, most []int) {
	longest := t.units(keep.LongestLayover)
	least = slices.Repeat([]int{longest}, len(t.Stops))
	most = make([]int, len(t.Stops))
	for r, layover := range layovers {
		if layover != model.None {
			least[t.lastStop(r)] = min(least[t.lastStop(r)], layover)
			most[t.lastStop(r)] = longest
		}
	}
	for r, route := range t.Routes {
		if own := t.Source.Lines[route.Line].Turnaround; own != nil {
			most[t.lastStop(r)] = min(most[t.lastStop(r)], *own)
		}
	}
	for stop := range least {
		least[stop] = min(least[stop], most[stop])
	}
	return least, most
}

// keepLayovers gives each stop what all its lines take, and a line a turnaround of its own where it takes more.
func (k *keeper) keepLayovers(ctx context.Context) {
	layovers := k.layovers()
	if slices.Max(layovers) == model.None {
		return
	}
	least, most := k.stopLayovers(layovers)
	untimed, hindered := k.untimedTrips()
	for r, layover := range layovers {
		stop := k.lastStop(r)
		route := k.Routes[r]
		if untimed[stop] > 0 {
			continue
		}
		if least[stop] > 0 {
			k.stopEntry(stop).Turnaround = new(least[stop])
		}
		if layover > least[stop] {
			*model.TurnaroundAfter(&k.out.Lines[route.Line], route.Direction) = new(layover)
		}
	}
	if slices.Max(untimed) == 0 {
		return
	}
	// Empty runs are timed anew for each turnaround, so at their ends only counting tells what the fleet bears.
	fleets := k.fleets(k.Model)
	for stop := range k.Stops {
		if untimed[stop] > 0 {
			k.lengthenLayover(ctx, stop, least[stop], fleets)
		}
	}
	// They were timed to leave at once, but may as well leave later.
	for stop := range k.Stops {
		if untimed[stop] > 0 && hindered[stop] == 0 && !k.LimitsTurns() {
			k.lengthenLayover(ctx, stop, most[stop], fleets)
		}
	}
}

// fleets returns the vehicles of each of today's schedules.
func (t *Timetable) fleets(m *model.Model) (vehicles []int) {
	for _, s := range t.schedules(m) {
		vehicles = append(vehicles, m.Vehicles(s))
	}
	return vehicles
}

// lengthenLayover raises a stop's turnaround towards most, as far as the fleet can still run today's times.
func (k *keeper) lengthenLayover(ctx context.Context, stop, most int, fleets []int) {
	if most == 0 {
		return
	}
	entry := k.stopEntry(stop)
	best := entry.Turnaround
	least := 1
	if best != nil {
		least = *best + 1
	}
	for layover := most; least <= most && ctx.Err() == nil; layover = (least + most) / 2 {
		entry.Turnaround = new(layover)
		if slices.EqualFunc(k.fleets(k.resolved()), fleets, func(needs, has int) bool { return needs <= has }) {
			best = entry.Turnaround
			least = layover + 1
		} else {
			most = layover - 1
		}
	}
	entry.Turnaround = best
}
