package linear

import "math"

// noise is the share of a sum's terms below which the sum counts as zero.
const noise = 1e-9

// Objective returns the cost of x.
func (p *Program) Objective(x []float64) float64 {
	sum := 0.0
	for j, cost := range p.Cost {
		sum += cost * x[j]
	}
	return sum
}

// Crossed reports whether some lower bound lies above its upper bound.
func (p *Program) Crossed() bool {
	return crossed(p.Lower, p.Upper) || crossed(p.RowLower, p.RowUpper)
}

func crossed(lower, upper []float64) bool {
	for i := range lower {
		if lower[i] > upper[i] {
			return true
		}
	}
	return false
}

// Holds reports whether x keeps every bound and row, to a relative tolerance.
func (p *Program) Holds(x []float64, tolerance float64) bool {
	activity := make([]float64, len(p.RowLower))
	size := make([]float64, len(p.RowLower))
	for j, value := range x {
		if !within(value, p.Lower[j], p.Upper[j], tolerance*(1+math.Abs(value))) {
			return false
		}
		if value == 0 {
			continue
		}
		for _, e := range p.Columns[j] {
			activity[e.Index] += e.Value * value
			size[e.Index] += math.Abs(e.Value * value)
		}
	}
	for i, value := range activity {
		if !within(value, p.RowLower[i], p.RowUpper[i], tolerance*(1+size[i])) {
			return false
		}
	}
	return true
}

func within(value, lower, upper, margin float64) bool {
	return value >= lower-margin && value <= upper+margin
}

// DualBound returns the lower bound on the optimum that any row multipliers
// give, by weak duality. It may be minus infinity.
func (p *Program) DualBound(duals []float64) float64 {
	bound, _ := p.lagrangian(duals, 1)
	return bound
}

// Refutes reports whether the row multipliers prove that there is no solution,
// by Farkas' lemma.
func (p *Program) Refutes(ray []float64) bool {
	bound, size := p.lagrangian(ray, 0)
	return bound > 1e-11*size
}

// lagrangian minimises costWeight·Cost·x + y·(r − Ax) over the bounds of x and
// of the activities r. It also returns the total size of the terms.
func (p *Program) lagrangian(multipliers []float64, costWeight float64) (bound, size float64) {
	add := func(slope, lower, upper float64) {
		if term := slope * cheapest(slope, lower, upper); slope != 0 {
			bound += term
			size += math.Abs(term)
		}
	}
	y, largest := make([]float64, len(multipliers)), 0.0
	for i, value := range multipliers {
		if !math.IsInf(cheapest(value, p.RowLower[i], p.RowUpper[i]), 0) {
			y[i], largest = value, max(largest, math.Abs(value))
			add(value, p.RowLower[i], p.RowUpper[i])
		}
	}
	for j, column := range p.Columns {
		if p.Lower[j] == 0 && p.Upper[j] == 0 {
			continue
		}
		slope := costWeight*p.Cost[j] - Dot(column, y)
		if math.IsInf(cheapest(slope, p.Lower[j], p.Upper[j]), 0) && isNoise(slope, column, y, largest) {
			continue
		}
		add(slope, p.Lower[j], p.Upper[j])
	}
	return bound, size
}

func cheapest(slope, lower, upper float64) float64 {
	if slope > 0 {
		return lower
	}
	return upper
}

// isNoise reports whether rounding, in the sum or in y, explains a slope.
func isNoise(slope float64, column []Entry, y []float64, largest float64) bool {
	terms := 0.0
	for _, e := range column {
		terms += math.Abs(e.Value) * (math.Abs(y[e.Index]) + 1e-3*largest)
	}
	return math.Abs(slope) <= noise*terms
}
