package spacing

import "slices"

// tourOffsets returns offsets at which vehicles keep to one frequency where they can,
// and turn at once but for the end of each tour. With a single frequency that is best.
func (q *question) tourOffsets() []int {
	type place struct{ terminal, frequency int }
	leaving := map[place][]int{}
	for i, a := range q.arcs {
		leaving[place{a.from, a.frequency}] = append(leaving[place{a.from, a.frequency}], i)
	}
	offsets := make([]int, len(q.arcs))
	for _, first := range q.arcs {
		// Hierholzer's method, which lists the tour from its end.
		var tour []int
		var follow func(at place)
		follow = func(at place) {
			for len(leaving[at]) > 0 {
				i := leaving[at][0]
				leaving[at] = leaving[at][1:]
				follow(place{q.arcs[i].to, at.frequency})
				tour = append(tour, i)
			}
		}
		follow(place{first.from, first.frequency})
		lag := 0
		for _, i := range slices.Backward(tour) {
			offsets[i] = first.offset(lag)
			lag += q.arcs[i].weight
		}
	}
	return offsets
}
