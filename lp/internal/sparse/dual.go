package sparse

import (
	"context"
	"math"

	"github.com/taktfleet/taktfleet/lp/internal/linear"
)

// stallLimit is how many steps of length zero are borne before perturbing.
const stallLimit = 8

// dual runs the dual simplex until the basis is primal feasible, which it
// reports as Optimal.
func (e *Engine) dual(ctx context.Context) linear.Status {
	e.restoreDualFeasibility()
	stalls := 0
	for range e.patience() {
		if status, stop := e.interrupted(ctx); stop {
			return status
		}
		if e.worn() {
			if !e.refresh(ctx) {
				return linear.Stopped
			}
			e.restoreDualFeasibility()
		}
		p := e.chooseLeaving()
		if p == none {
			return linear.Optimal
		}
		if e.passedCutoff() {
			return linear.CutOff
		}
		before := e.objective
		if status, stop := e.dualStep(p); stop {
			return status
		}
		if e.objective-before <= 1e-12*math.Abs(before) {
			if stalls++; stalls%(500+len(e.basic)) == stallLimit {
				e.perturbCosts()
			}
		}
	}
	return linear.Failed
}

// chooseLeaving returns the position with the steepest edge, or none.
func (e *Engine) chooseLeaving() int {
	best, bestScore := none, 0.0
	for p, value := range e.value {
		excess := e.basicLower[p] - value
		if excess <= primalTolerance {
			if excess = value - e.basicUpper[p]; excess <= primalTolerance {
				continue
			}
		}
		if excess*excess > bestScore*e.weight[p] {
			best, bestScore = p, excess*excess/e.weight[p]
		}
	}
	return best
}

// dualStep tries to take the variable at position p out of the basis.
func (e *Engine) dualStep(p int) (status linear.Status, stop bool) {
	estimate := e.weight[p]
	if e.weight[p] = e.computeRho(p); estimate < e.weight[p]/4 {
		return status, false // it only looked steep
	}
	sign, excess := 1.0, e.value[p]-e.basicUpper[p]
	if excess < 0 {
		sign, excess = -1, e.basicLower[p]-e.value[p]
	}
	e.computeRow()
	chosen, flips := e.dualRatioTest(sign, excess, pivotTolerance)
	if chosen.variable == none {
		if e.ops += int64(8 * len(e.x)); e.admitBlocking(sign) {
			return status, false
		}
		if e.program.Refutes(e.unscaled(e.rho, sign)) {
			return linear.Infeasible, true
		}
		if e.factors.Updates > 0 {
			e.factorised = false
			return status, false
		}
		if chosen, flips = e.dualRatioTest(sign, excess, 1e-10); chosen.variable == none {
			return linear.Failed, true
		}
	}
	entering := chosen.variable
	e.computeColumn(entering)
	if !e.agrees(linear.Dot(e.columns[entering], e.rho), e.column[p]) {
		return linear.Failed, e.factors.Updates == 0
	}
	if chosen.slack < 0 {
		e.shiftCost(entering, -e.reduced[entering])
	}
	e.flip(flips)
	e.exchange(p, entering, sign > 0)
	return status, false
}

// flip sends variables to their other bounds.
func (e *Engine) flip(flips []breakpoint) {
	if len(flips) == 0 {
		return
	}
	clear(e.scratch)
	for _, b := range flips {
		v, from := b.variable, e.x[b.variable]
		e.atUpper[v] = !e.atUpper[v]
		e.place(v)
		linear.AddScaled(e.scratch, e.x[v]-from, e.columns[v])
		e.objective += (e.x[v] - from) * e.reduced[v]
	}
	e.factors.Solve(e.scratch)
	for p, change := range e.scratch {
		e.value[p] -= change
	}
	e.ops += int64(20*len(flips) + len(e.value))
}

// gain returns how fast the objective falls as a variable leaves its place.
func (e *Engine) gain(v int32) float64 {
	if e.direction[v] == anyWay {
		return math.Abs(e.reduced[v])
	}
	return -float64(e.direction[v]) * e.reduced[v]
}

// restoreDualFeasibility flips the variables that can be, and shifts the cost
// of the others.
func (e *Engine) restoreDualFeasibility() {
	flips := e.ratios[:0]
	for _, v := range e.working {
		switch {
		case e.gain(v) <= e.dualTolerance:
		case e.upper[v]-e.lower[v] < 1e7:
			flips = append(flips, breakpoint{variable: v})
		default:
			e.shiftCost(v, -e.reduced[v])
			e.perturbCost(v)
		}
	}
	e.flip(flips)
	e.ratios = flips
}

func (e *Engine) shiftCost(v int32, by float64) {
	e.cost[v] += by
	e.reduced[v] += by
	e.objective += by * e.x[v]
	e.costsShifted = true
}

// perturbCosts breaks the ties among reduced costs.
func (e *Engine) perturbCosts() {
	for _, v := range e.working {
		e.perturbCost(v)
	}
	e.ops += int64(8 * len(e.working))
}

func (e *Engine) perturbCost(v int32) {
	if direction := e.direction[v]; direction == upward || direction == downward {
		size := e.perturbation * (1e8*e.dualTolerance + math.Abs(e.trueCost[v]))
		e.shiftCost(v, float64(direction)*size*(1+e.random.Float64()))
	}
}

// passedCutoff reports whether the duals prove the cutoff for the true costs
// and all columns.
func (e *Engine) passedCutoff() bool {
	if e.objective < e.limits.Cutoff || e.iterations < e.nextCutoffCheck {
		return false
	}
	e.nextCutoffCheck = e.iterations + 5 + e.iterations/2
	e.computeDuals()
	e.ops += int64(8 * len(e.x))
	bound := e.program.DualBound(e.unscaled(e.duals, 1))
	if bound >= e.limits.Cutoff {
		e.objective = bound
	}
	return bound >= e.limits.Cutoff
}
