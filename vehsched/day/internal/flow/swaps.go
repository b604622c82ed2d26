package flow

import (
	"context"
	"slices"
)

// swapTurns finds the least change to the published blocks for each fleet, by successive
// shortest paths. A matching that is the cheapest of its size stays so when it grows along
// a cheapest augmenting path. The first such matching runs the published blocks whole.
func (s *Solution) swapTurns(ctx context.Context, n *Network, day *side, fewest []int) (err error) {
	s.Whole, err = joinWholeBlocks(ctx, n, day)
	if err != nil {
		return err
	}
	s.Before = slices.Clone(s.Whole)
	finder := newPathFinder(day, s.Before)
	var paths []path
	for zone, starts := range day.demandsByZone() {
		spare := -fewest[zone]
		for _, start := range starts {
			if s.Before[start] == None {
				spare++
			}
		}
		if spare == 0 {
			continue
		}
		finder.enter(day.zones[zone], starts)
		for range spare {
			p, err := finder.augment(ctx)
			if err != nil {
				return err
			}
			paths = append(paths, p)
		}
	}
	// Zones share nothing, and the paths of each get ever dearer. So the cheapest of all come in an order that each zone allows.
	slices.SortStableFunc(paths, func(a, b path) int { return a.cost.compare(b.cost) })
	for _, p := range paths {
		s.Swaps = append(s.Swaps, p.pairs)
	}
	return nil
}

// joinWholeBlocks solves the network in which each published block is one job, or
// several where one of its turns cannot be made. It returns the job before each.
func joinWholeBlocks(ctx context.Context, n *Network, day *side) ([]int32, error) {
	before := filled(len(n.Jobs), int32(None))
	after := filled(len(n.Jobs), int32(None))
	for start, job := range n.Jobs {
		if job.After == None {
			continue
		}
		if _, possible := day.join(job.After, int32(start)); possible {
			before[start] = job.After
			after[job.After] = int32(start)
		}
	}
	whole := &Network{Zones: n.Zones, Empty: n.Empty}
	var ends []Pair // by whole job: its last and its first
	wholeOf := make([]int32, len(n.Jobs))
	for first, job := range n.Jobs {
		if before[first] != None {
			continue
		}
		last := int32(first)
		for after[last] != None {
			last = after[last]
		}
		job.After = None
		job.To = n.Jobs[last].To
		job.Ready = n.Jobs[last].Ready
		job.LastRoute = n.Jobs[last].LastRoute
		job.EndRank = n.Jobs[last].EndRank
		wholeOf[first] = int32(len(ends))
		wholeOf[last] = int32(len(ends))
		whole.Jobs = append(whole.Jobs, job)
		ends = append(ends, Pair{End: last, Start: int32(first)})
	}
	for _, turn := range n.Turns {
		if after[turn.From] == None && before[turn.To] == None {
			turn.From = wholeOf[turn.From]
			turn.To = wholeOf[turn.To]
			whole.Turns = append(whole.Turns, turn)
		}
	}
	joined, err := Solve(ctx, whole)
	if err != nil {
		return nil, err
	}
	for job, previous := range joined.Before {
		if previous != None {
			before[ends[job].Start] = ends[previous].End
		}
	}
	return before, nil
}
