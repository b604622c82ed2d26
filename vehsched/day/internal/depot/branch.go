package depot

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/bnb"
	"github.com/taktfleet/taktfleet/lp"
)

// aim is one of the fields of a Score, as a number to be made small.
type aim int

const (
	missingAim aim = iota
	overAim
	vehiclesAim
	costAim
	keptAim
	secondsAim
	aims
)

// program is the integer program of an unfolding. Its columns are the stretches,
// then one for each job that is left out, then one for the excess of each capacity.
type program struct {
	*unfolding
	lp.Problem
	costs [aims][]float64
}

func (p *Problem) values(s Score) [aims]float64 {
	return [aims]float64{float64(s.Missing), float64(s.Over), float64(s.Vehicles), s.Cost / p.costStep(), float64(-s.Kept), float64(s.Seconds)}
}

func (p *Problem) newProgram(u *unfolding) *program {
	m := &program{unfolding: u}
	addColumn := func(upper int, costs [aims]float64) lp.Term {
		m.Columns = append(m.Columns, lp.Column{Upper: float64(upper), Integer: true})
		for a, cost := range costs {
			m.costs[a] = append(m.costs[a], cost)
		}
		return lp.Term{Column: len(m.Columns) - 1, Value: 1}
	}
	jobs, states, capacities := make([]lp.Row, len(p.Jobs)), make([]lp.Row, len(u.in)), make([]lp.Row, len(p.Capacities))
	for _, s := range u.stretches {
		score, upper := Score{Kept: s.kept, Seconds: s.seconds}, len(p.Jobs)
		if s.from == None {
			score.Vehicles = 1
			score.Cost = p.Kinds[s.kind].Cost
		}
		if len(s.jobs) > 0 {
			upper = 1
		}
		term := addColumn(upper, p.values(score))
		for _, job := range s.jobs {
			jobs[job].Terms = append(jobs[job].Terms, term)
		}
		for i, capacity := range p.Capacities {
			if s.from == None && capacity.Kinds[s.kind] {
				capacities[i].Terms = append(capacities[i].Terms, term)
			}
		}
		if s.to != None {
			states[s.to].Terms = append(states[s.to].Terms, term)
		}
		if s.from != None {
			states[s.from].Terms = append(states[s.from].Terms, lp.Term{Column: term.Column, Value: -1})
		}
	}
	for job, row := range jobs {
		jobs[job] = lp.Row{Lower: 1, Upper: 1, Terms: append(row.Terms, addColumn(1, p.values(Score{Missing: 1})))}
	}
	for i, row := range capacities {
		excess := lp.Term{Column: addColumn(len(p.Jobs), p.values(Score{Over: 1})).Column, Value: -1}
		capacities[i] = lp.Row{Lower: math.Inf(-1), Upper: float64(p.Capacities[i].Count), Terms: append(row.Terms, excess)}
	}
	m.Rows = slices.Concat(jobs, slices.DeleteFunc(states, func(row lp.Row) bool { return len(row.Terms) == 0 }), capacities)
	return m
}

// lower seeks a solution that is below a value in one aim, and no higher in those before. With tie it is as high in those.
func (m *program) lower(p *Problem, target aim, values [aims]float64, tie bool, work int64, w *worker) (bnb.Result, []Block) {
	const slip = 1e-7
	problem := lp.Problem{Columns: slices.Clone(m.Columns), Rows: slices.Clip(m.Rows)}
	for a := range target {
		row := lp.Row{Lower: math.Inf(-1), Upper: values[a]}
		if a == costAim {
			row.Upper += slip * (1 + values[a])
		}
		if tie && a != costAim {
			row.Lower = values[a]
		}
		for column, cost := range m.costs[a] {
			if cost != 0 {
				row.Terms = append(row.Terms, lp.Term{Column: column, Value: cost})
			}
		}
		if len(row.Terms) > 0 && (a <= overAim || !p.OnlySeconds) {
			problem.Rows = append(problem.Rows, row)
		}
	}
	for column, cost := range m.costs[target] {
		problem.Columns[column].Cost = cost
	}
	start := w.Work
	result, err := bnb.Solve(w.Context(), &problem, bnb.Options{Cutoff: &values[target], WorkLimit: work, Interrupt: func(spent int64) bool {
		w.Work = start + spent
		return w.pause()
	}})
	if err != nil {
		return bnb.Result{Status: bnb.Unknown, Bound: math.Inf(-1)}, nil
	}
	w.Work = start + result.Work
	if result.X == nil {
		return result, nil
	}
	return result, m.blocks(p, result.X)
}

func closed(result bnb.Result) bool {
	return result.Status == bnb.Optimal || result.Status == bnb.Infeasible
}

// branch solves a small day exactly. On a larger one it seeks less empty running among the blocks that a guide's prices leave.
func branch(w *worker) {
	const smallJobs, smallArcs = 150, 200_000
	p := w.known.Problem
	if len(p.Jobs) > mostBranched {
		w.known.branching = false
		return
	}
	networks := newNetworks(p)
	if len(p.Jobs) <= smallJobs {
		all := sieve{weighing: weighing{jobs: make([]float64, len(p.Jobs))}, least: make([]float64, len(p.Kinds))}
		all.behind, _ = prospects(networks, all.weighing, w)
		u := unfold(networks, all, smallArcs, w)
		if u != nil {
			branchOnAims(w, p.newProgram(u))
			return
		}
	}
	w.known.branching = false
	if !p.limited() {
		branchOnTies(w, networks)
	}
}

// branchOnAims proves one aim after the other, on a program that has every block.
func branchOnAims(w *worker, m *program) {
	p := w.known.Problem
	work := int64(firstBranching)
	for target := missingAim; target < aims && !w.pause(); {
		known := w.known
		values := p.values(known.best)
		if target > overAim && !known.best.Valid() {
			break
		}
		settled := target < keptAim && values[target] == 0 || p.OnlySeconds && target > overAim && target < secondsAim ||
			target == vehiclesAim && known.best.Vehicles <= max(known.fleetBound, p.Enough)
		if settled {
			target++
			continue
		}
		result, blocks := m.lower(p, target, values, false, work, w)
		w.known.offer(blocks)
		bound := min(result.Bound, values[target])
		switch {
		case math.IsInf(bound, 0):
		case target == vehiclesAim:
			w.known.fleetBound = max(w.known.fleetBound, wholeBound(bound))
		case target == secondsAim:
			w.known.boundTies(known.best, wholeBound(bound))
		}
		// The aim is settled only if the best plan has reached its bound.
		if closed(result) && p.values(w.known.best)[target] <= bound+1e-6*(1+math.Abs(bound)) || target == vehiclesAim && closed(result) && bound <= float64(p.Enough) {
			target++
		} else {
			work *= 4
		}
	}
	w.known.complete = !w.cancelled()
}

const (
	// mostBranched is the jobs up to which integer programs are tried.
	mostBranched   = 2500
	firstBranching = 20_000_000
)

func (k *knowledge) boundTies(with Score, seconds int) {
	with.Seconds = seconds
	if k.ties(with) && (!k.tie.known || !k.ties(k.tie.Score) || seconds > k.tie.Seconds) {
		k.tie = tieBound{with, true}
	}
}

// branchOnTies searches ever more of the blocks with a low reduced cost. A better plan has
// no block whose reduced cost exceeds the least by more than the gap, so once all
// others are in the program, its bound holds.
func branchOnTies(w *worker, networks []*network) {
	const firstArcsPerJob, growth = 6, 1.4
	p := w.known.Problem
	arcs, work := float64(firstArcsPerJob*len(p.Jobs)), int64(firstBranching)*4
	ready := func(k *knowledge) bool {
		return len(k.guides) > 0 && k.binds(k.guides[len(k.guides)-1]) && k.secondsBound() < k.best.Seconds
	}
	for !w.waitFor(ready) {
		known := w.known
		g := known.guides[len(known.guides)-1]
		best, gap := known.best, known.gap(g)
		leastReduced := g.leastReduced
		if p.OnlySeconds {
			leastReduced = min(leastReduced, 0)
		}
		u, share := unfoldCheapest(networks, g.goal, g.proven, leastReduced, gap, int(arcs), w)
		if u != nil {
			m := p.newProgram(u)
			result, blocks := m.lower(p, secondsAim, p.values(best), true, work, w)
			w.known.offer(blocks)
			if share == 1 && result.Bound > 0 {
				w.known.boundTies(best, wholeBound(min(result.Bound, float64(best.Seconds))))
			}
			if !closed(result) {
				work *= 2
				continue
			}
		}
		arcs *= growth
		w.pause()
	}
}
