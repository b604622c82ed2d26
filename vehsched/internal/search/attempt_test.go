package search

import (
	"math/rand/v2"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/anneal"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func TestWorkGoesWhereAttemptsCameClose(t *testing.T) {
	b := &board{problem: &problem{components: []component{{trips: []int{0}}, {trips: []int{1}}, {trips: []int{2}}}}, bounds: []int{1, 1, 1}}
	l := &localSearch{rng: rand.New(rand.NewPCG(1, 1)), records: make([]record, 3)}
	used, closest := []int{2, 2, 1}, []float64{20, 1, 0}
	var picked [3]int
	for range 1000 {
		component, from := l.pick(b, used, fromBest+1)
		picked[component]++
		l.records[component][from].add(1000, closest[component])
	}
	// The third is at its bound, and the first must not starve.
	if picked[0] == 0 || picked[1] < 10*picked[0] || picked[2] > 0 {
		t.Errorf("the components were picked %v times", picked)
	}
}

func TestAnAttemptFromAnyOriginEndsInAValidPlanOnItsGoal(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	var ended [origins]int
	for round := range *samples {
		m := model.New(testplan.Random(rng, testplan.Shape{Lines: 5, Stops: 6, Period: 60, MaxLegs: 3, MaxRun: 9, MaxFrequency: 2, TwoWay: true}))
		p := newProblem(m, plan.Rule{Linked: true, MaxLines: 2})
		b, hint := newBoard(p), Options{}.hint(p.net, nil)
		loop := newCoverLoop(p, Options{}, hint)
		cheapest, err := loop.master.Solve(t.Context(), firstRound)
		if err != nil {
			t.Fatal(err)
		}
		loop.adopt(t.Context(), b, cheapest)
		loop.propose(b)
		(&opener{hint: hint}).Run(t.Context(), b, firstRound)
		if b.Schedule == nil {
			continue
		}
		for from := range origins {
			l := newLocalSearch(0, Options{Seed: uint64(round)}, hint)
			l.search, l.records = anneal.New(p.net, p.rule, uint64(round)), make([]record, len(p.components))
			a := l.takeOne(t.Context(), b, 0, from)
			if !l.search.Repair(t.Context(), 200_000) {
				continue
			}
			ended[a.origin]++
			found := m.Plan(l.search.Schedule(), p.rule, 0)
			if faults := plan.Verify(m.Source, found); len(faults) > 0 || found.Vehicles > a.goal || a.goal >= b.Vehicles {
				t.Fatalf("round %d, origin %d: %d vehicles for a goal of %d below %d, with faults %v", round, from, found.Vehicles, a.goal, b.Vehicles, faults)
			}
		}
	}
	for from, count := range ended {
		if count < *samples/6 {
			t.Errorf("only %d attempts of origin %d ended", count, from)
		}
	}
}
