package search

import (
	"math/rand/v2"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// tiedPlan returns a line plan beyond brute force whose requirements cost vehicles, and a schedule of it.
func tiedPlan(rng *rand.Rand) (*model.Model, *model.Schedule) {
	shape := testplan.Shape{Lines: 3 + rng.IntN(2), Stops: 4, Period: 12 + 6*rng.IntN(3), MaxFrequency: 3, NoHeadways: true}
	return testplan.Planted(rng, shape, 4+rng.IntN(10), []model.Kind{model.Connection, model.Connection, model.Symmetry, model.Interval})
}

// provenBy runs one task from a known schedule, and reports whether it ended with a proof.
func provenBy(t *testing.T, p *problem, own task, known *model.Schedule) (Result, bool) {
	t.Helper()
	b := newBoard(p)
	b.offer(known)
	own.Run(t.Context(), b, 2_000_000)
	return b.Result, b.Done()
}

// The two provers state the fleet in wholly different ways.
func TestStocksAndNamedTurnsProveTheSameFleet(t *testing.T) {
	rng, compared := rand.New(rand.NewPCG(4, 4)), 0
	for round := range *samples {
		m, known := tiedPlan(rng)
		p := newProblem(m, plan.Rule{})
		stocks, byStocks := provenBy(t, p, newStockProver(p, 0, 0, Options{}.hint(p.net, nil)), known)
		turns, byTurns := provenBy(t, p, newProver(p), known)
		if stocks.Infeasible || stocks.Bound > turns.Vehicles || turns.Bound > stocks.Vehicles {
			t.Fatalf("round %d: the stocks give %d..%d, and the turns %d..%d", round, stocks.Bound, stocks.Vehicles, turns.Bound, turns.Vehicles)
		}
		if byStocks && byTurns && stocks.Bound > newBoard(p).Bound {
			compared++
		}
	}
	if compared < *samples/4 {
		t.Errorf("only %d proofs above the Euler bound were compared", compared)
	}
}

func TestALimitedSearchBorrowsTheBoundWithoutLimitsAndNoMore(t *testing.T) {
	rng, raised := rand.New(rand.NewPCG(5, 5)), 0
	for round := range *samples / 2 {
		m, known := tiedPlan(rng)
		free, err := Run(t.Context(), m, Options{WorkLimit: 2_000_000})
		if err != nil || free.Vehicles != free.Bound {
			continue
		}
		b := newBoard(newProblem(m.Near(known.Times, plan.Near{MaxShift: new(1)}), plan.Rule{}))
		euler := b.Bound
		lender := borrower{NewUnlimited(b.Model, Options{})}
		for work := int64(1); work < 20_000_000 && b.Bound <= free.Bound; work *= 4 {
			lender.Run(t.Context(), b, work)
		}
		if b.Bound != free.Bound {
			t.Fatalf("round %d: the bound is %d, and %d without limits", round, b.Bound, free.Bound)
		}
		raised += min(1, b.Bound-euler)
	}
	if raised < *samples/8 {
		t.Errorf("only %d bounds were raised", raised)
	}
}

// What cannot be done near some times may well be done elsewhere.
func TestFinishingFindsValidPlansAndProvesNothing(t *testing.T) {
	rng, improved := rand.New(rand.NewPCG(6, 6)), 0
	for round := range *samples {
		m, known := tiedPlan(rng)
		b := newBoard(newProblem(m, plan.Rule{}))
		b.offer(known)
		before := b.Result
		b.finish(t.Context(), testplan.Timetable(rng, m))
		b.finish(t.Context(), known.Times)
		if faults := plan.Verify(m.Source, m.Plan(b.Schedule, plan.Rule{}, 0)); len(faults) > 0 || b.Bound != before.Bound || b.Infeasible {
			t.Fatalf("round %d: %+v after %+v, with the faults %v", round, b.Result, before, faults)
		}
		improved += min(1, before.Vehicles-b.Vehicles)
	}
	if improved < *samples/4 {
		t.Errorf("only %d plans were improved", improved)
	}
}
