package bnb

import (
	"math"

	"github.com/taktfleet/taktfleet/lp"
)

// limit is a pair of bounds on a column.
type limit struct {
	column       int
	lower, upper float64
}

// entry is a column's coefficient in a row.
type entry struct {
	row   int
	value float64
}

// domain holds the bounds at a node, and what the rows imply for them.
type domain struct {
	rows         []lp.Row
	columns      [][]entry
	integer      []bool
	lower, upper []float64
	trail        []limit // the earlier bounds, for undo
	empty        bool    // no solution is left, until the next undo

	pending  indexSet // rows to propagate
	changed  indexSet // columns that the relaxation has not been told of
	nonzeros int
}

// indexSet is a list without repeats.
type indexSet struct {
	items []int
	has   []bool
}

func (s *indexSet) add(item int) {
	if !s.has[item] {
		s.has[item], s.items = true, append(s.items, item)
	}
}

func (s *indexSet) clear() {
	for _, item := range s.items {
		s.has[item] = false
	}
	s.items = s.items[:0]
}

func newDomain(p *lp.Problem) *domain {
	n := len(p.Columns)
	d := &domain{
		rows: p.Rows, columns: make([][]entry, n), integer: make([]bool, n), lower: make([]float64, n), upper: make([]float64, n),
		pending: indexSet{has: make([]bool, len(p.Rows))}, changed: indexSet{has: make([]bool, n)},
	}
	counts := make([]int, n)
	for _, row := range p.Rows {
		for _, term := range row.Terms {
			counts[term.Column]++
		}
		d.nonzeros += len(row.Terms)
	}
	entries := make([]entry, d.nonzeros)
	for j, c := range p.Columns {
		d.columns[j], entries = entries[:0:counts[j]], entries[counts[j]:]
		d.integer[j], d.lower[j], d.upper[j] = c.Integer, c.Lower, c.Upper
		if c.Integer {
			d.lower[j], d.upper[j] = math.Ceil(c.Lower-1e-9), math.Floor(c.Upper+1e-9)
		}
		d.empty = d.empty || d.lower[j] > d.upper[j]
	}
	for i, row := range p.Rows {
		for _, term := range row.Terms {
			d.columns[term.Column] = append(d.columns[term.Column], entry{i, term.Value})
		}
		d.pending.add(i)
	}
	return d
}

func (d *domain) fixed(j int) bool {
	return d.lower[j] == d.upper[j]
}

// restrict narrows a column's bounds.
func (d *domain) restrict(l limit) {
	j := l.column
	lower, upper := max(l.lower, d.lower[j]), min(l.upper, d.upper[j])
	if lower > upper {
		d.empty = true
	}
	if d.empty || lower == d.lower[j] && upper == d.upper[j] {
		return
	}
	d.trail = append(d.trail, limit{j, d.lower[j], d.upper[j]})
	d.lower[j], d.upper[j] = lower, upper
	d.changed.add(j)
	for _, e := range d.columns[j] {
		d.pending.add(e.row)
	}
}

// undo goes back to when the trail had this length.
func (d *domain) undo(length int) {
	for k := len(d.trail) - 1; k >= length; k-- {
		l := d.trail[k]
		d.lower[l.column], d.upper[l.column] = l.lower, l.upper
		d.changed.add(l.column)
	}
	d.trail, d.empty = d.trail[:length], false
	d.pending.clear()
}

// propagate narrows the bounds by the pending rows, and returns the work done.
// It gives up after a few passes' worth, since bounds can creep for ever.
func (d *domain) propagate() (work int64) {
	read := 0
	for k := 0; k < len(d.pending.items) && !d.empty && read < 1000+5*d.nonzeros; k++ {
		i := d.pending.items[k]
		d.propagateRow(&d.rows[i])
		d.pending.has[i] = false
		read += 4 + len(d.rows[i].Terms)
	}
	d.pending.clear()
	return int64(read / 2)
}

// activity is an extreme value of a row, with its infinite terms counted apart.
type activity struct {
	sum      float64
	infinite int
}

func (a *activity) add(term float64) {
	if math.Abs(term) > 1e9 {
		a.infinite++ // a sum with such a term has no useful digits
	} else {
		a.sum += term
	}
}

// without returns the sum of the other terms, or the given infinity.
func (a activity) without(term, infinity float64) float64 {
	switch huge := math.Abs(term) > 1e9; {
	case !huge && a.infinite == 0:
		return a.sum - term
	case huge && a.infinite == 1:
		return a.sum
	}
	return infinity
}

func (d *domain) extremes(term lp.Term) (least, most float64) {
	if term.Value > 0 {
		return term.Value * d.lower[term.Column], term.Value * d.upper[term.Column]
	}
	return term.Value * d.upper[term.Column], term.Value * d.lower[term.Column]
}

func (d *domain) propagateRow(row *lp.Row) {
	var least, most activity
	widest := 0.0
	for _, term := range row.Terms {
		if low, high := d.extremes(term); term.Value != 0 && (low != 0 || high != 0) {
			least.add(low)
			most.add(high)
			if high-low > widest {
				widest = high - low
			}
		}
	}
	lower := row.Lower - rowTolerance - 1e-9*math.Abs(most.sum)
	upper := row.Upper + rowTolerance + 1e-9*math.Abs(least.sum)
	room := min(upper-least.without(0, math.Inf(-1)), most.without(0, math.Inf(1))-lower)
	if d.empty = room < 0; d.empty || room >= widest && least.infinite != 1 && most.infinite != 1 {
		return
	}
	for _, term := range row.Terms {
		if term.Value == 0 || d.fixed(term.Column) {
			continue
		}
		low, high := d.extremes(term)
		from := (lower - most.without(high, math.Inf(1))) / term.Value
		to := (upper - least.without(low, math.Inf(-1))) / term.Value
		if term.Value < 0 {
			from, to = to, from
		}
		d.imply(limit{term.Column, from, to})
	}
}

// imply restricts a column if that is worth it.
func (d *domain) imply(l limit) {
	j := l.column
	if d.integer[j] {
		d.restrict(limit{j, math.Ceil(l.lower - integerTolerance), math.Floor(l.upper + integerTolerance)})
		return
	}
	gain := 1e-3 + 0.02*min(d.upper[j]-d.lower[j], 1e6)
	if l.lower > d.lower[j]+gain || l.upper < d.upper[j]-gain {
		d.restrict(l)
	}
}
