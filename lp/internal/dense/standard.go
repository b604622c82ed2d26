package dense

import (
	"math"

	"github.com/taktfleet/taktfleet/lp/internal/linear"
)

const none = -1

// standard is a program in the form that gonum takes: Ax = b, x ≥ 0. Every row
// has a unit column, slack or artificial, so that A has full rank whatever the
// program's rows are, and b ≥ 0, so that those columns are a feasible basis.
type standard struct {
	columns []column
	b       []float64
	basis   []int
	base    []float64 // the program's x where all columns are zero
	rowOf   []int     // for each row of the program; none if it was dropped
	factor  []float64 // what each row has been multiplied by
}

type column struct {
	entries    []linear.Entry
	source     int     // the program's column, or none
	sign       float64 // of its effect on the source
	cost       float64
	width      float64 // its upper bound, until that is made a row
	artificial bool
}

// standardise leaves out fixed columns and free rows.
func standardise(p *linear.Program) *standard {
	s := &standard{base: make([]float64, len(p.Columns)), rowOf: make([]int, len(p.RowLower))}
	activity := make([]float64, len(p.RowLower))
	for j, entries := range p.Columns {
		s.shift(j, p.Lower[j], p.Upper[j], p.Cost[j])
		linear.AddScaled(activity, s.base[j], entries)
	}
	structural := len(s.columns)
	for i := range s.rowOf {
		s.addRow(i, p.RowLower[i]-activity[i], p.RowUpper[i]-activity[i])
	}
	for k := range s.columns[:structural] {
		c := &s.columns[k]
		for _, e := range p.Columns[c.source] {
			if row := s.rowOf[e.Index]; row != none {
				c.entries = append(c.entries, linear.Entry{Index: int32(row), Value: c.sign * e.Value})
			}
		}
	}
	s.addBoundRows()
	s.normalise()
	s.addArtificials()
	return s
}

// shift writes a variable as its base plus or minus nonnegative columns.
func (s *standard) shift(j int, lower, upper, cost float64) {
	add := func(sign float64) {
		s.columns = append(s.columns, column{source: j, sign: sign, cost: sign * cost, width: upper - lower})
	}
	switch {
	case lower == upper:
		s.base[j] = lower
	case !math.IsInf(lower, 0):
		s.base[j] = lower
		add(1)
	case !math.IsInf(upper, 0):
		s.base[j] = upper
		add(-1)
	default:
		add(1)
		add(-1)
	}
}

func (s *standard) addRow(i int, lower, upper float64) {
	s.rowOf[i] = len(s.b)
	switch {
	case lower == upper:
		s.b = append(s.b, upper)
	case !math.IsInf(upper, 0):
		s.addSlackRow(upper, 1, upper-lower)
	case !math.IsInf(lower, 0):
		s.addSlackRow(lower, -1, math.Inf(1))
	default:
		s.rowOf[i] = none
	}
}

func (s *standard) addSlackRow(b, sign, width float64) {
	s.columns = append(s.columns, column{entries: []linear.Entry{{Index: int32(len(s.b)), Value: sign}}, source: none, width: width})
	s.b = append(s.b, b)
}

// addBoundRows makes a row of each upper bound, but for those that a row without
// negative entries implies, as every row of a set-partitioning problem does.
func (s *standard) addBoundRows() {
	mixed := make([]bool, len(s.b))
	for _, c := range s.columns {
		for _, e := range c.entries {
			mixed[e.Index] = mixed[e.Index] || e.Value < 0
		}
	}
	for k, c := range s.columns {
		needed := !math.IsInf(c.width, 1)
		for _, e := range c.entries {
			needed = needed && (mixed[e.Index] || s.b[e.Index] > c.width*e.Value)
		}
		if needed {
			s.columns[k].entries = append(c.entries, linear.Entry{Index: int32(len(s.b)), Value: 1})
			s.addSlackRow(c.width, 1, math.Inf(1))
		}
	}
}

// normalise scales each row to a largest entry of 1 and b ≥ 0.
func (s *standard) normalise() {
	s.factor = make([]float64, len(s.b))
	for _, c := range s.columns {
		for _, e := range c.entries {
			s.factor[e.Index] = max(s.factor[e.Index], math.Abs(e.Value))
		}
	}
	for i, largest := range s.factor {
		if largest == 0 {
			largest = 1
		}
		s.factor[i] = math.Copysign(1/largest, s.b[i])
		s.b[i] *= s.factor[i]
	}
	for _, c := range s.columns {
		for k, e := range c.entries {
			c.entries[k].Value *= s.factor[e.Index]
		}
	}
}

func (s *standard) addArtificials() {
	s.basis = make([]int, len(s.b))
	covered := make([]bool, len(s.b))
	for k, c := range s.columns {
		if c.source == none && len(c.entries) == 1 && c.entries[0].Value > 0 {
			s.basis[c.entries[0].Index], covered[c.entries[0].Index] = k, true
		}
	}
	for i := range s.b {
		if !covered[i] {
			s.basis[i] = len(s.columns)
			s.columns = append(s.columns, column{entries: []linear.Entry{{Index: int32(i), Value: 1}}, source: none, artificial: true})
		}
	}
}

// restore turns a vertex into the program's values and row multipliers.
func (s *standard) restore(v vertex) (x, duals []float64) {
	x, duals = append([]float64{}, s.base...), make([]float64, len(s.rowOf))
	for p, k := range v.basis {
		if c := s.columns[k]; c.source != none {
			x[c.source] += c.sign * max(0, v.values[p])
		}
	}
	for i, row := range s.rowOf {
		if row != none {
			duals[i] = v.duals[row] * s.factor[row]
		}
	}
	return x, duals
}
