package bnb

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
)

// rowPair is two partition rows. In a solution they are covered either by the
// same column or by two different ones, which is Ryan and Foster's branching.
type rowPair [2]int

// partitionRows marks the rows that exactly one binary column must cover. It
// returns nil unless most columns are in such a row.
func partitionRows(p *lp.Problem) []bool {
	rows, covered, count := make([]bool, len(p.Rows)), make([]bool, len(p.Columns)), 0
	for i, row := range p.Rows {
		rows[i] = row.Lower == row.Upper && !slices.ContainsFunc(row.Terms, func(t lp.Term) bool {
			c := &p.Columns[t.Column]
			return t.Value != row.Upper || !c.Integer || c.Lower < 0
		})
		for k := 0; rows[i] && k < len(row.Terms); k++ {
			if j := row.Terms[k].Column; !covered[j] {
				covered[j] = true
				count++
			}
		}
	}
	if 2*count <= len(p.Columns) {
		return nil
	}
	return rows
}

// choosePair returns a pair that the relaxation covers together only in part.
func (t *tree) choosePair(x []float64, fractional []int) (best rowPair, found bool) {
	if t.partitions == nil {
		return best, false
	}
	columnsOf := make([][]int, len(t.partitions))
	for _, j := range fractional {
		for _, e := range t.domain.columns[j] {
			if t.partitions[e.row] {
				columnsOf[e.row] = append(columnsOf[e.row], j)
			}
		}
	}
	shares, bestDistance := make([]float64, len(t.partitions)), math.Inf(1)
	for first, columns := range columnsOf {
		for _, j := range columns {
			for _, e := range t.domain.columns[j] {
				shares[e.row] += x[j]
			}
			t.work += int64(len(t.domain.columns[j]))
		}
		for _, j := range columns {
			for _, e := range t.domain.columns[j] {
				// Leaning to the side that is dived into keeps the dive near the relaxation.
				share := shares[e.row]
				if distance := math.Abs(share - 0.7); t.partitions[e.row] && share > 1e-3 && share < 1-1e-3 && distance < bestDistance {
					best, found, bestDistance = rowPair{first, e.row}, true, distance
				}
				shares[e.row] = 0
			}
		}
	}
	return best, found
}

// applyPair removes the columns that cover just one of the rows, or else those
// that cover both.
func (t *tree) applyPair(pair rowPair, together bool) {
	d := t.domain
	for side, row := range pair {
		for _, term := range d.rows[row].Terms {
			if d.upper[term.Column] == 0 {
				continue
			}
			if both := slices.ContainsFunc(d.columns[term.Column], func(e entry) bool { return e.row == pair[1-side] }); both != together {
				d.restrict(limit{term.Column, 0, 0})
			}
		}
		t.work += int64(2 * len(d.rows[row].Terms))
	}
}
