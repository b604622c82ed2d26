package depot

import (
	"math"
	"slices"
)

// prices are the multipliers of a goal's constraints.
type prices struct{ jobs, rows []float64 }

func (p prices) clone() prices { return prices{slices.Clone(p.jobs), slices.Clone(p.rows)} }

// toward returns the prices a part of the way to others.
func (p prices) toward(other prices, part float64) prices {
	between := p.clone()
	for job, weight := range other.jobs {
		between.jobs[job] += part * (weight - p.jobs[job])
	}
	for i, price := range other.rows {
		between.rows[i] += part * (price - p.rows[i])
	}
	return between
}

func (p prices) less(other prices) prices {
	rest := p.clone()
	for job, weight := range other.jobs {
		rest.jobs[job] -= weight
	}
	for i, price := range other.rows {
		rest.rows[i] -= price
	}
	return rest
}

// largest returns the size of the largest weight.
func (p prices) largest() float64 { return max(slices.Max(p.jobs), -slices.Min(p.jobs)) }

// distance returns by how much a weight differs on average.
func (p prices) distance(other prices) float64 {
	sum := 0.0
	for job, weight := range p.jobs {
		sum += math.Abs(weight - other.jobs[job])
	}
	return sum / float64(len(p.jobs))
}

// part returns the prices for some of the jobs.
func (p prices) part(jobs []int32) prices {
	weights := make([]float64, len(jobs))
	for i, job := range jobs {
		weights[i] = p.jobs[job]
	}
	return prices{weights, p.rows}
}
