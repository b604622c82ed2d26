package flow

import (
	"cmp"
	"context"
	"sync"
)

const (
	// None stands for no job.
	None = -1
	// Never is the time of an empty run that may not be made. It is longer than any day.
	Never = 1 << 29
)

// Job is a trip, or trips that are linked. Times are in seconds.
type Job struct {
	From, To              int32 // places
	Leaves, Ready         int   // Ready includes the turnaround
	FirstRoute, LastRoute int32
	After                 int32 // the job before it in the published blocks, or None
	// Ranks order the trips that take no time within one second, so that they cannot form
	// a ring: an end serves a start of a higher rank. They count from 1, and 0 is no such trip.
	StartRank, EndRank int32
}

// Turn lets job To follow job From where the time lines do not: while the seconds
// from the one's Ready to the other's Leaves lie from Least to Most. Both are of one zone.
type Turn struct {
	From, To    int32
	Least, Most int
	Empty       int32
}

// Zone is the places from First up to End. No empty run leaves a zone.
type Zone struct{ First, End int32 }

// Network is a day's jobs with the empty runs between their places.
type Network struct {
	Jobs  []Job
	Turns []Turn
	Zones []Zone // in order, and without gaps
	// Empty is asked only about two places of one zone, from several goroutines.
	Empty func(from, to int32) int32
	// KeepPublished puts the published turns before the empty running.
	KeepPublished bool
}

// Solution is a set of blocks, with the reason why no fewer will do: between
// any two Apart jobs a vehicle must run one of Bridges, so it takes at least
// len(Apart) - len(Bridges) vehicles.
type Solution struct {
	Before         []int32 // by job: the one that its vehicle ran last, or None
	Apart, Bridges []int32
	// With KeepPublished, Whole is Before for the fewest blocks that make every published turn
	// that can be made. Each of Swaps then saves a vehicle, giving up as few turns as can be.
	Whole []int32
	Swaps [][]Pair
}

// Pair says that the vehicle of job End runs job Start next.
type Pair struct{ End, Start int32 }

// Solve returns the fewest blocks. Among those it takes the least empty running,
// then the fewest changes of route, then the most published successions.
func Solve(ctx context.Context, n *Network) (*Solution, error) {
	const pace = 1000
	return solve(ctx, n, pace)
}

func solve(ctx context.Context, n *Network, pace int) (*Solution, error) {
	largest, err := NewMatching(ctx, n)
	if err != nil {
		return nil, err
	}
	forward, backward := largest.side, newSide(n, true)
	m, mirrored := pairs{forward, largest.supplyOf, largest.demandOf}, pairs{backward, largest.demandOf, largest.supplyOf}
	early, late := m.reach(nil), mirrored.reach(nil)
	solution := &Solution{Before: filled(len(n.Jobs), int32(None))}
	solution.Apart, solution.Bridges = plainestCut(m, mirrored, early, late)
	if n.KeepPublished {
		return solution, solution.swapTurns(ctx, n, forward, largest.Needs)
	}

	// Every largest matching pairs the early ends with early starts, and the other starts with other ends.
	after := filled(len(n.Jobs), int32(None))
	var earlyErr error
	var both sync.WaitGroup
	both.Go(func() { earlyErr = assign(ctx, backward, early.supplies, early.demands, after, pace) })
	err = assign(ctx, forward, negated(early.demands), negated(early.supplies), solution.Before, pace)
	if both.Wait(); err != nil || earlyErr != nil {
		return nil, cmp.Or(err, earlyErr)
	}
	for job, next := range after {
		if next != None {
			solution.Before[next] = int32(job)
		}
	}
	return solution, nil
}

func filled[T any](length int, value T) []T {
	values := make([]T, length)
	for i := range values {
		values[i] = value
	}
	return values
}

func negated(set []bool) []bool {
	others := make([]bool, len(set))
	for i, in := range set {
		others[i] = !in
	}
	return others
}
