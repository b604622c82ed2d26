package sparse

import (
	"context"
	"math"

	"github.com/taktfleet/taktfleet/lp/internal/linear"
)

// primal runs the primal simplex, with Devex pricing, until the working set is
// dual feasible, which it reports as Optimal.
func (e *Engine) primal(ctx context.Context) linear.Status {
	e.resetDevex()
	stalls := 0
	for range e.patience() {
		if status, stop := e.interrupted(ctx); stop {
			return status
		}
		if e.worn() && !e.refresh(ctx) {
			return linear.Stopped
		}
		entering := e.chooseEntering()
		if entering == none {
			return linear.Optimal
		}
		before := e.objective
		if status, stop := e.primalStep(entering); stop {
			return status
		}
		if before-e.objective <= 1e-12*math.Abs(before) {
			if stalls++; stalls%(100+len(e.basic)/4) == stallLimit {
				e.perturbBounds()
			}
		}
	}
	return linear.Failed
}

func (e *Engine) resetDevex() {
	for _, v := range e.working {
		e.devex[v] = 1
	}
}

func (e *Engine) chooseEntering() int32 {
	best, bestScore := int32(none), 0.0
	for _, v := range e.working {
		if gain := e.gain(v); gain > e.dualTolerance && (best == none || gain*gain > bestScore*e.devex[v]) {
			best, bestScore = v, gain*gain/e.devex[v]
		}
	}
	e.ops += int64(2 * len(e.working))
	return best
}

func (e *Engine) primalStep(entering int32) (status linear.Status, stop bool) {
	e.computeColumn(entering)
	sign := -math.Copysign(1, e.reduced[entering])
	p, step := e.primalRatioTest(sign)
	if width := e.upper[entering] - e.lower[entering]; width <= step {
		if math.IsInf(width, 1) {
			e.factorised = e.factors.Updates == 0
			return linear.Unbounded, e.factorised
		}
		e.move(entering, sign*width)
		e.atUpper[entering] = sign > 0
		e.place(entering)
		e.iterations++
		return status, false
	}
	e.weight[p] = e.computeRho(p)
	if !e.agrees(linear.Dot(e.columns[entering], e.rho), e.column[p]) {
		return linear.Failed, e.factors.Updates == 0
	}
	e.computeRow()
	e.updateDevex(p, entering)
	toUpper := sign*e.column[p] < 0
	// A variable already beyond its bound leaves where it is: no step goes back.
	if leaving := e.basic[p]; toUpper && e.value[p] > e.upper[leaving] || !toUpper && e.value[p] < e.lower[leaving] {
		e.shiftBound(p, toUpper)
	}
	e.exchange(p, entering, toUpper)
	return status, false
}

// shiftBound moves a bound of a basic variable to its value.
func (e *Engine) shiftBound(p int, upper bool) {
	v := e.basic[p]
	fixed := e.lower[v] == e.upper[v]
	if upper || fixed {
		e.upper[v] = e.value[p]
	}
	if !upper || fixed {
		e.lower[v] = e.value[p]
	}
	e.boundsShifted = true
}

// primalRatioTest is Harris' test: of the variables that block about first, it
// returns the position with the largest pivot, and the step.
func (e *Engine) primalRatioTest(sign float64) (position int, step float64) {
	points, limit := e.ratios[:0], math.Inf(1)
	for p, entry := range e.column {
		rate := math.Abs(entry)
		if rate <= 1e-9 {
			continue
		}
		slack := e.value[p] - e.basicLower[p]
		if sign*entry < 0 {
			slack = e.basicUpper[p] - e.value[p]
		}
		if slack = max(slack, 0); slack < limit*rate {
			points = append(points, breakpoint{int32(p), slack, rate})
			limit = min(limit, (slack+primalTolerance)/rate)
		}
	}
	e.ratios = points
	position, step = none, math.Inf(1)
	largest := 0.0
	for _, b := range points {
		if b.slack/b.rate <= limit && b.rate > largest {
			position, step, largest = int(b.variable), b.slack/b.rate, b.rate
		}
	}
	e.ops += int64(3 * len(e.column))
	return position, step
}

func (e *Engine) updateDevex(p int, entering int32) {
	weight := e.devex[entering] / (e.column[p] * e.column[p])
	for _, entry := range e.row {
		if w := entry.Value * entry.Value * weight; w > e.devex[entry.Index] {
			e.devex[entry.Index] = w
		}
	}
	e.devex[e.basic[p]] = max(1, weight)
	if weight > 1e6 {
		e.resetDevex()
	}
}

// perturbBounds gives room to the basic variables that sit on a bound.
func (e *Engine) perturbBounds() {
	for p, v := range e.basic {
		if e.lower[v] == e.upper[v] {
			continue // it will leave for good
		}
		room := e.perturbation * (1 + math.Abs(e.value[p])) * (1 + e.random.Float64())
		e.lower[v], e.upper[v] = min(e.lower[v], e.value[p]-room), max(e.upper[v], e.value[p]+room)
		e.basicLower[p], e.basicUpper[p] = e.lower[v], e.upper[v]
	}
	e.boundsShifted = true
}
