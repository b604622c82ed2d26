package heuristic

import (
	"math/rand/v2"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// spanner joins loops that share a terminal into a random tree. Cutting one of
// its edges leaves two circulations, and every such split comes from some tree.
type spanner struct {
	m      *model.Model
	random *rand.Rand

	order    []int   // the loops, each after its parent
	parent   []int   // by loop
	passing  [][]int // by terminal: the loops through it
	joined   [][]int // by terminal: those of them in the tree
	frontier []contact
}

// contact is a terminal at which a loop can join the tree.
type contact struct{ loop, terminal int }

func newSpanner(m *model.Model, random *rand.Rand) spanner {
	return spanner{m: m, random: random, passing: make([][]int, len(m.Terminals)), joined: make([][]int, len(m.Terminals))}
}

// span sets order and parent for connected loops. The root is its own parent.
func (s *spanner) span(loops []loop) {
	s.order, s.parent = s.order[:0], s.parent[:0]
	for i := range loops {
		s.parent = append(s.parent, model.None)
		for _, route := range loops[i].routes {
			from := s.m.Routes[route].From
			s.passing[from] = append(s.passing[from], i)
		}
	}
	root := s.random.IntN(len(loops))
	s.join(loops, root, root)
	for len(s.order) < len(loops) {
		i, last := s.random.IntN(len(s.frontier)), len(s.frontier)-1
		next := s.frontier[i]
		s.frontier[i], s.frontier = s.frontier[last], s.frontier[:last]
		if s.parent[next.loop] == model.None {
			parents := s.joined[next.terminal]
			s.join(loops, next.loop, parents[s.random.IntN(len(parents))])
		}
	}
	s.frontier = s.frontier[:0]
	for i := range loops {
		for _, route := range loops[i].routes {
			from := s.m.Routes[route].From
			s.passing[from], s.joined[from] = s.passing[from][:0], s.joined[from][:0]
		}
	}
}

func (s *spanner) join(loops []loop, child, parent int) {
	s.order, s.parent[child] = append(s.order, child), parent
	for _, route := range loops[child].routes {
		from := s.m.Routes[route].From
		if len(s.joined[from]) == 0 {
			for _, other := range s.passing[from] {
				if s.parent[other] == model.None {
					s.frontier = append(s.frontier, contact{other, from})
				}
			}
		}
		s.joined[from] = append(s.joined[from], child)
	}
}
