package savings

import (
	"math/rand/v2"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// A hitter with ample work finds a schedule. Another, whose questions, proposals and
// shrinking stop at all sorts of places, forgets its own and must never rule that one out.
func TestAStarvedHitterRulesOutNoSchedule(t *testing.T) {
	rng, withCores := rand.New(rand.NewPCG(2, 2)), 0
	for round := range 300 {
		shape := testplan.Shape{Lines: 2 + rng.IntN(3), Stops: 3, Period: 8 + 2*rng.IntN(4), MaxFrequency: 2, NoHeadways: true}
		m, today := testplan.Planted(rng, shape, rng.IntN(8), testplan.Kinds)
		near := round%2 == 0
		if near {
			m = m.Near(today.Times, plan.Near{MaxShift: new(2)})
		}
		timetabler := timetable.New(network.New(m))
		state := func() *timetable.Stocks {
			if near {
				return timetabler.Near(plan.Rule{})
			}
			return timetabler.Anywhere(timetabler.Net.NodeTimes(today.Times))
		}
		found, ample := &ledger{}, newHitter(state(), 0, 0)
		found.Add(stepOf(timetabler, today))
		for range 60 {
			ample.advance(t.Context(), found, anyFleet, 100_000)
		}
		best := found.Steps[len(found.Steps)-1]

		l, h := &ledger{}, newHitter(state(), 0, 1)
		for range 150 {
			h.budget = budget{question: 1 + rng.Int64N(1000), proposal: 1 + rng.Int64N(1000), shrink: 1 + rng.Int64N(100)}
			clear(h.spent)
			h.advance(t.Context(), l, []int{anyFleet, best.Vehicles}[rng.IntN(2)], 1+rng.Int64N(1000))
			l.Steps = nil
		}
		if l.infeasible || l.Bound > best.Vehicles || l.Needs(best.Vehicles) > best.Changed {
			t.Fatalf("round %d: bound %d, %d lines, infeasible %v; and %d vehicles do with %d lines",
				round, l.Bound, l.Needs(best.Vehicles), l.infeasible, best.Vehicles, best.Changed)
		}
		withCores += min(1, len(l.cores))
	}
	if withCores < 100 {
		t.Errorf("only %d rounds had cores, so little was tested", withCores)
	}
}

// A rule can force more vehicles on some terminals than their stocks, which know no rule, can ever reach.
func TestAFloorAboveAllStocksIsNoContradiction(t *testing.T) {
	m, known := testplan.Planted(rand.New(rand.NewPCG(3, 3)), testplan.Shape{Lines: 2, Stops: 3, Period: 8, MaxFrequency: 2}, 2, testplan.Kinds)
	timetabler := timetable.New(network.New(m))
	const underARule = 1000
	floor := Floor{Vehicles: underARule}
	for terminal := range m.Terminals {
		floor.Terminals = append(floor.Terminals, terminal)
	}
	fleet := Fleet{Floors: []Floor{floor}}
	NewDescent(timetabler.Anywhere(timetabler.Net.NodeTimes(known.Times)), 0, 0).Advance(t.Context(), &fleet, 100_000)
	if fleet.Infeasible || fleet.Bound > underARule {
		t.Errorf("the result is %+v", fleet)
	}
}
