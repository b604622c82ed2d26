package pesp

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/internal/reduced"
)

// cycleTree is a spanning forest. Each activity outside it closes one cycle, and
// those cycles are an integral basis.
type cycleTree struct {
	network *Network
	order   []int // the events, each after its parent
	above   []int // by event: the activity to its parent; -1 at a root
	depth   []int
	chords  []int // the activities outside the forest that matter
}

// newCycleTree prefers activities with little slack, which gives the cycles
// narrow bounds, and among them heavy ones.
func newCycleTree(n *Network) *cycleTree {
	t := &cycleTree{network: n, above: slices.Repeat([]int{-1}, n.Events), depth: make([]int, n.Events)}
	var candidates []int
	for i, a := range n.Activities {
		if a.Weight > 0 || a.maxSlack(n.Period) < n.Period-1 {
			candidates = append(candidates, i)
		}
	}
	slices.SortFunc(candidates, func(i, j int) int {
		a, b := &n.Activities[i], &n.Activities[j]
		return cmp.Or(a.maxSlack(n.Period)-b.maxSlack(n.Period), cmp.Compare(b.Weight, a.Weight), i-j)
	})
	groups, touching := reduced.NewSets(n.Events), make([][]int, n.Events)
	for _, i := range candidates {
		a := n.Activities[i]
		if from, to := groups.Find(int32(a.From)), groups.Find(int32(a.To)); from != to {
			groups[from] = to
			touching[a.From], touching[a.To] = append(touching[a.From], i), append(touching[a.To], i)
		} else {
			t.chords = append(t.chords, i)
		}
	}
	t.hang(touching)
	return t
}

// hang roots each tree at its least event.
func (t *cycleTree) hang(touching [][]int) {
	for root := range touching {
		if t.above[root] >= 0 {
			continue
		}
		t.order = append(t.order, root)
		for k := len(t.order) - 1; k < len(t.order); k++ {
			event := t.order[k]
			for _, i := range touching[event] {
				if a := t.network.Activities[i]; i != t.above[event] {
					child := a.From + a.To - event
					t.above[child], t.depth[child], t.order = i, t.depth[event]+1, append(t.order, child)
				}
			}
		}
	}
}

// parent returns an event's parent, and 1 if the activity between them leads
// from the parent to the event, else -1.
func (t *cycleTree) parent(event int) (parent, sign int) {
	a := t.network.Activities[t.above[event]]
	if a.To == event {
		return a.From, 1
	}
	return a.To, -1
}

// walk visits the activities of a chord's cycle, with 1 for those that point the
// chord's way round and -1 for the others.
func (t *cycleTree) walk(chord int, visit func(activity, sign int)) {
	visit(chord, 1)
	for from, to := t.network.Activities[chord].From, t.network.Activities[chord].To; from != to; {
		if t.depth[from] >= t.depth[to] {
			parent, sign := t.parent(from)
			visit(t.above[from], sign)
			from = parent
		} else {
			parent, sign := t.parent(to)
			visit(t.above[to], -sign)
			to = parent
		}
	}
}
