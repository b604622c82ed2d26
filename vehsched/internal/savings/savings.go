package savings

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Options steer a search.
type Options struct {
	Rule    plan.Rule
	Threads int
	Seed    uint64
	// WorkLimit bounds each thread; zero means no limit.
	WorkLimit int64
	// Starts are valid schedules that keep the rule.
	Starts []*model.Schedule
	// Today is the fleet to beat, and Bound one that is known to hold.
	Today, Bound int
	// Floor, if set, returns a bound from other means. It is asked once, if the search takes long.
	Floor func(ctx context.Context, work int64) int
	// Progress, if set, is called on the caller's goroutine with each better result.
	Progress func(Result)
}

// Result has the steps below today's fleet, with ever fewer vehicles, and a bound on the fleet.
type Result struct {
	Steps      []Step
	Bound      int
	Infeasible bool
}

// worker is a search that can be resumed.
type worker interface {
	// share returns the part of the time that it deserves now.
	share(l *ledger) float64
	run(ctx context.Context, l *ledger, work int64)
}

// Rounds start short, so that a first step shows early, and grow, so that threads seldom wait for each other.
const (
	firstRound   = 200_000
	longestRound = 4_000_000
	floorWork    = 15_000_000
	// polishParts gives the least shifting one in so many parts of the limits.
	polishParts = 8
)

// Staircase searches a model with today's times until every step is proven, the work is spent or the context ends.
func Staircase(ctx context.Context, m *model.Model, options Options) Result {
	net := network.New(m)
	p := &problem{net: net, timetabler: timetable.New(net), rule: options.Rule}
	l := &ledger{needs: map[int]int{}, bound: options.Bound}
	for _, start := range options.Starts {
		l.add(p.stepOf(start))
	}
	searching, cancel := ctx, func() {}
	if deadline, limited := ctx.Deadline(); limited {
		searching, cancel = context.WithDeadline(ctx, deadline.Add(-time.Until(deadline)/polishParts))
	}
	defer cancel()
	p.search(searching, l, options)
	p.polish(ctx, l, options)
	return l.result(options.Today)
}

func (p *problem) search(ctx context.Context, l *ledger, options Options) {
	threads := max(1, options.Threads)
	workers := []worker{newMover(p, options)}
	for i := range min(max(2, threads), mostProvers) {
		workers = append(workers, &prover{problem: p, index: i, of: min(max(2, threads), mostProvers), options: options})
	}
	floor := options.Floor
	clocks, limit := make([]float64, len(workers)), options.WorkLimit-options.WorkLimit/polishParts
	for spent := int64(0); !l.done(options.Today) && ctx.Err() == nil && (limit == 0 || spent < limit); {
		work, before := min(max(firstRound, spent/12), longestRound), l.result(options.Today)
		chosen := choose(workers, clocks, l, threads, work)
		if chosen == nil {
			return
		}
		runRound(ctx, l, chosen, work)
		if floor != nil && spent > 4*floorWork && l.bound < l.smallest(options.Today) {
			l.bound, floor = max(l.bound, floor(ctx, floorWork)), nil
		}
		if spent += work; options.Progress != nil && !before.equal(l.result(options.Today)) {
			options.Progress(l.result(options.Today))
		}
	}
}

// choose returns the workers that are furthest behind their shares.
func choose(workers []worker, clocks []float64, l *ledger, threads int, work int64) []worker {
	var ready []int
	for i, w := range workers {
		if w.share(l) > 0 {
			ready = append(ready, i)
		}
	}
	slices.SortStableFunc(ready, func(a, b int) int { return cmp.Compare(clocks[a], clocks[b]) })
	var chosen []worker
	for _, i := range ready[:min(threads, len(ready))] {
		chosen, clocks[i] = append(chosen, workers[i]), clocks[i]+float64(work)/workers[i].share(l)
	}
	return chosen
}

func runRound(ctx context.Context, l *ledger, workers []worker, work int64) {
	forks, knownCores := make([]*ledger, len(workers)), len(l.cores)
	var group sync.WaitGroup
	for i, w := range workers {
		forks[i] = l.fork()
		group.Go(func() { w.run(ctx, forks[i], work) })
	}
	group.Wait()
	for _, fork := range forks {
		l.merge(fork, knownCores)
	}
}

// open returns the fleets below today's that are not settled, down to the first that no plan reaches.
func (l *ledger) open(today int) (fleets []int) {
	for vehicles := today - 1; vehicles >= l.smallest(today)-1; vehicles-- {
		if !l.settled(vehicles) {
			fleets = append(fleets, vehicles)
		}
	}
	return fleets
}

func (l *ledger) done(today int) bool {
	return l.open(today) == nil
}

func (l *ledger) result(today int) Result {
	r := Result{Bound: min(l.bound, l.smallest(today)), Infeasible: l.infeasible}
	for _, step := range l.steps {
		if step.Proven = step.Changed <= l.fewestChanged(step.Vehicles); step.Vehicles < today {
			r.Steps = append(r.Steps, step)
		}
	}
	return r
}

func (r Result) equal(other Result) bool {
	return r.Bound == other.Bound && slices.Equal(r.Steps, other.Steps)
}

func (p *problem) stepOf(s *model.Schedule) Step {
	distance, _ := p.net.Model.Distance(s.Times)
	return Step{Schedule: s, Vehicles: p.net.Model.Vehicles(s), Distance: distance}
}

// offer takes a valid schedule if it is a better step, after moving its times as near to today's as its order of trips allows.
func (p *problem) offer(ctx context.Context, l *ledger, s *model.Schedule) {
	step := p.stepOf(s)
	if known := l.best(step.Vehicles); known != nil && known.Changed <= step.Changed {
		return
	}
	l.add(step)
	l.add(p.stepOf(p.timetabler.Hurry(ctx, s, p.timetabler.SetupWork())))
}
