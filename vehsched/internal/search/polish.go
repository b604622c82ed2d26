package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/savings"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
)

// The work that each step of the polish may take.
const (
	splitWork = 6_000_000
	hurryWork = 2_000_000
)

// Hurry moves a schedule's spare time from the way to the terminals, at no cost in vehicles.
func Hurry(ctx context.Context, m *model.Model, s *model.Schedule) *model.Schedule {
	if ctx.Err() != nil {
		return s
	}
	return timetable.New(network.New(m)).Hurry(ctx, s, hurryWork)
}

// Polish picks among equal fleets what a planner would: short circulations,
// which keep a delay from spreading, and spare time at the terminals. Its work
// is bounded, and it never adds a vehicle. With a limit on change it picks the
// times nearest to today's instead.
func Polish(ctx context.Context, m *model.Model, s *model.Schedule, options Options) *model.Schedule {
	if ctx.Err() != nil {
		return s
	}
	p := &polisher{problem: newProblem(m, options.Rule), work: splitWork}
	if m.Today != nil {
		return savings.Approach(ctx, p.timetabler, options.Rule, s, options.Seed)
	}
	p.take(s)
	p.adoptShortCover(ctx, options)
	for p.splitOne(ctx) {
	}
	if ctx.Err() == nil {
		p.take(p.timetabler.Hurry(ctx, p.schedule, hurryWork))
	}
	return p.schedule
}

type polisher struct {
	*problem
	schedule *model.Schedule
	cycles   [][]int
	work     int64
	// failed holds the first trips of the two parts of each split that had no timetable.
	failed [][2]int
}

func (p *polisher) take(s *model.Schedule) {
	p.schedule = &model.Schedule{Times: s.Times, Next: slices.Clone(s.Next)}
	turns.Shorten(p.Model, p.schedule, p.rule)
	p.cycles = model.Cycles(p.schedule.Next)
}

func (p *polisher) canRetime(ctx context.Context) bool {
	return p.work > p.timetabler.SetupWork() && ctx.Err() == nil
}

// tangle is the sum of the squares of the circulations' sizes: how many trips a delay can reach, over all trips.
func tangle(cycles [][]int) int {
	total := 0
	for _, cycle := range cycles {
		total += len(cycle) * len(cycle)
	}
	return total
}

// adoptShortCover tries, for each component, LinToVeh's short circulations in place of the present ones.
func (p *polisher) adoptShortCover(ctx context.Context, options Options) {
	if !p.canRetime(ctx) {
		return
	}
	master := cover.NewMaster(p.Model, cover.Options{Rule: p.rule, Seed: options.Seed, Short: true})
	result, err := master.Solve(ctx, splitWork/4)
	if err != nil || result.Circulations == nil {
		return
	}
	proposed := p.byComponent(cover.Tours(p.Model, result.Circulations))
	for index, fresh := range proposed {
		if !p.canRetime(ctx) {
			return
		}
		p.work -= int64(len(p.cycles))
		groups := p.byComponent(p.cycles)
		spare := 0
		for _, cycle := range groups[index] {
			spare += p.CycleVehicles(p.schedule.Times, cycle)
		}
		for _, cycle := range fresh {
			spare -= p.LeastVehicles(cycle)
		}
		if spare >= 0 && tangle(fresh) < tangle(groups[index]) {
			p.retime(ctx, slices.Concat(slices.Delete(groups, index, index+1)...), fresh, spare)
		}
	}
}

func (p *polisher) byComponent(cycles [][]int) [][][]int {
	groups := make([][][]int, len(p.components))
	for _, cycle := range cycles {
		index := p.componentOf[p.Trips[cycle[0]].Route]
		groups[index] = append(groups[index], cycle)
	}
	return groups
}

// retime looks for a timetable in which the kept cycles have their present
// vehicles, and the fresh ones their least and the spare ones between them.
func (p *polisher) retime(ctx context.Context, kept, fresh [][]int, spare int) bool {
	var vehicles []int
	for _, cycle := range fresh {
		vehicles = append(vehicles, p.LeastVehicles(cycle))
	}
	for _, cycle := range kept {
		vehicles = append(vehicles, p.CycleVehicles(p.schedule.Times, cycle))
	}
	trial := p.timetabler.Cycles(ctx, slices.Concat(fresh, kept), true, p.net.NodeTimes(p.schedule.Times))
	if trial == nil {
		return false
	}
	defer func() { p.work -= trial.Work() }()
	for ; spare >= 0; spare-- {
		core, status := trial.Try(ctx, splitWork/6, vehicles)
		if status == exact.Feasible {
			s := trial.Schedule()
			if slices.ContainsFunc(model.Cycles(s.Next), func(cycle []int) bool { return !p.Obeys(p.rule, cycle) }) {
				return false
			}
			p.take(s)
			return true
		}
		if len(core) == 0 || core[0] >= len(fresh) {
			break
		}
		vehicles[core[0]]++
	}
	return false
}

// splitOne cuts a circulation in two where it passes a terminal twice, the
// longest first, and reports whether it is worth trying again.
func (p *polisher) splitOne(ctx context.Context) bool {
	slices.SortStableFunc(p.cycles, func(a, b []int) int { return cmp.Compare(len(b), len(a)) })
	for index, cycle := range p.cycles {
		if !p.canRetime(ctx) {
			return false
		}
		if parts, spare := p.evenestSplit(cycle); parts != nil {
			if !p.retime(ctx, slices.Concat(p.cycles[:index], p.cycles[index+1:]), parts, spare) {
				p.failed = append(p.failed, [2]int{parts[0][0], parts[1][0]})
			}
			return true
		}
	}
	return false
}

// evenestSplit returns the untried split with the most equal parts that fit the cycle's vehicles, or nil.
func (p *polisher) evenestSplit(cycle []int) (parts [][]int, spare int) {
	vehicles, elapsed := p.CycleVehicles(p.schedule.Times, cycle), make([]int, len(cycle)+1)
	for i, trip := range cycle {
		elapsed[i+1] = elapsed[i] + p.RouteOf(trip).MinTime
	}
	for size := len(cycle) / 2; size > 0 && p.work > 0; size-- {
		p.work -= int64(len(cycle))
		for i := range cycle {
			from, to := min(i, (i+size)%len(cycle)), max(i, (i+size)%len(cycle))
			inner := elapsed[to] - elapsed[from]
			spare = vehicles - model.CeilDiv(inner, p.Period) - model.CeilDiv(elapsed[len(cycle)]-inner, p.Period)
			if spare < 0 || p.RouteOf(cycle[from]).From != p.RouteOf(cycle[to]).From || slices.Contains(p.failed, [2]int{cycle[from], cycle[to]}) {
				continue
			}
			parts = [][]int{cycle[from:to], slices.Concat(cycle[to:], cycle[:from])}
			if p.work -= int64(4 * len(cycle)); p.Obeys(p.rule, parts[0]) && p.Obeys(p.rule, parts[1]) {
				return parts, spare
			}
		}
	}
	return nil, 0
}
