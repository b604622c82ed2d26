package search

import (
	"context"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
)

// coverLoop is the paper's sequential method, repeated. LinToVeh proposes
// circulations, the timetabler tries them at their cost in every order, and
// those that fail together become a cut. A circulation in each conflict then
// gets a vehicle more, until the pass ends in a plan or cannot beat the best.
type coverLoop struct {
	*problem
	master *cover.Master
	rng    *rand.Rand
	hint   []int
	passes int
	// tried counts the passes on each cover, by its hash.
	tried map[uint64]int
	// idle says that LinToVeh's last cover could not beat the best plan.
	idle bool

	// The pass under way, if trial is not nil.
	circulations []cover.Circulation
	vehicles     []int
	trial        *timetable.Cycles
	patience     int64 // the work left for the present numbers of vehicles
	repeats      int   // how often its circulations were tried before
}

func newCoverLoop(p *problem, options Options, hint []int) *coverLoop {
	return &coverLoop{
		problem: p, hint: hint, tried: map[uint64]int{}, rng: rand.New(rand.NewPCG(options.Seed, 1<<32)),
		master: cover.NewMaster(p.Model, cover.Options{Rule: p.rule, Engine: options.Engine, Seed: options.Seed, Short: true}),
	}
}

func (l *coverLoop) Share(b *board) float64 {
	switch {
	case l.ruled() && b.next == nil:
		return 4
	case l.ruled() && l.idle:
		return 0.5
	case l.ruled():
		return 1.5
	case b.Schedule == nil:
		return 0
	}
	// With no rule, a cut seldom moves the bound and the local search finds plans sooner.
	return 0.1
}

func (l *coverLoop) Run(ctx context.Context, b *board, work int64) (spent int64) {
	for spent < work && !b.Done() && ctx.Err() == nil {
		if l.trial != nil {
			spent += l.try(ctx, b, work-spent)
			continue
		}
		result, err := l.master.Solve(ctx, max(firstRound, work-spent))
		if err != nil {
			b.err = err
			break
		}
		l.adopt(ctx, b, result)
		spent += result.Work + firstRound/20
		if l.trial != nil {
			spent += l.trial.Work()
		}
	}
	return spent
}

// adopt takes LinToVeh's bound, and starts a pass on its circulations if they could beat the best plan.
func (l *coverLoop) adopt(ctx context.Context, b *board, result cover.Result) {
	b.Bound = max(b.Bound, result.Bound)
	if result.Circulations == nil {
		return
	}
	tours := cover.Tours(l.Model, result.Circulations)
	b.offerParts(nil, model.NextOf(tours, len(l.Trips)))
	if l.passes == 0 && result.Vehicles == result.Bound {
		// Before any cut the components are independent, so each one's share of an optimum is a bound.
		shares := make([]int, len(l.components))
		for _, c := range result.Circulations {
			shares[l.componentOf[c.Routes[0]]] += c.Vehicles
		}
		for index, share := range shares {
			b.raise(index, share)
		}
	}
	if l.idle = !b.improvedBy(result.Vehicles); l.idle {
		return
	}
	l.passes++
	l.circulations, l.vehicles = slices.Clone(result.Circulations), l.vehicles[:0]
	for _, c := range l.circulations {
		l.vehicles = append(l.vehicles, c.Vehicles)
	}
	hash := hashOf(l.circulations)
	l.repeats = l.tried[hash]
	l.tried[hash]++
	if b.Schedule != nil {
		l.hint = l.net.NodeTimes(b.Schedule.Times)
	}
	l.trial = l.timetabler.Cycles(ctx, tours, true, l.hint)
	l.patience = l.fullPatience()
}

// fullPatience grows with the passes, and doubles for a cover that comes back, so
// that hard trials are decided in the end.
func (l *coverLoop) fullPatience() int64 {
	const mostDoublings = 16
	return (7_000_000 + int64(l.passes)*50_000 + int64(l.net.Nodes)*2_500) << min(l.repeats, mostDoublings)
}

func hashOf(circulations []cover.Circulation) uint64 {
	hash := fnv.New64a()
	fmt.Fprint(hash, circulations)
	return hash.Sum64()
}

// try goes on with the pass, and returns the work that it took.
func (l *coverLoop) try(ctx context.Context, b *board, work int64) int64 {
	trial := l.trial
	before := trial.Work()
	core, status := trial.Try(ctx, min(work, l.patience), l.vehicles)
	l.patience -= trial.Work() - before
	passEnds := false
	switch {
	case status == exact.Feasible:
		b.offer(b.rematched(trial.Schedule()))
		passEnds = true
	case status == exact.Infeasible && len(core) == 0 && l.net.Conditional():
		// No number of vehicles lets these turns keep the terminals' conditions, but other turns may.
		l.cut([]int{l.rng.IntN(len(l.circulations))}, false)
		passEnds, l.idle = true, true
	case status == exact.Infeasible && len(core) == 0:
		// With no limit on any cycle and no condition on a turn, only the windows are to blame.
		b.Infeasible = true
	case status == exact.Infeasible:
		l.cut(trial.Shrink(ctx, l.fullPatience()/32, l.vehicles, core), true)
		// The cuts that a pass could still find are dearer than a fresh cover's.
		passEnds = !b.improvedBy(sum(l.vehicles))
	case l.patience <= 0:
		l.propose(b)
		l.cut(trial.Suspects(l.vehicles), false)
		passEnds = !b.improvedBy(sum(l.vehicles))
	}
	if passEnds {
		l.trial = nil
	}
	return trial.Work() - before
}

// propose hands a cover that the trial could not decide to the local search, which
// seldom meets so cheap a cover by itself, and can also exchange its turns.
func (l *coverLoop) propose(b *board) {
	if l.ruled() {
		tours := cover.Tours(l.Model, l.circulations)
		s := &model.Schedule{Times: l.net.Times(layOut(l.net, tours)), Next: model.NextOf(tours, len(l.Trips))}
		b.proposal = &draft{wholePlan, l.Vehicles(s), s}
	}
}

// cut tells LinToVeh of circulations that fail together, or seem to, and relaxes one of them.
// A proven cut can raise the bound. A circulation stands for its routes in any order and with
// any repetitions, so its failure is proven only if the trial looked at all of those.
func (l *coverLoop) cut(core []int, proven bool) {
	l.patience = l.fullPatience()
	if len(core) == 0 {
		return
	}
	failed := make([]cover.Circulation, len(core))
	for i, index := range core {
		failed[i] = cover.Circulation{Routes: l.circulations[index].Routes, Vehicles: l.vehicles[index]}
		proven = proven && l.trial.Exhaustive(index)
	}
	if proven {
		l.master.Forbid(failed)
	} else {
		l.master.Avoid(failed)
	}
	l.vehicles[core[l.rng.IntN(len(core))]]++
}
