package shift

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/flow"
	"github.com/taktfleet/taktfleet/vehsched/internal/rounds"
)

// randomProblem has five routes of one way each, between two places, with some listed turns.
func randomProblem(r *rand.Rand) *Problem {
	const routes, jobs = 5, 16
	p := &Problem{Routes: routes, MaxChanged: routes, Network: &flow.Network{
		Zones: []flow.Zone{{First: 0, End: 1}, {First: 1, End: 2}}, Empty: func(int32, int32) int32 { return 0 },
	}}
	for route := range routes {
		p.Ways = append(p.Ways, Way{Route: route, Least: -1, Most: 1})
	}
	for range jobs {
		leaves, way := minute*r.IntN(9), r.Int32N(routes)
		p.Jobs = append(p.Jobs, flow.Job{From: r.Int32N(2), To: r.Int32N(2), Leaves: leaves, Ready: leaves + minute*(3+r.IntN(2)), After: flow.None})
		p.FirstWay = append(p.FirstWay, way)
	}
	p.LastWay = p.FirstWay
	for range r.IntN(3) * jobs {
		turn := flow.Turn{From: r.Int32N(jobs), To: r.Int32N(jobs), Least: -minute * (1 + r.IntN(2)), Most: flow.Never}
		if r.IntN(2) == 0 {
			turn.Most = turn.Least
		}
		if p.Jobs[turn.From].To == p.Jobs[turn.To].From {
			p.Turns = append(p.Turns, turn)
		}
	}
	p.Ranges = []Range{{From: 0, To: 1, Least: -r.IntN(2)}}
	p.Gaps = []Gap{{From: 2, To: 3, Minutes: 1}}
	return p
}

// everyStep returns all shifts that are allowed, each with a fleet that was counted anew.
func everyStep(t *testing.T, p *Problem) (steps []Step) {
	t.Helper()
	for code := range 3 * 3 * 3 * 3 * 3 {
		var s Step
		for ; len(s.Shifts) < len(p.Ways); code /= 3 {
			s.Shifts = append(s.Shifts, code%3-1)
			s.Changed += abs(code%3 - 1)
		}
		s.Minutes = s.Changed
		n := *p.Network
		n.Jobs = slices.Clone(n.Jobs)
		for job, way := range p.FirstWay {
			n.Jobs[job].Leaves += minute * s.Shifts[way]
			n.Jobs[job].Ready += minute * s.Shifts[way]
		}
		m, err := flow.NewMatching(t.Context(), &n)
		if err != nil {
			t.Fatal(err)
		}
		s.Vehicles = m.Vehicles
		if p.allows(s.Shifts) {
			steps = append(steps, s)
		}
	}
	return steps
}

func expectTrue(t *testing.T, seed uint64, known *knowledge, all []Step) {
	t.Helper()
	for _, s := range all {
		if s.Vehicles < known.Bound || s.Changed < known.Needs(s.Vehicles) {
			t.Fatalf("seed %d: %+v beats the bound of %d, or the %d routes that its fleet is said to need", seed, s, known.Bound, known.Needs(s.Vehicles))
		}
	}
	for _, claimed := range known.result().Steps {
		if !slices.ContainsFunc(all, func(s Step) bool { return s.size() == claimed.size() && slices.Equal(s.Shifts, claimed.Shifts) }) {
			t.Fatalf("seed %d: %+v is no step", seed, claimed)
		}
	}
}

// The provers start from the worst step of each fleet, and run out of work again and again.
func TestWhatAStarvedProverClaimsIsTrue(t *testing.T) {
	improved := 0
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 1))
		p := randomProblem(r)
		all := everyStep(t, p)
		l, err := newLayout(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		for _, prover := range []rounds.Task[*knowledge]{newFleetProver(l), newStepProver(l), newBlender(l), newRepairer(l, seed)} {
			known := newKnowledge(l, Limits{})
			for _, s := range all {
				if s.Changed == p.Routes && s.Vehicles < l.unshifted.Vehicles {
					known.Add(s)
				}
			}
			known.stalled = true
			first := known.best().size()
			for work := int64(1); prover.Share(known) > 0 && work < 200_000; work += 1 + work/4 {
				prover.Run(t.Context(), known, work)
				expectTrue(t, seed, known, all)
			}
			if known.best().size() != first {
				improved++
			}
		}
	}
	if improved < 40 {
		t.Errorf("the provers bettered only %d starts", improved)
	}
}

func TestASearchEndsWithEveryStepProvenOrStopsWithNoFalseClaim(t *testing.T) {
	for seed := range uint64(60) {
		p := randomProblem(rand.New(rand.NewPCG(seed, 2)))
		all := everyStep(t, p)
		for _, work := range []int64{1, 3000, 30_000, 0} {
			result, err := Search(t.Context(), p, Limits{Work: work, Threads: 2, Seed: seed})
			if err != nil {
				t.Fatal(err)
			}
			for _, step := range result.Steps {
				beaten := slices.ContainsFunc(all, func(s Step) bool { return s.Vehicles <= step.Vehicles && s.Changed < step.Changed })
				if step.Proven && beaten || work == 0 && !step.Proven {
					t.Fatalf("seed %d, work %d: %+v", seed, work, step)
				}
			}
			fewest := slices.MinFunc(all, func(a, b Step) int { return a.Vehicles - b.Vehicles }).Vehicles
			if result.LowerBound > fewest || work == 0 && result.LowerBound < result.Steps[len(result.Steps)-1].Vehicles {
				t.Fatalf("seed %d, work %d: the bound is %d, and the fewest %d", seed, work, result.LowerBound, fewest)
			}
		}
	}
}

func TestAMeanOfCutsIsABoundHoweverFewOrManyItHas(t *testing.T) {
	raised := 0
	for seed := range uint64(40) {
		p := randomProblem(rand.New(rand.NewPCG(seed, 3)))
		p.Turns = nil
		fewest := slices.MinFunc(everyStep(t, p), func(a, b Step) int { return a.Vehicles - b.Vehicles }).Vehicles
		l, err := newLayout(t.Context(), p)
		if err != nil || len(l.parts) != 1 {
			t.Fatalf("seed %d: %v", seed, err)
		}
		b, err := l.newBlend(t.Context(), l.parts[0], l.leastVehicles())
		bound := 0
		for cuts := 0; cuts < 20 && err == nil; cuts++ {
			bound = max(bound, b.addCut())
			err = b.respread(t.Context())
		}
		if err != nil || bound > fewest {
			t.Fatalf("seed %d: the bound is %d, and the fewest %d (%v)", seed, bound, fewest, err)
		}
		if bound > l.leastVehicles() {
			raised++
		}
	}
	if raised < 10 {
		t.Errorf("only %d bounds rose", raised)
	}
}
