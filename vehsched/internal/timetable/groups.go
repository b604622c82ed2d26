package timetable

import (
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/disjoint"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// groups is a union-find of the times that gaps keep a bounded distance apart.
type groups struct {
	disjoint.Sets
	cycle []int // by group: the least shift of it that changes nothing
}

func (g *groups) addGroup(cycle int) {
	g.Add()
	g.cycle = append(g.cycle, cycle)
}

func (g *groups) join(a, b int) {
	x := g.cycle[g.Find(a)]
	y := g.cycle[g.Find(b)]
	g.Join(a, b)
	g.cycle[g.Find(a)] = x / model.GCD(x, y) * y
}

// slide reports whether two times lie in different groups, which can be shifted
// against each other by any multiple of a period without changing anything.
// One offset of a window of that period between them is then as good as any.
func (g *groups) slide(a, b, period int) bool {
	x, y := g.Find(a), g.Find(b)
	return x != y && period%model.GCD(g.cycle[x], g.cycle[y]) == 0
}

// confine makes the search finite, and loses no solution. Requirements between
// groups get a fixed offset, the narrowest first. Each group that is left stays
// within one of its cycles around where it is now, measured from the largest.
func (b *builder) confine() {
	b.settleRequirements()
	size, origin := make([]int, len(b.Sets)), 0
	for node := range b.Sets {
		size[b.Find(node)]++
	}
	for node := range size {
		if size[node]*b.cycle[node] > size[origin]*b.cycle[origin] {
			origin = node
		}
	}
	if b.Net.Zero != model.None {
		origin = b.Find(b.Net.Zero)
	}
	for node := range size {
		if size[node] > 0 && node != origin {
			p, q := point{Node: origin}, point{Node: node}
			earliest := b.at(q) - b.at(p) - b.cycle[node]/2
			b.Require(exact.Always, gap(p, q, earliest))
			b.Require(exact.Always, gap(q, p, -(earliest+b.cycle[node]-1)))
		}
	}
}

func (b *builder) settleRequirements() {
	var required []int
	for index, w := range b.Net.Windows {
		if w.Required {
			required = append(required, index)
		}
	}
	narrowness := func(index int) int { return b.windows[index].ahead[0].Min + b.windows[index].behind[0].Min }
	slices.SortStableFunc(required, func(x, y int) int { return narrowness(y) - narrowness(x) })
	for _, index := range required {
		if ends, w := b.Net.Windows[index].Ahead[0], b.windows[index]; b.slide(ends.From, ends.To, w.period) {
			b.requireAt(exact.Always, w, b.offset(w))
			b.join(ends.From, ends.To)
		}
	}
}
