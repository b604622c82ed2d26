package reduced

// Kink is a place where the cost of a link stops being linear, as seen from
// Node: at the difference At its value jumps by Jump and its slope by Bend.
type Kink struct {
	Node, Other int32
	At          int
	Jump, Bend  int64
}

// Kinks holds the kinks of every end of a graph, in the order of the ends.
type Kinks struct {
	all   []Kink
	first []int32
	slope []int64
}

// NewKinks lists the kinks of a graph.
func NewKinks(g *Graph) *Kinks {
	k := &Kinks{first: make([]int32, 1, len(g.Ends)+1)}
	for _, e := range g.Ends {
		before := e.Cost[len(e.Cost)-1]
		k.slope = append(k.slope, before.Slope)
		before.Start -= g.Period
		for _, p := range e.Cost {
			if jump, bend := p.Value-before.At(p.Start), p.Slope-before.Slope; jump != 0 || bend != 0 {
				k.all = append(k.all, Kink{e.Node, e.Other, p.Start, jump, bend})
			}
			before = p
		}
		k.first = append(k.first, int32(len(k.all)))
	}
	return k
}

// Of returns the kinks of an end, and the slope before the first of them.
func (k *Kinks) Of(end int32) ([]Kink, int64) {
	return k.all[k.first[end]:k.first[end+1]], k.slope[end]
}
