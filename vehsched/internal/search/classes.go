package search

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
)

// classDrafter makes one draft of the whole plan, which ignores the headways.
//
// Even spacing forces waits where lines of different frequencies share
// vehicles, and LinToVeh does not see them. Among lines of one frequency f
// there are none: they are a problem of period T/f, with one trip a route. So
// the draft solves LinToVeh with each frequency kept apart.
type classDrafter struct {
	seed uint64
	done bool
}

func (d *classDrafter) Share(b *board) float64 {
	// Near today's times a fresh draft is of no use.
	if d.done || b.net.Unchanged != nil {
		return 0
	}
	return 3
}

func (d *classDrafter) Run(ctx context.Context, b *board, _ int64) int64 {
	d.done = true
	if s := b.classDraft(ctx, d.seed); s != nil {
		b.drafts = append(b.drafts, draft{wholePlan, b.Model.Vehicles(s), s})
	}
	return b.classDraftWork()
}

func (p *problem) classDraftWork() int64 {
	const workPerRoute = 3_000
	return int64(workPerRoute * len(p.Routes))
}

// classDraft returns nil if keeping the frequencies apart leaves no cover.
func (p *problem) classDraft(ctx context.Context, seed uint64) *model.Schedule {
	// A folded circulation has f times its trips, which a limit on trips would seldom allow.
	folded, repeats := fold(p.Model, p.rule.MaxTrips == 0)
	master := cover.NewMaster(folded, cover.Options{Rule: p.rule, Seed: seed, Short: len(p.net.Windows) > 0})
	result, err := master.Solve(ctx, p.classDraftWork())
	if err != nil || result.Circulations == nil {
		return nil
	}
	return p.unfold(folded, repeats, cover.Tours(folded, result.Circulations))
}

// fold returns a model in which each even route that can be is one trip that
// stands for repeats[route] trips, with terminals of its own frequency.
func fold(m *model.Model, allowed bool) (folded *model.Model, repeats []int) {
	repeats = make([]int, len(m.Routes))
	for index, route := range m.Routes {
		if repeats[index] = 1; route.Even && allowed {
			repeats[index] = route.Frequency
		}
	}
	// One-way lines can leave a frequency unbalanced; those routes stay as they are.
	folded = foldBy(m, repeats)
	for _, routes := range tripgraph.Components(folded) {
		surplus := map[int]int{}
		for _, index := range routes {
			surplus[folded.Routes[index].From]--
			surplus[folded.Routes[index].To]++
		}
		if slices.ContainsFunc(routes, func(index int) bool { return surplus[folded.Routes[index].From] != 0 }) {
			for _, index := range routes {
				repeats[index] = 1
			}
		}
	}
	return foldBy(m, repeats), repeats
}

func foldBy(m *model.Model, repeats []int) *model.Model {
	folded := &model.Model{Source: m.Source, Period: m.Period, Stops: m.Stops, Tracks: m.Tracks}
	terminals := map[[2]int]int{}
	for index, route := range m.Routes {
		for _, end := range []*int{&route.From, &route.To} {
			key := [2]int{*end, repeats[index]}
			if _, known := terminals[key]; !known {
				terminals[key], folded.Terminals = len(folded.Terminals), append(folded.Terminals, m.Terminals[*end])
			}
			*end = terminals[key]
		}
		route.Frequency, route.MinTime, route.FirstTrip = route.Frequency/repeats[index], route.MinTime*repeats[index], len(folded.Trips)
		for repetition := range route.Frequency {
			folded.Trips = append(folded.Trips, model.Trip{Route: index, Repetition: repetition})
		}
		folded.Routes = append(folded.Routes, route)
	}
	return folded
}

// unfold runs each tour of the folded model at full speed, with all its waiting at the end.
func (p *problem) unfold(folded *model.Model, repeats []int, tours [][]int) *model.Schedule {
	next, cycles := make([]int, len(p.Trips)), make([][]int, len(tours))
	for index, tour := range tours {
		cycle := make([]int, len(tour))
		for i, trip := range tour {
			cycle[i] = p.Routes[folded.Trips[trip].Route].FirstTrip + folded.Trips[trip].Repetition
		}
		copies, last, vehicles := repeats[folded.Trips[tour[0]].Route], len(cycle)-1, folded.LeastVehicles(tour)
		for repetition := range copies {
			for i, trip := range cycle[:last] {
				next[trip+repetition] = cycle[i+1] + repetition
			}
			// A vehicle is back in time for the repetition that is as many later as there are vehicles.
			next[cycle[last]+repetition] = cycle[0] + (repetition+vehicles)%copies
		}
		cycles[index] = cycle
	}
	return &model.Schedule{Times: p.net.Times(layOut(p.net, cycles)), Next: next}
}
