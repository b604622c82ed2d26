package modulo

import (
	"slices"

	"github.com/taktfleet/taktfleet/pesp/internal/reduced"
)

// tree is a spanning forest, in an order in which every subtree is a range.
type tree struct {
	has   []bool  // by end
	order []int32 // nodes
	place []int32 // of each node in order
	size  []int32 // of each node's subtree
	up    []int32 // each node's end towards its parent, or none
	root  []int32 // of each node
	stack []int32
}

func (s *simplex) setInTree(end int32, in bool) {
	s.tree.has[end], s.tree.has[s.graph.Ends[end].Twin] = in, in
}

// arrange orders the nodes after the tree has changed.
func (s *simplex) arrange() {
	g, t := s.graph, &s.tree
	t.order = t.order[:0]
	clear(t.size)
	for root := range int32(g.Nodes) {
		if t.size[root] == 0 {
			t.up[root], t.stack = none, append(t.stack, root)
		}
		for len(t.stack) > 0 {
			v := t.stack[len(t.stack)-1]
			t.stack = t.stack[:len(t.stack)-1]
			t.place[v], t.size[v], t.root[v] = int32(len(t.order)), 1, root
			t.order = append(t.order, v)
			for end := g.First[v]; end < g.First[v+1]; end++ {
				if t.has[end] && end != t.up[v] {
					t.up[g.Ends[end].Other], t.stack = g.Ends[end].Twin, append(t.stack, g.Ends[end].Other)
				}
			}
		}
	}
	for _, v := range slices.Backward(t.order) {
		if t.up[v] != none {
			t.size[g.Ends[t.up[v]].Other] += t.size[v]
		}
	}
	s.work += int64(2*g.Nodes + len(g.Ends)/8)
}

func (t *tree) subtree(v int32) []int32 { return t.order[t.place[v]:][:t.size[v]] }

// smallerSide returns the nodes on one side of the link above a node.
func (s *simplex) smallerSide(v int32) []int32 {
	t := &s.tree
	all := t.subtree(t.root[v])
	if 2*int(t.size[v]) <= len(all) {
		return t.subtree(v)
	}
	start := t.place[v] - t.place[t.root[v]]
	s.side = append(append(s.side[:0], all[:start]...), all[start+t.size[v]:]...)
	return s.side
}

// plant builds a new tree from the links at a corner, in random order. It
// shifts the parts that these leave apart until they join, at no extra cost.
func (s *simplex) plant(stopped func() bool) {
	g := s.graph
	clear(s.tree.has)
	sets := reduced.NewSets(g.Nodes)
	join := func(end int32) {
		if a, b := sets.Find(g.Ends[end].Node), sets.Find(g.Ends[end].Other); a != b {
			sets[a] = b
			s.setInTree(end, true)
		}
	}
	for _, end := range s.rng.Perm(len(g.Ends)) {
		if s.atCorner(int32(end)) {
			join(int32(end))
		}
	}
	s.work += int64(4 * len(g.Ends))
	for apart := true; apart; {
		s.arrange()
		apart = false
		joined := make([]bool, g.Nodes) // by root: such a part must not move alone
		for v := range int32(g.Nodes) {
			if s.tree.up[v] != none || joined[v] || stopped() {
				continue
			}
			if move := s.bestShift(s.tree.subtree(v)); move.end != none {
				s.apply(s.tree.subtree(v), move)
				join(move.end)
				apart, joined[s.tree.root[g.Ends[move.end].Other]] = true, true
			}
		}
	}
}
