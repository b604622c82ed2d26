package day

import (
	"context"
	"errors"
	"slices"
)

// Split gives every day its fewest blocks, by running a trip in different blocks on
// different dates. Since a trip has one block, it gets a copy for each further one.
// A copy's ID is the trip's, an @ and its first date. Days that have their fewest
// keep their blocks, and the others change only the turns that save a vehicle.
func (covering *Covering) Split(ctx context.Context) (*Covering, error) {
	if covering == nil || covering.All == nil || covering.All.allDates == nil || covering.All.CopyOf != nil {
		return nil, errors.New("only the result of Cover can be split")
	}
	if !slices.ContainsFunc(covering.Needs, func(n Need) bool { return n.Blocks > n.Fewest }) {
		return covering, nil
	}
	s := newSplitter(covering.All)
	next := 0
	err := covering.All.ByDay(func(d Day, part *Plan) error {
		blocks, err := covering.fewestOn(ctx, next, part)
		if err != nil {
			return err
		}
		s.addDay(d, blocks)
		next++
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	return s.covering(covering.Needs, covering.First)
}

// fewestOn returns the fewest blocks for one of the days, near to its part of the covering.
func (covering *Covering) fewestOn(ctx context.Context, day int, part *Plan) ([]Block, error) {
	if need := covering.Needs[day]; need.Blocks <= need.Fewest {
		return part.Blocks, nil
	}
	if covering.alone != nil {
		return fewerBlocks(part, &Plan{Service: part.Service, Blocks: covering.alone[day]}), nil
	}
	// With depot tables, range and capacities hold for whole blocks, so the turns of two plans cannot be mixed.
	alone, err := part.rules.plan(ctx)
	if err != nil {
		return nil, err
	}
	return alone.Blocks, nil
}

// fewerBlocks returns as few blocks as best has, with most turns of a plan of the same day.
//
// Turns are a matching of trips, and two matchings differ by alternating paths and cycles.
// Only a path that starts and ends with a turn of best saves a vehicle, so only those are taken.
func fewerBlocks(p, best *Plan) []Block {
	next, before := successors(p)
	bestNext, _ := successors(best)
	for start := range next {
		if next[start] != none {
			continue
		}
		path := []int{start}
		last := start
		for bestNext[last] != none && before[bestNext[last]] != none {
			last = before[bestNext[last]]
			path = append(path, last)
		}
		if bestNext[last] == none {
			continue
		}
		for _, trip := range path {
			next[trip] = bestNext[trip]
			before[next[trip]] = trip
		}
	}
	var blocks []Block
	for first := range next {
		if before[first] != none {
			continue
		}
		var block Block
		for trip := first; trip != none; trip = next[trip] {
			block.Trips = append(block.Trips, trip)
		}
		blocks = append(blocks, block)
	}
	return blocks
}

// successors returns the trip after each in its block, and the one before.
func successors(p *Plan) (next, before []int) {
	next = slices.Repeat([]int{none}, len(p.Service.Trips))
	before = slices.Clone(next)
	for _, block := range p.Blocks {
		for i, trip := range block.Trips[1:] {
			next[block.Trips[i]] = trip
			before[trip] = block.Trips[i]
		}
	}
	return next, before
}
