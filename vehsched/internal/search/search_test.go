package search

import (
	"flag"
	"math/rand/v2"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

var samples = flag.Int("rounds", 60, "random line plans on which the tasks are compared")

// alone runs one task on a board that knows only a first timetable.
func alone(t *testing.T, p *problem, newTask func(hint []int) task) Result {
	t.Helper()
	b, hint := newBoard(p), Options{}.hint(p.net, nil)
	first := []task{&opener{hint: hint}}
	if p.ruled() {
		first = append(first, newCoverLoop(p, Options{}, hint))
	}
	for _, step := range first {
		fork := b.Fork()
		step.Run(t.Context(), fork, 2*firstRound)
		b.offerParts(fork.times, fork.next)
		b.Infeasible = b.Infeasible || fork.Infeasible
	}
	if b.Schedule != nil {
		newTask(hint).Run(t.Context(), b, 2_000_000)
	}
	return b.Result
}

// These line plans are beyond brute force. The tasks share little code, so a
// false bound of one shows as a plan of another that beats it.
func TestNoTaskBeatsAnothersBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range *samples {
		m := model.New(testplan.Random(rng, testplan.Shape{
			Lines: 3 + rng.IntN(4), Stops: 4 + rng.IntN(4), Period: 24 + 6*rng.IntN(7), MaxLegs: 3, MaxRun: 4 + rng.IntN(8),
			MaxFrequency: 1 + rng.IntN(4), TwoWay: true, OneFleet: true, NoHeadways: round%5 == 0,
		}))
		rule := []plan.Rule{{}, {MaxLines: 2}, {MaxTrips: 4}, {Linked: true, MaxLines: 3}, {}, {Linked: true}}[rng.IntN(6)]
		p := newProblem(m, rule)
		results := []Result{
			alone(t, p, func(hint []int) task { return newCoverLoop(p, Options{}, hint) }),
			alone(t, p, func(hint []int) task { return newLocalSearch(0, Options{}, hint) }),
			alone(t, p, func([]int) task { return newProver(p) }),
			alone(t, p, func(hint []int) task { return newStockProver(p, 0, 0, hint) }),
			alone(t, p, func([]int) task { return newSpacer(p, 0) }),
		}
		for i, found := range results {
			if found.Schedule == nil {
				continue
			}
			if faults := plan.Verify(m.Source, m.Plan(found.Schedule, rule, 0)); len(faults) > 0 {
				t.Fatalf("round %d: task %d: %v", round, i, faults)
			}
			for j, proof := range results {
				if proof.Bound > found.Vehicles {
					t.Fatalf("round %d, rule %+v: task %d has %d vehicles, and task %d the bound %d", round, rule, i, found.Vehicles, j, proof.Bound)
				}
			}
		}
	}
}

func TestDraftKeepsFrequenciesApartAndWastesNoTime(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for round := range 100 {
		m := model.New(testplan.Random(rng, testplan.Shape{Lines: 8, Stops: 5, Period: 60, MaxFrequency: 6, TwoWay: true, NoHeadways: true}))
		rule := plan.Rule{MaxLines: round % 3, Linked: round%2 == 0}
		b := newBoard(newProblem(m, rule))
		new(classDrafter).Run(t.Context(), b, 0)
		if len(b.drafts) != 1 {
			t.Fatalf("round %d: %d drafts", round, len(b.drafts))
		}
		s := b.drafts[0].schedule
		if faults := plan.Verify(m.Source, m.Plan(s, rule, 0)); len(faults) > 0 {
			t.Fatalf("round %d: %v", round, faults)
		}
		for _, cycle := range model.Cycles(s.Next) {
			if got, least := m.CycleVehicles(s.Times, cycle), m.LeastVehicles(cycle); got != least {
				t.Fatalf("round %d: a circulation has %d vehicles, and its time needs %d", round, got, least)
			}
		}
	}
}
