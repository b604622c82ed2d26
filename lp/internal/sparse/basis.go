package sparse

import (
	"context"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp/internal/linear"
	"github.com/taktfleet/taktfleet/lp/internal/lu"
)

// Basis is a point to start from. The zero value has only logical variables.
type Basis struct {
	owner          *Engine
	basic, atUpper []int32
	weight         []float32
}

// Basis returns the current basis.
func (e *Engine) Basis() Basis {
	b := Basis{owner: e, basic: slices.Clone(e.basic), weight: make([]float32, len(e.weight))}
	for p, weight := range e.weight {
		b.weight[p] = float32(weight)
	}
	for v, up := range e.atUpper {
		if up && !e.isBasic[v] {
			b.atUpper = append(b.atUpper, int32(v))
		}
	}
	return b
}

// SetBasis goes back to an earlier basis; rows added since are basic in it.
// That of another engine counts as the zero value.
func (e *Engine) SetBasis(b Basis) {
	if b.owner != e {
		b = Basis{}
	}
	clear(e.atUpper)
	for _, v := range b.atUpper {
		e.atUpper[v] = true
	}
	if len(b.basic) == len(e.basic) && !slices.ContainsFunc(b.basic, func(v int32) bool { return !e.isBasic[v] }) {
		return
	}
	clear(e.isBasic)
	for p := range e.basic {
		e.basic[p], e.weight[p] = e.ofRow[p], 1
		if p < len(b.basic) {
			e.basic[p], e.weight[p] = b.basic[p], float64(b.weight[p])
		}
		e.isBasic[e.basic[p]] = true
	}
	e.factorised = false
}

// factorise makes new factors, and reports false if it was cancelled.
func (e *Engine) factorise(ctx context.Context) bool {
	before := e.factors.Ops
	for !e.factorised {
		e.basisColumns = e.basisColumns[:0]
		for _, v := range e.basic {
			e.basisColumns = append(e.basisColumns, e.columns[v])
		}
		positions, err := e.factors.Factorize(ctx, e.basisColumns)
		if err != nil {
			return false
		}
		e.factorised = !slices.Contains(positions, lu.None)
		e.reorder(positions)
	}
	e.factorOps, e.opsAtFactor = e.factors.Ops-before, e.factors.Ops
	return true
}

// reorder moves the basic variables to their positions. Logical variables take
// the place of those that have none.
func (e *Engine) reorder(positions []int32) {
	old := slices.Clone(e.basic)
	for p, v := range old {
		e.edgeWeight[v], e.basic[p] = e.weight[p], none
	}
	for k, v := range old {
		if p := positions[k]; p != lu.None {
			e.basic[p], e.weight[p] = v, e.edgeWeight[v]
		} else {
			e.isBasic[v] = false
			e.place(v)
		}
	}
	for p, v := range e.basic {
		if v == none {
			v = e.ofRow[p]
			e.basic[p], e.weight[p], e.isBasic[v], e.direction[v] = v, 1, true, stuck
		}
	}
}

// worn reports whether new factors are needed, or would pay for themselves.
func (e *Engine) worn() bool {
	updates := e.factors.Updates
	return !e.factorised || updates >= 200 || updates >= 40 && e.factors.Ops-e.opsAtFactor > 12*e.factorOps
}

// refresh computes the solution of the basis from scratch, and reports false if
// it was cancelled.
func (e *Engine) refresh(ctx context.Context) bool {
	if e.worn() {
		if e.factorised = false; !e.factorise(ctx) {
			return false
		}
	}
	e.computeValues()
	e.computeDuals()
	for _, v := range e.working {
		if e.reduced[v] = 0; e.direction[v] != stuck {
			e.price(v)
		}
	}
	return true
}

func (e *Engine) price(v int32) {
	e.reduced[v] = e.cost[v] - linear.Dot(e.columns[v], e.duals)
	e.ops += int64(3 + len(e.columns[v]))
}

func (e *Engine) computeValues() {
	clear(e.value)
	e.objective = 0
	for v, x := range e.x {
		if x != 0 && !e.isBasic[v] {
			linear.AddScaled(e.value, -x, e.columns[v])
			e.objective += e.cost[v] * x
			e.ops += int64(len(e.columns[v]))
		}
	}
	e.factors.Solve(e.value)
	for p, v := range e.basic {
		e.basicLower[p], e.basicUpper[p] = e.lower[v], e.upper[v]
		e.objective += e.cost[v] * e.value[p]
	}
	e.ops += int64(len(e.x) + 4*len(e.basic))
}

func (e *Engine) computeDuals() {
	for p, v := range e.basic {
		e.duals[p] = e.cost[v]
	}
	e.factors.SolveTransposed(e.duals)
}

// computeRho sets rho to row p of the basis inverse, and returns its squared norm.
func (e *Engine) computeRho(p int) float64 {
	clear(e.rho)
	e.rho[p] = 1
	e.factors.SolveTransposed(e.rho)
	norm := 0.0
	for _, value := range e.rho {
		norm += value * value
	}
	return norm
}

// computeRow multiplies rho with the working columns.
func (e *Engine) computeRow() {
	touched := 0
	for i, value := range e.rho {
		if math.Abs(value) > zeroTolerance {
			linear.AddScaled(e.alpha, value, e.rows[i])
			touched += len(e.rows[i])
		}
	}
	e.row = e.row[:0]
	if touched > len(e.working) {
		for _, v := range e.working {
			e.collect(v)
		}
	} else {
		for i, value := range e.rho {
			if math.Abs(value) > zeroTolerance {
				for _, entry := range e.rows[i] {
					e.collect(entry.Index)
				}
			}
		}
	}
	e.ops += int64(touched + 2*min(touched, len(e.working)) + 8*len(e.row) + 5*len(e.rho))
}

func (e *Engine) collect(v int32) {
	if value := e.alpha[v]; e.direction[v] != stuck && math.Abs(value) > zeroTolerance {
		e.row = append(e.row, linear.Entry{Index: v, Value: value})
	}
	e.alpha[v] = 0
}

func (e *Engine) computeColumn(v int32) {
	clear(e.column)
	linear.AddScaled(e.column, 1, e.columns[v])
	e.factors.SolveEntering(e.column)
}

// agrees reports whether the pivot is the same by row and by column. If not, it
// asks for new factors, unless they are new already.
func (e *Engine) agrees(byRow, byColumn float64) bool {
	tolerance := 1e-7
	if e.factors.Updates == 0 {
		tolerance = 0.5
	}
	e.factorised = math.Abs(byRow-byColumn) < tolerance*math.Abs(byColumn)
	return e.factorised
}

// move changes a nonbasic variable, whose column has been computed, by step.
func (e *Engine) move(v int32, step float64) {
	for p, entry := range e.column {
		e.value[p] -= step * entry
	}
	e.objective += step * e.reduced[v]
}

// exchange makes a variable basic at position p. It needs rho, the pivot row
// and the entering column, and weight[p] must be exact.
func (e *Engine) exchange(p int, entering int32, toUpper bool) {
	leaving, pivot := e.basic[p], e.column[p]
	e.isBasic[leaving], e.atUpper[leaving] = false, toUpper
	e.place(leaving)
	step := (e.value[p] - e.x[leaving]) / pivot
	e.move(entering, step)

	dualStep := e.reduced[entering] / pivot
	if dualStep != 0 {
		linear.AddScaled(e.reduced, -dualStep, e.row)
	}
	e.reduced[entering], e.reduced[leaving] = 0, -dualStep
	e.updateWeights(p)

	e.basic[p], e.isBasic[entering], e.direction[entering] = entering, true, stuck
	e.value[p], e.basicLower[p], e.basicUpper[p] = e.x[entering]+step, e.lower[entering], e.upper[entering]
	e.factorised = e.factors.Replace(int32(p), pivot)
	e.iterations++
	e.ops += int64(100 + 4*len(e.basic))
}

// updateWeights keeps the squared row norms of the basis inverse, by the
// formula of Forrest and Goldfarb. It overwrites rho.
func (e *Engine) updateWeights(p int) {
	e.factors.Solve(e.rho)
	pivot, weight := e.column[p], e.weight[p]
	for i, entry := range e.column {
		if entry != 0 {
			ratio := entry / pivot
			if e.weight[i] += ratio * (ratio*weight - 2*e.rho[i]); e.weight[i] < 1e-4 {
				e.weight[i] = 1e-4
			}
		}
	}
	e.weight[p] = weight / (pivot * pivot)
}
