package exact_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/pesp/exact"
)

type activity struct{ from, to, lower, upper, weight, option int }

// puzzle is a small network in which activities with an option hold only if it is chosen.
type puzzle struct {
	period, events, options int
	activities              []activity
}

func randomPuzzle(rng *rand.Rand) puzzle {
	p := puzzle{period: 3 + rng.IntN(4), events: 2 + rng.IntN(4), options: 1 + rng.IntN(3)}
	for range 2 + rng.IntN(10) {
		a := activity{from: rng.IntN(p.events), to: rng.IntN(p.events), lower: rng.IntN(2 * p.period), option: -1}
		a.upper = a.lower + max(rng.IntN(p.period), rng.IntN(p.period))
		if rng.IntN(3) == 0 {
			a.option = rng.IntN(p.options)
		} else {
			a.weight = rng.IntN(4)
		}
		p.activities = append(p.activities, a)
	}
	return p
}

// cost returns the weighted slack, or -1 if the times break an activity.
func (p puzzle) cost(times []int, holds func(option int) bool) int {
	total := 0
	for _, a := range p.activities {
		slack := ((times[a.to]-times[a.from]-a.lower)%p.period + p.period) % p.period
		if slack > a.upper-a.lower && (a.option < 0 || holds(a.option)) {
			return -1
		}
		total += slack * a.weight
	}
	return total
}

func (p puzzle) bruteForce(holds func(option int) bool) int {
	best, times := -1, make([]int, p.events)
	for times[0] == 0 {
		if cost := p.cost(times, holds); cost >= 0 && (best < 0 || cost < best) {
			best = cost
		}
		for i := p.events - 1; i >= 0; i-- {
			if times[i] = (times[i] + 1) % p.period; times[i] > 0 {
				break
			}
		}
	}
	return best
}

func (p puzzle) build() (*exact.Solver, []exact.Lit) {
	s := exact.New()
	for range p.events {
		t := s.NewTime(0)
		s.Require(exact.Always, exact.Gap{From: 0, To: t})
		s.Require(exact.Always, exact.Gap{From: t, To: 0, Min: 1 - p.period})
	}
	options := make([]exact.Lit, p.options)
	for i := range options {
		options[i] = s.NewLit()
	}
	for _, a := range p.activities {
		from, to := exact.Time(a.from), exact.Time(a.to)
		if a.option >= 0 {
			s.Window(options[a.option], p.period, []exact.Gap{{From: from, To: to, Min: a.lower}}, []exact.Gap{{From: to, To: from, Min: -a.upper}})
			continue
		}
		end := s.NewTime(0)
		s.Charge(exact.Gap{From: from, To: end, Min: a.lower}, a.weight)
		s.Require(exact.Always, exact.Gap{From: end, To: from, Min: -a.upper})
		s.Window(exact.Always, p.period, []exact.Gap{{From: end, To: to, Min: 0}}, []exact.Gap{{From: to, To: end, Min: 0}})
	}
	return s, options
}

func TestLeastCostMatchesBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 3000 {
		p := randomPuzzle(rng)
		want := -1
		for chosen := range p.options {
			if cost := p.bruteForce(func(o int) bool { return o == chosen }); cost >= 0 && (want < 0 || cost < want) {
				want = cost
			}
		}
		s, options := p.build()
		s.Choose(options...)
		got := -1
		// A tiny work limit makes the search stop and resume at every point.
		for status := exact.Stopped; status != exact.Infeasible; status = s.Solve(t.Context(), 20) {
			if status != exact.Feasible {
				continue
			}
			times := make([]int, p.events)
			for i := range times {
				times[i] = s.Value(exact.Time(i))
			}
			if got = p.cost(times, func(o int) bool { return s.Holds(options[o]) }); got != s.Cost() {
				t.Fatalf("round %d: the solution costs %d, and the solver says %d", round, got, s.Cost())
			}
			s.Limit(got - 1)
		}
		if got != want {
			t.Fatalf("round %d: got %d, want %d for %+v", round, got, want, p)
		}
	}
}

func TestCoreIsInfeasibleOnItsOwn(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for round := range 2000 {
		p := randomPuzzle(rng)
		s, options := p.build()
		feasible := s.Solve(t.Context(), 0, options...) == exact.Feasible
		if want := p.bruteForce(func(int) bool { return true }) >= 0; feasible != want {
			t.Fatalf("round %d: feasible is %v, want %v", round, feasible, want)
		}
		if core := s.Core(); !feasible && p.bruteForce(func(o int) bool { return slices.Contains(core, options[o]) }) >= 0 {
			t.Fatalf("round %d: the core %v has a solution", round, core)
		}
	}
}

// pigeonholes asks for more events, a unit apart, than the period has room for.
func pigeonholes(period int) *exact.Solver {
	p := puzzle{period: period, events: period + 1, options: 1}
	for a := range p.events {
		for b := range a {
			p.activities = append(p.activities, activity{from: a, to: b, lower: 1, upper: period - 1})
		}
	}
	s, options := p.build()
	s.Choose(options...)
	return s
}

func TestLongProofSurvivesRestartsAndClauseDeletion(t *testing.T) {
	if status := pigeonholes(7).Solve(t.Context(), 0); status != exact.Infeasible {
		t.Errorf("eight events fit seven minutes: status %v", status)
	}
}

func TestCancelledSearchStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if status := pigeonholes(30).Solve(ctx, 0); status != exact.Stopped {
		t.Errorf("status %v, want Stopped", status)
	}
}

func TestForeignVariablesAreInvalid(t *testing.T) {
	for name, misuse := range map[string]func(*exact.Solver){
		"time":    func(s *exact.Solver) { s.Require(exact.Always, exact.Gap{From: 0, To: 9}) },
		"literal": func(s *exact.Solver) { s.Clause(99) },
		"period":  func(s *exact.Solver) { s.Window(exact.Always, 0, nil, nil) },
		"weight":  func(s *exact.Solver) { s.Charge(exact.Gap{}, -1) },
	} {
		s := exact.New()
		s.NewTime(0)
		misuse(s)
		if status := s.Solve(t.Context(), 0); status != exact.Invalid {
			t.Errorf("bad %s: status %v, want Invalid", name, status)
		}
	}
}
