package reduced

// Sets is a union-find structure: each entry names a member of the same set.
type Sets []int32

// NewSets returns n sets of one member each.
func NewSets(n int) Sets {
	s := make(Sets, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// Find returns the member that stands for the set of x.
func (s Sets) Find(x int32) int32 {
	for s[x] != x {
		s[x] = s[s[x]]
		x = s[x]
	}
	return x
}

// CloseCycle merges all sets on the path between a and b in a rooted tree whose
// nodes are numbered after their parents. A set's topmost node stands for it, so
// once every cycle is closed, the other ends of the bridges are those nodes.
func (s Sets) CloseCycle(a, b int32, parent []int32) {
	for a, b = s.Find(a), s.Find(b); a != b; a = s.Find(a) {
		if a < b {
			a, b = b, a
		}
		s[a] = parent[a]
	}
}

// forest is a breadth-first spanning forest over some arcs.
type forest struct {
	order  []int   // events, parents first
	place  []int32 // of each event in order
	parent []int32 // by place; a root is its own parent
	via    []int   // by place, the arc to the parent; -1 for a root
}

func newForest(events int, arcs []arc) forest {
	f := forest{place: make([]int32, events)}
	seen := make([]bool, events)
	visit := func(event, parent, via int) {
		seen[event], f.place[event] = true, int32(len(f.order))
		f.order, f.parent, f.via = append(f.order, event), append(f.parent, int32(parent)), append(f.via, via)
	}
	incident := incidence(events, arcs)
	for root, next := 0, 0; root < events; root++ {
		if !seen[root] {
			visit(root, next, -1)
		}
		for ; next < len(f.order); next++ {
			event := f.order[next]
			for _, i := range incident[event] {
				if other := arcs[i].from + arcs[i].to - event; !seen[other] {
					visit(other, next, i)
				}
			}
		}
	}
	return f
}

// incidence lists the arcs at each event.
func incidence(events int, arcs []arc) [][]int {
	incident := make([][]int, events)
	for i, a := range arcs {
		incident[a.from] = append(incident[a.from], i)
		incident[a.to] = append(incident[a.to], i)
	}
	return incident
}
