package sparse

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp/internal/linear"
)

// extend takes in the columns and rows that the program has gained.
func (e *Engine) extend() {
	p, oldColumns, oldRows := e.program, len(e.ofColumn), len(e.ofRow)
	if e.dualTolerance > 0 && oldColumns == len(p.Columns) && oldRows == len(p.RowLower) {
		return
	}
	e.scale(oldColumns, oldRows)
	e.growVariables(len(p.Columns) + len(p.RowLower))
	for i := oldRows; i < len(p.RowLower); i++ {
		v := int32(oldColumns + i)
		e.ofRow, e.basic = append(e.ofRow, v), append(e.basic, v)
		e.columns[v] = []linear.Entry{{Index: int32(i), Value: 1}}
		e.isBasic[v], e.inUse[v], e.factorised = true, true, false
		e.weight = append(e.weight, 1)
	}
	largestCost := 0.0
	for j, column := range p.Columns {
		if j >= oldColumns {
			e.ofColumn = append(e.ofColumn, int32(len(p.RowLower)+j))
		}
		v := e.ofColumn[j]
		added := column[len(e.columns[v]):]
		e.columns[v] = slices.Grow(e.columns[v], len(added))
		for _, entry := range added {
			entry.Value *= e.columnScale[j] * e.rowScale[entry.Index]
			e.columns[v] = append(e.columns[v], entry)
		}
		e.trueCost[v] = p.Cost[j] * e.columnScale[j]
		largestCost = max(largestCost, math.Abs(e.trueCost[v]))
		e.ops += int64(5 + 10*len(added))
	}
	if e.dualTolerance = 1e-8; largestCost > 0 {
		e.dualTolerance = max(1e-8*min(1, largestCost), 1e-13*largestCost)
	}
	for _, s := range []*[]float64{&e.value, &e.basicLower, &e.basicUpper, &e.duals, &e.rho, &e.column, &e.scratch} {
		grow(s, len(e.basic))
	}
	grow(&e.rows, len(e.basic))
	e.working = e.working[:0]
}

func (e *Engine) growVariables(count int) {
	for _, s := range []*[]float64{&e.trueCost, &e.cost, &e.lower, &e.upper, &e.x, &e.reduced, &e.edgeWeight, &e.devex, &e.alpha} {
		grow(s, count)
	}
	for _, s := range []*[]bool{&e.isBasic, &e.atUpper, &e.inUse} {
		grow(s, count)
	}
	grow(&e.direction, count)
	grow(&e.columns, count)
}

func grow[T any](s *[]T, size int) {
	*s = append(*s, make([]T, size-len(*s))...)
}

// span is the range of some positive numbers.
type span struct{ least, most float64 }

func (s *span) add(size float64) {
	if s.most == 0 || size < s.least {
		s.least = size
	}
	if size > s.most {
		s.most = size
	}
}

// centre returns the power of two that brings the span's geometric middle
// near 1. Scaling by such a factor rounds nothing.
func (s span) centre() float64 {
	if s.most == 0 || s.least*s.most == 1 {
		return 1
	}
	return math.Exp2(min(20, max(-20, -math.Round(math.Log2(s.least*s.most)/2))))
}

// scale chooses the factors of the new columns and rows.
func (e *Engine) scale(oldColumns, oldRows int) {
	p := e.program
	e.columnScale = append(e.columnScale, slices.Repeat([]float64{1}, len(p.Columns)-oldColumns)...)
	grow(&e.rowScale, len(p.RowLower))
	for pass, changed := 0, true; pass < 4 && changed; pass++ {
		if oldRows < len(p.RowLower) {
			e.scaleRows(oldRows)
		}
		changed = false
		for j := oldColumns; j < len(p.Columns); j++ {
			var s span
			for _, entry := range p.Columns[j] {
				s.add(math.Abs(entry.Value) * e.rowScale[entry.Index])
			}
			factor := s.centre()
			changed = changed || factor != e.columnScale[j]
			e.columnScale[j] = factor
		}
	}
}

func (e *Engine) scaleRows(from int) {
	spans := make([]span, len(e.rowScale))
	for j, column := range e.program.Columns {
		for _, entry := range column {
			spans[entry.Index].add(math.Abs(entry.Value) * e.columnScale[j])
		}
	}
	for i := from; i < len(spans); i++ {
		e.rowScale[i] = spans[i].centre()
	}
}

func (e *Engine) loadCosts() {
	copy(e.cost, e.trueCost)
	e.costsShifted = false
}

// loadBounds reads the true bounds and puts the nonbasic variables on them.
func (e *Engine) loadBounds() {
	p := e.program
	for j, v := range e.ofColumn {
		e.lower[v], e.upper[v] = p.Lower[j]/e.columnScale[j], p.Upper[j]/e.columnScale[j]
	}
	for i, v := range e.ofRow {
		e.lower[v], e.upper[v] = -p.RowUpper[i]*e.rowScale[i], -p.RowLower[i]*e.rowScale[i]
	}
	for v := range e.x {
		e.place(int32(v))
	}
	e.boundsShifted = false
	e.ops += int64(6 * len(e.x))
}

// place sets a variable's value and direction from its bounds and its side.
func (e *Engine) place(v int32) {
	lower, upper := e.lower[v], e.upper[v]
	hasLower, hasUpper := lower >= -math.MaxFloat64, upper <= math.MaxFloat64
	switch {
	case lower == upper:
		e.x[v], e.direction[v], e.atUpper[v] = lower, stuck, false
	case hasUpper && (e.atUpper[v] || !hasLower):
		e.x[v], e.direction[v], e.atUpper[v] = upper, downward, true
	case hasLower:
		e.x[v], e.direction[v], e.atUpper[v] = lower, upward, false
	default:
		e.x[v], e.direction[v], e.atUpper[v] = 0, anyWay, false
	}
	if e.isBasic[v] {
		e.direction[v] = stuck
	}
}
