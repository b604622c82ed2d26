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
}

// Zone is the places from First up to End. No empty run leaves a zone.
type Zone struct{ First, End int32 }

// Network is a day's jobs with the empty runs between their places. Jobs that
// take no time and leave in the same second follow each other only in the order
// of Jobs, so that they cannot form a ring.
type Network struct {
	Jobs  []Job
	Zones []Zone // in order, and without gaps
	// Empty is asked only about two places of one zone, from several goroutines.
	Empty func(from, to int32) int32
}

// Solution is a set of blocks, with the reason why no fewer will do: between
// any two Apart jobs a vehicle must run one of Bridges, so it takes at least
// len(Apart) - len(Bridges) vehicles.
type Solution struct {
	Before         []int32 // by job: the one that its vehicle ran last, or None
	Apart, Bridges []int32
}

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
	m, mirrored := pairs{forward, largest.giverOf, largest.takerOf}, pairs{backward, largest.takerOf, largest.giverOf}
	early, late := m.reach(nil), mirrored.reach(nil)
	solution := &Solution{Before: filled(len(n.Jobs), int32(None))}
	solution.Apart, solution.Bridges = plainestCut(m, mirrored, early, late)

	// Every largest matching pairs the early ends with early starts, and the other starts with other ends.
	after := filled(len(n.Jobs), int32(None))
	var earlyErr error
	var both sync.WaitGroup
	both.Go(func() { earlyErr = assign(ctx, backward, early.givers, early.takers, after, pace) })
	err = assign(ctx, forward, negated(early.takers), negated(early.givers), solution.Before, pace)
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
