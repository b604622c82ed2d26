package modulo

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/internal/reduced"
)

type simplex struct {
	cutter
	tree  tree
	rng   *rand.Rand
	stale []bool   // by end: the cut of this tree link has not been priced as it is now
	hash  []uint64 // by node
	side  []int32
}

// Improve returns a local optimum that is no worse than the start, or what it
// has when the work is done. It calls found after each descent.
func Improve(ctx context.Context, g *reduced.Graph, start []int32, work int64, rng *rand.Rand, found func([]int32)) []int32 {
	s := newSimplex(g, start, rng)
	stopped := func() bool { return s.work >= work || ctx.Err() != nil }
	// Many trees fit one timetable, so a fruitless round may be followed by a better one.
	const patience = 5
	for cost, idle := g.Cost(s.times), 0; idle < patience && !stopped(); idle++ {
		s.plant(stopped)
		s.pivot(stopped)
		s.tryCuts(stopped)
		if now := g.Cost(s.times); now < cost {
			cost, idle = now, -1
			found(s.times)
		}
	}
	return s.times
}

func newSimplex(g *reduced.Graph, start []int32, rng *rand.Rand) *simplex {
	perNode := func() []int32 { return make([]int32, g.Nodes) }
	return &simplex{
		cutter: cutter{
			graph: g, kinks: reduced.NewKinks(g), times: slices.Clone(start),
			inside: make([]bool, g.Nodes), changes: make([]change, g.Period+1),
		},
		tree: tree{has: make([]bool, len(g.Ends)), place: perNode(), size: perNode(), up: perNode(), root: perNode()},
		rng:  rng, stale: make([]bool, len(g.Ends)), hash: make([]uint64, g.Nodes),
	}
}

// pivot exchanges tree links until no exchange gains.
func (s *simplex) pivot(stopped func() bool) {
	for end := range s.stale {
		s.stale[end] = true
	}
	nodes := int32(s.graph.Nodes)
	for v, quiet := s.rng.Int32N(nodes), int32(0); quiet < nodes; v, quiet = (v+1)%nodes, quiet+1 {
		leaving := s.tree.up[v]
		if leaving == none || !s.stale[leaving] {
			continue
		}
		if stopped() {
			return
		}
		s.setStale(leaving, false)
		side := s.smallerSide(v)
		if move := s.bestShift(side); move.delta < 0 {
			s.apply(side, move)
			s.setInTree(leaving, false)
			s.setInTree(move.end, true)
			s.arrange()
			s.markStale(s.ends)
			quiet = -1
		}
	}
}

func (s *simplex) setStale(end int32, stale bool) {
	s.stale[end], s.stale[s.graph.Ends[end].Twin] = stale, stale
}

// markStale finds the tree links whose cut holds a changed link. Each changed
// link puts a random word on both of its nodes; the words of a subtree cancel
// unless one of them leaves it.
func (s *simplex) markStale(changed []int32) {
	clear(s.hash)
	for _, end := range changed {
		word := s.rng.Uint64()
		s.hash[s.graph.Ends[end].Node] ^= word
		s.hash[s.graph.Ends[end].Other] ^= word
	}
	for _, v := range slices.Backward(s.tree.order) {
		if up := s.tree.up[v]; up != none && s.hash[v] != 0 {
			s.setStale(up, true)
			s.hash[s.graph.Ends[up].Other] ^= s.hash[v]
		}
	}
	s.work += int64(len(changed) + len(s.hash)/2)
}

// tryCuts shifts, where that gains, each node alone and some sets around it.
func (s *simplex) tryCuts(stopped func() bool) {
	for v := range int32(s.graph.Nodes) {
		for _, size := range []int{1, 2 + s.rng.IntN(6), 8 + s.rng.IntN(56)} {
			if stopped() {
				return
			}
			set := s.growSet(v, size)
			if move := s.bestShift(set); move.delta < 0 {
				s.apply(set, move)
			}
		}
	}
}

// growSet draws a connected set. It follows links that forbid some differences
// more readily than others, as those would hold the set back.
func (s *simplex) growSet(seed int32, size int) []int32 {
	set := append(s.side[:0], seed)
	s.inside[seed] = true
	for next := 0; next < len(set) && len(set) < size; next++ {
		ends := s.graph.Around(set[next])
		for i := range ends {
			e := &ends[i]
			if !s.inside[e.Other] && (s.rng.IntN(4*len(ends)) == 0 || e.Cost[e.Cost.Find(s.rng.IntN(s.graph.Period))].Forbidden) {
				s.inside[e.Other], set = true, append(set, e.Other)
			}
		}
		s.work += int64(3 * len(ends))
	}
	s.side = set
	return set // bestShift clears inside
}
