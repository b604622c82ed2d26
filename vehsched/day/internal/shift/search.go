package shift

import (
	"context"
	"slices"
	"sync"
)

// Limits end a search, as its context does.
type Limits struct {
	Work    int64 // for each thread; 0 for no limit
	Threads int
	Seed    uint64
	// Progress, if set, is called after each round.
	Progress func(Result)
}

// Result is the best steps by falling fleet, of which the first has no shifts.
type Result struct {
	Steps      []Step
	LowerBound int
}

// task is a search that can be taken up again. It works on its own copy of what is known.
type task interface {
	run(ctx context.Context, work int64, f *front, known *bounds)
}

// Search runs rounds of fixed work, and shares what the tasks found between them.
// So its result does not depend on the clock, unless ctx ends it.
func Search(ctx context.Context, p *Problem, limits Limits) (Result, error) {
	const firstRound, longestRound = 1_000_000, 20_000_000
	l, err := newLayout(ctx, p)
	if err != nil {
		return Result{}, err
	}
	s := newSearch(l, limits)
	for spent, round := int64(0), int64(firstRound); ctx.Err() == nil && !s.done(); spent, round = spent+round, min(2*round, longestRound) {
		if limits.Work > 0 && spent >= limits.Work {
			break
		} else if limits.Work > 0 {
			round = min(round, limits.Work-spent)
		}
		if s.round(ctx, round); limits.Progress != nil {
			limits.Progress(s.result())
		}
	}
	return s.result(), nil
}

type search struct {
	threads int
	walkers []*walker
	fleet   *fleetProver
	steps   *stepProver
	front   front
	known   *bounds
}

func newSearch(l *layout, limits Limits) *search {
	s := &search{threads: max(limits.Threads, 1), fleet: newFleetProver(l)}
	unshifted := l.unshifted.Vehicles
	s.steps, s.front = newStepProver(l, unshifted), front{{Shifts: make([]int, len(l.Ways)), Vehicles: unshifted, tidy: true}}
	s.known = &bounds{vehicles: l.leastVehicles(), changed: map[int]int{unshifted - 1: 1}, settled: map[[3]int]bool{}}
	if l.MaxChanged == 0 {
		s.known.vehicles = unshifted
	}
	for i := range s.threads {
		s.walkers = append(s.walkers, newWalker(l, limits.Seed, uint64(i)))
	}
	return s
}

func (s *search) done() bool {
	return s.known.vehicles >= s.front.best().Vehicles && len(s.known.openFleets(s.front)) == 0
}

// share is a task with its part of a round's work.
type share struct {
	task
	work int64
}

// shares gives each thread its tasks. The provers that have something to do split one thread, or half of the only one.
func (s *search) shares(work int64) [][]share {
	var provers []task
	if s.known.vehicles < s.front.best().Vehicles && !s.fleet.full() {
		provers = append(provers, s.fleet)
	}
	if len(s.known.openFleets(s.front)) > 0 && !s.steps.full() {
		provers = append(provers, s.steps)
	}
	threads := make([][]share, s.threads)
	for i, w := range s.walkers {
		threads[i] = []share{{w, work}}
	}
	if provers == nil {
		return threads
	}
	last := &threads[s.threads-1]
	if *last = nil; s.threads == 1 {
		work = (work + 1) / 2
		*last = []share{{s.walkers[0], work}}
	}
	for _, prover := range provers {
		*last = append(*last, share{prover, work/int64(len(provers)) + 1})
	}
	return threads
}

func (s *search) round(ctx context.Context, work int64) {
	fronts, knowns := make([]front, s.threads), make([]*bounds, s.threads)
	var running sync.WaitGroup
	for i, shares := range s.shares(work) {
		fronts[i], knowns[i] = slices.Clone(s.front), s.known.clone()
		running.Go(func() {
			for _, share := range shares {
				share.run(ctx, share.work, &fronts[i], knowns[i])
			}
		})
	}
	running.Wait()
	for i, f := range fronts {
		s.known.merge(knowns[i])
		for _, step := range f {
			s.front.offer(step)
		}
	}
}

func (s *search) result() Result {
	steps := slices.Clone(s.front)
	for i, step := range steps {
		steps[i].Proven = step.Changed <= s.known.changedFor(step.Vehicles)
	}
	return Result{steps, s.known.vehicles}
}
