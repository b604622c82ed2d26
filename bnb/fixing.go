package bnb

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
)

// fixByReducedCost keeps integer columns from moving so far off their bounds
// that the relaxation would reach the cutoff.
func (t *tree) fixByReducedCost(solution lp.Solution, cutoff float64) {
	room := cutoff - solution.Objective + 1e-6
	if math.IsInf(room, 0) || solution.Duals == nil {
		return
	}
	d := t.domain
	for j, x := range solution.X {
		if !d.integer[j] || d.fixed(j) {
			continue
		}
		reduced := t.part.Columns[j].Cost
		for _, e := range d.columns[j] {
			reduced -= e.value * solution.Duals[e.row]
		}
		t.work += int64(1 + len(d.columns[j])/4)
		switch {
		case reduced > 1e-5:
			d.restrict(limit{j, math.Inf(-1), math.Floor(x + room/reduced + integerTolerance)})
		case reduced < -1e-5:
			d.restrict(limit{j, math.Ceil(x + room/reduced - integerTolerance), math.Inf(1)})
		}
	}
}

// returnToRoot undoes all decisions, and fixes for good what a better solution
// allows. It reports whether any solution can be left.
func (t *tree) returnToRoot() bool {
	d := t.domain
	d.undo(0)
	if t.ceiling < t.rootCeiling && t.root.Status == lp.Optimal {
		t.rootCeiling = t.ceiling
		t.fixByReducedCost(t.root, t.cutoff())
		t.work += d.propagate()
		t.fixedAtRoot = 0
		for j := range d.lower {
			if d.integer[j] && d.fixed(j) {
				t.fixedAtRoot++
			}
		}
		d.trail = d.trail[:0]
	}
	return !d.empty
}

// mostlyFixed reports whether starting again without the fixed columns will pay.
func (t *tree) mostlyFixed() bool {
	return t.fixedAtRoot > 20+len(t.part.Columns)/2
}

func (d *domain) narrowedInteger() bool {
	return slices.ContainsFunc(d.trail, func(l limit) bool { return d.integer[l.column] })
}
