package shift

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/rounds"
	"github.com/taktfleet/taktfleet/vehsched/internal/staircase"
)

// Limits end a search, as its context does.
type Limits struct {
	Work    int64 // for each thread; 0 for no limit
	Threads int
	Seed    uint64
	// Below, if set, says that steps of so many vehicles or more need no proof, but for the last.
	Below int
	// Wanted, if set, is the only fleet of interest. The search ends when it is reached or refuted.
	Wanted int
	// Start, if set, is shifts to begin from, if they keep the problem's limits.
	Start []int
	// Progress, if set, is called now and then.
	Progress func(Result)
}

// Result is the best steps by falling fleet, of which the first has no shifts.
type Result struct {
	Steps      []Step
	LowerBound int
}

// Step is shifts, by way, with what they need and change. Minutes is the sum of their sizes.
type Step struct {
	Shifts                     []int
	Vehicles, Changed, Minutes int
	// Proven says that no shifts of fewer routes need as few vehicles.
	Proven bool
}

// Counts returns the vehicles and the changed routes.
func (s Step) Counts() (vehicles, changed int) { return s.Vehicles, s.Changed }

// Nearer reports whether the step shifts by fewer minutes.
func (s Step) Nearer(other Step) bool { return s.Minutes < other.Minutes }

// size tells steps apart as far as the search cares.
type size struct{ vehicles, changed, minutes int }

func (s Step) size() size { return size{s.Vehicles, s.Changed, s.Minutes} }

// Search finds and proves steps. Its result does not depend on the clock, unless ctx ends it.
func Search(ctx context.Context, p *Problem, limits Limits) (Result, error) {
	const firstRound, longestRound = 500_000, 10_000_000
	l, err := newLayout(ctx, p)
	if err != nil {
		return Result{}, err
	}
	known := newKnowledge(l, limits)
	if limits.Start != nil && p.allows(limits.Start) {
		start := newState(l)
		if err := start.load(ctx, limits.Start); err != nil {
			return Result{}, err
		}
		start.record(known)
		known.tidied[known.best().size()] = true
	}
	if known.Done() {
		return known.result(), nil
	}
	tasks := []rounds.Task[*knowledge]{newFleetProver(l), newStepProver(l), newBlender(l), newRepairer(l, limits.Seed)}
	threads := max(limits.Threads, 1)
	for i := range threads {
		tasks = append(tasks, newWalker(l, limits.Seed, uint64(i), threads))
	}
	options := rounds.Options{Threads: threads, WorkLimit: limits.Work, First: firstRound, Longest: longestRound}
	if limits.Progress != nil {
		options.Merged = func() { limits.Progress(known.result()) }
	}
	rounds.Run(ctx, known, tasks, options)
	if limits.Wanted > 0 && known.At(limits.Wanted) != nil {
		// A short search may end just as it reaches the fleet, with many routes moved in vain.
		w := newWalker(l, limits.Seed, 0, 1)
		for again := true; again && ctx.Err() == nil; {
			again = w.tidy(ctx, known)
		}
	}
	return known.result(), nil
}

// knowledge is what the tasks share.
type knowledge struct {
	staircase.Ledger[Step]
	below, wanted int
	parts         []partKnowledge
	// stalled says that the clauses have not proven the fleet in their first moments.
	stalled bool
	// tidied has the steps in which no way can move back on its own, and
	// settled those whose minutes are not worth more work.
	tidied, settled map[size]bool
}

func newKnowledge(l *layout, limits Limits) *knowledge {
	unshifted := Step{Shifts: make([]int, len(l.Ways)), Vehicles: l.unshifted.Vehicles}
	k := &knowledge{below: cmp.Or(limits.Below, unshifted.Vehicles), wanted: limits.Wanted, tidied: map[size]bool{unshifted.size(): true}, settled: map[size]bool{}}
	k.Add(unshifted)
	k.Prove(unshifted.Vehicles-1, 1)
	k.Bound = l.leastVehicles()
	for _, p := range l.parts {
		k.parts = append(k.parts, partKnowledge{bound: p.sum(l.least), fewest: p.sum(l.unshifted.Needs), shifts: unshifted.Shifts})
	}
	if l.MaxChanged == 0 {
		k.Bound = unshifted.Vehicles
	}
	return k
}

func (k *knowledge) Fork() *knowledge {
	fork := *k
	fork.Ledger = k.Clone()
	fork.parts = slices.Clone(k.parts)
	fork.tidied = maps.Clone(k.tidied)
	fork.settled = maps.Clone(k.settled)
	return &fork
}

func (k *knowledge) Merge(fork *knowledge) {
	k.Absorb(&fork.Ledger)
	for at, p := range fork.parts {
		k.parts[at].merge(p)
	}
	k.raisePart(0, 0) // the bounds of both may add up to more
	k.stalled = k.stalled || fork.stalled
	maps.Copy(k.tidied, fork.tidied)
	maps.Copy(k.settled, fork.settled)
}

func (k *knowledge) Done() bool {
	if k.wanted > 0 {
		reached := k.At(k.wanted)
		return k.Bound > k.wanted || reached != nil && k.tidied[reached.size()]
	}
	return !k.fleetOpen() && len(k.openFleets()) == 0
}

func (k *knowledge) best() Step { return k.Steps[len(k.Steps)-1] }

func (k *knowledge) fleetOpen() bool { return k.Bound < k.best().Vehicles }

// openFleets lists those that are reached, and for which a better step may exist. Those
// that may take fewer routes come first, each kind from the largest down.
func (k *knowledge) openFleets() (fleets []int) {
	var minutesOnly []int
	largest := min(max(k.below-1, k.best().Vehicles), k.Steps[0].Vehicles-1)
	for vehicles := largest; k.wanted == 0 && vehicles >= k.best().Vehicles; vehicles-- {
		s := k.At(vehicles)
		if !k.Settled(vehicles) {
			fleets = append(fleets, vehicles)
		} else if s.Vehicles == vehicles && !k.settled[s.size()] {
			minutesOnly = append(minutesOnly, vehicles)
		}
	}
	return append(fleets, minutesOnly...)
}

func (k *knowledge) result() Result {
	steps := k.Clone().Steps
	for i, step := range steps {
		steps[i].Proven = k.Proven(step)
	}
	return Result{steps, k.Bound}
}
