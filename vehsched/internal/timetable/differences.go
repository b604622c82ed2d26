package timetable

import (
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
)

// unbounded is the distance between times that no gaps join. No line plan comes near it.
const unbounded = 1 << 50

// differences bounds the time between every two nodes, as the gaps added so far
// imply: all shortest paths, kept up to date. With symmetry it also bounds sums.
type differences struct {
	solver *solver
	// most[a][b] is the most that the exact solver's time b can lie after its time a.
	most [][]int
	// contradicted says that the gaps cannot all hold. The bounds are then of no use.
	contradicted bool
	// steps counts the entries looked at.
	steps int64
}

func newDifferences(s *solver) *differences {
	size := s.exactTimes()
	d := &differences{solver: s, most: make([][]int, size), steps: int64(size * size)}
	for i := range d.most {
		d.most[i] = slices.Repeat([]int{unbounded}, size)
		d.most[i][i] = 0
	}
	return d
}

func (d *differences) distance(g exact.Gap) span {
	from := d.solver.index(g.From)
	to := d.solver.index(g.To)
	return span{-d.most[to][from], d.most[from][to]}
}

// bounded reports whether the ends of a gap are a bounded distance apart.
func (d *differences) bounded(g exact.Gap) bool {
	s := d.distance(g)
	return -unbounded < s.low && s.high < unbounded
}

// add takes in a gap that always holds.
func (d *differences) add(gap exact.Gap) {
	for _, g := range d.solver.double([]exact.Gap{gap}) {
		if g.Min > d.most[g.From][g.To] {
			d.contradicted = true
			return
		}
		d.shorten(g.To, g.From, -g.Min)
	}
}

// shorten adds an arc, and updates the paths that are shorter through it.
func (d *differences) shorten(tail, head exact.Time, length int) {
	if d.most[tail][head] <= length {
		return
	}
	onward := d.most[head]
	var ends []int
	for end, rest := range onward {
		if rest < unbounded && length+rest < d.most[tail][end] {
			ends = append(ends, end)
		}
	}
	for _, row := range d.most {
		toHead := row[tail] + length
		if row[tail] == unbounded || toHead >= row[head] {
			continue
		}
		for _, end := range ends {
			row[end] = min(row[end], toHead+onward[end])
		}
		d.steps += int64(len(ends))
	}
	// The two columns lie all over the memory.
	d.steps += int64(12 * len(d.most))
}
