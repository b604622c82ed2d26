package bnb

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
)

// part is a problem with some of the given columns fixed and left out.
type part struct {
	lp.Problem
	origin []int     // each column's index in the given problem
	fixed  []float64 // a point of the given problem, right in the columns left out
}

func whole(p *lp.Problem) *part {
	w := &part{Problem: *p, origin: make([]int, len(p.Columns)), fixed: make([]float64, len(p.Columns))}
	for j := range w.origin {
		w.origin[j] = j
	}
	return w
}

// expand returns the point of the given problem that x stands for.
func (p *part) expand(x []float64) []float64 {
	full := slices.Clone(p.fixed)
	for j, value := range x {
		full[p.origin[j]] = value
	}
	return full
}

// leastCost returns the bound that holds without any row.
func (p *part) leastCost() float64 {
	cost := p.Offset
	for _, c := range p.Columns {
		if c.Cost != 0 {
			cost += min(c.Cost*c.Lower, c.Cost*c.Upper)
		}
	}
	return cost
}

// reduce returns what is left of the part within the domain's bounds on integer
// columns: no fixed column, and no row that always holds.
func (p *part) reduce(d *domain) *part {
	rest := &part{Problem: lp.Problem{Offset: p.Offset}, fixed: slices.Clone(p.fixed)}
	index := make([]int, len(p.Columns))
	for j, c := range p.Columns {
		if c.Integer {
			c.Lower, c.Upper = d.lower[j], d.upper[j]
		}
		if c.Lower == c.Upper {
			index[j], rest.fixed[p.origin[j]] = none, c.Lower
			rest.Offset += c.Cost * c.Lower
			continue
		}
		index[j] = len(rest.Columns)
		rest.Columns, rest.origin = append(rest.Columns, c), append(rest.origin, p.origin[j])
	}
	at := make([]int, len(rest.Columns)) // where a column last went in a row
	for _, row := range p.Rows {
		kept := lp.Row{Lower: row.Lower, Upper: row.Upper, Terms: make([]lp.Term, 0, len(row.Terms))}
		for _, term := range row.Terms {
			switch j := index[term.Column]; {
			case j == none:
				share := term.Value * rest.fixed[p.origin[term.Column]]
				kept.Lower, kept.Upper = kept.Lower-share, kept.Upper-share
			case at[j] < len(kept.Terms) && kept.Terms[at[j]].Column == j:
				kept.Terms[at[j]].Value += term.Value
			default:
				at[j], kept.Terms = len(kept.Terms), append(kept.Terms, lp.Term{Column: j, Value: term.Value})
			}
		}
		kept.Terms = slices.DeleteFunc(kept.Terms, func(t lp.Term) bool { return t.Value == 0 })
		if rest.tighten(&kept) {
			rest.Rows = append(rest.Rows, kept)
		}
	}
	return rest
}

// tighten reports whether a row can be broken at all. In an inequality it cuts
// down the coefficients of integer columns that are larger than they need be.
func (p *part) tighten(row *lp.Row) bool {
	least, most := 0.0, 0.0
	for _, term := range row.Terms {
		c := &p.Columns[term.Column]
		least += min(term.Value*c.Lower, term.Value*c.Upper)
		most += max(term.Value*c.Lower, term.Value*c.Upper)
	}
	lowerBinds, upperBinds := least < row.Lower-1e-9, most > row.Upper+1e-9
	switch {
	case upperBinds && !lowerBinds:
		row.Lower, row.Upper = math.Inf(-1), row.Upper-p.clip(row.Terms, 1, most-row.Upper)
	case lowerBinds && !upperBinds:
		row.Lower, row.Upper = row.Lower-p.clip(row.Terms, -1, row.Lower-least), math.Inf(1)
	}
	return lowerBinds || upperBinds
}

// clip limits integer coefficients to the most that the row can be broken by, on
// the side of sign, and returns what that takes off its extreme activity.
func (p *part) clip(terms []lp.Term, sign, excess float64) (change float64) {
	for k, term := range terms {
		if c := &p.Columns[term.Column]; c.Integer && excess > 1e-3 && math.Abs(term.Value) > excess+1e-6 {
			extreme := c.Upper
			if sign*term.Value < 0 {
				extreme = c.Lower
			}
			terms[k].Value = math.Copysign(excess, term.Value)
			change += (term.Value - terms[k].Value) * extreme
		}
	}
	return change
}
