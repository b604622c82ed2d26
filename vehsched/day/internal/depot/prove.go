package depot

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/bnb"
	"github.com/taktfleet/taktfleet/lp"
)

// Proof claims that no block collects more weight than Unit plus the Prices of the
// capacities that it counts in. So every plan needs Bound vehicles.
type Proof struct {
	Weights []int64 // by job
	Prices  []int64 // by capacity
	Unit    int64
	Bound   int
}

// Shortfall says that every way to run all jobs breaks some of these capacities, by at least so many vehicles in all.
type Shortfall struct {
	Capacities []int
	Vehicles   int
}

// prove seeks weights that bound the fleet. While there is no valid plan, it first seeks some that rule out all.
func prove(w *worker) {
	p := w.known.Problem
	if !w.known.best.Valid() && len(p.Capacities) > 0 {
		seekWeights(w, p.shortfallGoal(), func() bool { return !w.known.best.Valid() })
	}
	if w.known.shortfall.Vehicles == 0 && !p.OnlySeconds {
		seekWeights(w, p.fleetGoal(w.known.fleetBound), w.known.wantsProof)
	}
	w.known.proving = w.cancelled()
}

// seekWeights cools a goal and tries its prices as a proof. Under limits it looks more closely than a
// dive does, and cools on into the blur, where the mean of several steps is nearer the truth than the last.
func seekWeights(w *worker, g goal, wanted func() bool) {
	const (
		warmest, coldest       = 8e-3, 2e-5
		cores, sharp, mostBlur = 8, 0.3, 0.9
		fineUnit               = 1e6
		// Under limits, a search for the heaviest block may keep a label for each sum of weights.
		coarseUnit = 720
		steps      = 30_000_000
	)
	p := w.known.Problem
	unit := fineUnit
	if p.limited() {
		unit = coarseUnit
	}
	r := heated(p, g, p.grain().finer(), w)
	networks := newNetworks(p)
	for ; r.temperature > coldest && wanted() && !w.pause(); r.cool() {
		if !r.settle(cores) && r.step.blur > sharp && p.limited() {
			r.average(cores / 2)
		}
		// The prices' worth is about what they can prove.
		if r.temperature <= warmest && g.worth(r.prices)+0.5 > g.perKind[0]*float64(w.known.proof.Bound) {
			tryWeights(w, networks, rounded(r.jobs, unit), rounded(r.rows, unit), steps)
		}
		if r.temperature <= warmest/4 && r.step.blur > mostBlur && !math.IsInf(r.step.blur, 1) {
			return
		}
	}
}

// average takes so many more steps, and sets the prices to their mean.
func (r *relaxation) average(steps int) {
	mean := r.clone()
	for step := 0; step < steps && !r.worker.pause(); step++ {
		r.settleOnce()
		mean = mean.toward(r.prices, 1/float64(step+2))
	}
	r.prices = mean
}

func rounded(values []float64, unit float64) []int64 {
	whole := make([]int64, len(values))
	for i, value := range values {
		whole[i] = int64(math.Round(max(value, -1000) * unit))
	}
	return whole
}

// tryWeights keeps what some weights and prices prove. Any will do: the unit is
// set from the heaviest block of each kind, or from more where that is not known exactly.
func tryWeights(w *worker, networks []*network, weights, rowPrices []int64, steps int) {
	p := w.known.Problem
	floats, total := make([]float64, len(weights)), int64(0)
	for job, weight := range weights {
		floats[job] = float64(weight)
		total += weight
	}
	heaviest := heaviestBlocks(networks, weighing{jobs: floats}, steps, w)
	proof, worth := Proof{Weights: weights, Prices: rowPrices, Unit: 1}, total
	for kind, most := range heaviest {
		unit := int64(max(most, 0))
		for i, capacity := range p.Capacities {
			if capacity.Kinds[kind] {
				unit -= rowPrices[i]
			}
		}
		proof.Unit = max(proof.Unit, unit)
	}
	for i, capacity := range p.Capacities {
		worth -= rowPrices[i] * int64(capacity.Count)
	}
	proof.Bound = int((max(worth, 0) + proof.Unit - 1) / proof.Unit)
	w.known.prove(proof)
	if !w.known.best.Valid() {
		shortfall := p.shortfall(heaviest, float64(total), w)
		if shortfall.Vehicles > w.known.shortfall.Vehicles {
			w.known.shortfall = shortfall
		}
	}
}

// shortfall finds by how much the capacities must be broken for blocks to collect a total
// weight, if those of each kind collect at most so much. It names no capacity that this can do without.
func (p *Problem) shortfall(heaviest []float64, total float64, w *worker) Shortfall {
	const mostWork = 1_000_000
	least := func(capacities []int) int {
		var problem lp.Problem
		// Weights are whole, so half of 1 covers any error of rounding.
		collect := lp.Row{Lower: total - 0.5, Upper: math.Inf(1)}
		for kind, most := range heaviest {
			problem.Columns = append(problem.Columns, lp.Column{Upper: float64(len(p.Jobs)), Integer: true})
			collect.Terms = append(collect.Terms, lp.Term{Column: kind, Value: max(most, 0)})
		}
		problem.Rows = append(problem.Rows, collect)
		for _, i := range capacities {
			row := lp.Row{Lower: math.Inf(-1), Upper: float64(p.Capacities[i].Count), Terms: []lp.Term{{Column: len(problem.Columns), Value: -1}}}
			for kind, counts := range p.Capacities[i].Kinds {
				if counts {
					row.Terms = append(row.Terms, lp.Term{Column: kind, Value: 1})
				}
			}
			problem.Columns = append(problem.Columns, lp.Column{Cost: 1, Upper: math.Inf(1), Integer: true})
			problem.Rows = append(problem.Rows, row)
		}
		result, err := bnb.Solve(w.Context(), &problem, bnb.Options{WorkLimit: mostWork})
		w.Work += result.Work
		if err != nil || math.IsInf(result.Bound, 0) {
			return 0
		}
		return wholeBound(result.Bound)
	}
	var s Shortfall
	for i := range p.Capacities {
		s.Capacities = append(s.Capacities, i)
	}
	s.Vehicles = least(s.Capacities)
	for i := len(s.Capacities) - 1; i >= 0 && s.Vehicles > 0; i-- {
		fewer := slices.Delete(slices.Clone(s.Capacities), i, i+1)
		if least(fewer) >= s.Vehicles {
			s.Capacities = fewer
		}
	}
	return s
}

// wholeBound rounds up a finite bound on a whole number, past any error of floating point.
func wholeBound(bound float64) int { return int(math.Ceil(bound - 1e-6 - 1e-9*math.Abs(bound))) }

// stranded returns one of some jobs that is in no block of any kind, or None.
func stranded(networks []*network, jobs []int32, w *worker) int32 {
	const labels, mostTried = 64, 20
	for _, job := range jobs[:min(len(jobs), mostTried)] {
		only := weighing{jobs: make([]float64, len(networks[0].Jobs))}
		only.jobs[job] = 1
		runs := false
		for kind, n := range networks {
			runs = runs || n.Jobs[job].Kinds[kind] && n.heaviest(kind, only, labels, w) > 0
		}
		if !runs {
			return job
		}
	}
	return None
}
