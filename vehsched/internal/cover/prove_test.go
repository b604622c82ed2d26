package cover

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/colgen"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/partition"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/treelike"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// cutsOnTheBest cuts off the cheapest cover some times over, and returns the cuts
// and the optimum under them.
func cutsOnTheBest(random *rand.Rand, m *model.Model, rule plan.Rule, count int) (cuts [][]Circulation, optimum int) {
	var covers [][]Circulation
	eachCover(m, rule, func(cover []Circulation) { covers = append(covers, cover) })
	for {
		var best []Circulation
		optimum = noCoverExists
		for _, cover := range covers {
			if vehicles := cheapestUnder(cuts, cover, optimum); vehicles < optimum {
				best, optimum = cover, vehicles
			}
		}
		if len(cuts) == count {
			return cuts, optimum
		}
		cuts = append(cuts, randomCut(random, best, 1+random.IntN(2)))
	}
}

// growingWork is limits from almost none to plenty, which stop a search at all its stages.
func growingWork() (limits []int64) {
	for work := int64(4); work < 100_000; work += 1 + work/2 {
		limits = append(limits, work)
	}
	return limits
}

func TestAProofThatRunsOutOfWorkClaimsNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(12, 1))
	for round := range 600 {
		m, rule := smallModel(random, 8), randomRule(random)
		if bruteForce(m, rule) == noCoverExists {
			continue
		}
		cuts, want := cutsOnTheBest(random, m, rule, random.IntN(4))
		master := NewMaster(m, Options{Rule: rule, Engine: engines[round%4/3]})
		master.meter = effort.NewMeter(t.Context())
		if err := master.start(); err != nil {
			t.Fatal(err)
		}
		for _, cut := range cuts {
			c := circulation.NewCut(m, cut, true)
			master.search.Impose(c)
			master.register(c)
		}
		for _, work := range growingWork() {
			for _, sub := range slices.DeleteFunc(master.subproblems(), master.isSettled) {
				if _, err := master.prove(sub, work); err != nil || master.bound() > want {
					t.Fatalf("round %d, work %d: bound %d and error %v, with a cover on %d", round, work, master.bound(), err, want)
				}
			}
		}
	}
}

func TestDivideAndConquerHoldsForAnyPricesAndAtAnyStop(t *testing.T) {
	random, meter := rand.New(rand.NewPCG(13, 1)), effort.NewMeter(t.Context())
	for round := range 400 {
		m, rule := coverableModel(random)
		named, want := cutsOnTheBest(random, m, rule, random.IntN(3))
		var cuts []*circulation.Cut
		for _, cut := range named {
			cuts = append(cuts, circulation.NewCut(m, cut, true))
		}
		g := graphOf(m, rule, &meter)
		h := treelike.NewHierarchy(g, &meter)
		columns, _ := relaxationOf(g).List(&meter, math.Inf(1), math.MaxInt, 1e9)
		prices := make([]float64, len(h.Routes))
		for row := range prices {
			prices[row] = float64(round%3) * random.Float64()
		}
		solver, master := treelike.New(m, h, prices, columns, &meter), NewMaster(m, Options{Rule: rule})
		broken := func(cover []Circulation) []circulation.Condition {
			if i := slices.IndexFunc(cuts, func(c *circulation.Cut) bool { return c.RulesOut(master.rate(cover)) }); i >= 0 {
				return cuts[i].Conditions
			}
			return nil
		}
		for _, work := range growingWork()[round%2*16:] {
			solver.Resume(work, cuts, nil)
			least, _ := solver.Least(random.IntN(want + 1))
			solver.Avoiding(want-1, broken)
			_, none := solver.Avoiding(want, broken)
			if least > want || none {
				t.Fatalf("round %d, work %d: bound %d, none %v, with a cover on %d", round, work, least, none, want)
			}
		}
	}
}

// A solver knows only the columns that it was given, and those may stop short.
func TestDivideAndConquerProvesNoMoreThanItsColumnsReach(t *testing.T) {
	m := modelOf(60, line("A", "B", 10), line("B", "C", 10), line("C", "D", 10))
	master := NewMaster(m, Options{Rule: plan.Rule{MaxLines: 2}})
	master.Forbid([]Circulation{{Routes: []int{0, 1, 2, 3}, Vehicles: 1}, {Routes: []int{4, 5}, Vehicles: 1}})
	solved(t, master, 0)
	c := master.components[0]
	r := master.relaxationOf(c, false)
	h := treelike.NewHierarchy(c.network, &master.meter)
	columns := []colgen.Priced{{Routes: []int{0, 1, 2, 3}}, {Routes: []int{4, 5}}}
	c.division = &division{Solver: treelike.New(m, h, r.PricesOf(h.Rows), columns, &master.meter), most: 2, complete: 1}
	c.own.proven, c.tooWide = 2, true
	master.conquer(c, r, 1e6)
	if c.own.proven != 2 {
		t.Errorf("bound %d, but lines 2 and 3 can share a vehicle", c.own.proven)
	}
}

func TestAStoppedSearchOfTheModelProvesNothing(t *testing.T) {
	m, meter := modelOf(60, ring(7, 10)...), effort.NewMeter(t.Context())
	g := graphOf(m, plan.Rule{MaxLines: 2}, &meter)
	columns, _ := relaxationOf(g).List(&meter, math.Inf(1), math.MaxInt, 1e9)
	p := partition.New(m, g.RowRoutes())
	for _, column := range columns {
		p.Add(Circulation{Routes: column.Routes, Vehicles: 1})
	}
	// Three pairs of lines and one alone take four vehicles, which have 100 minutes of slack.
	for _, work := range growingWork() {
		_, byBranching := p.Solve(&meter, engines[0], 4, false, work)
		_, byBacktracking := p.Backtrack(&meter, 100, work)
		if byBranching || byBacktracking {
			t.Fatalf("work %d: no cover by branching %v, by backtracking %v", work, byBranching, byBacktracking)
		}
	}
}

func TestOnlyALinkedRuleNeedsBothDirectionsConnected(t *testing.T) {
	apart := lineplan.Line{Forward: way("A", "B", 5), Backward: way("C", "D", 5)}
	m := modelOf(60, apart, oneWay("B", "A", 5), oneWay("D", "C", 5), line("A", "E", 5))
	master := NewMaster(m, Options{Rule: plan.Rule{MaxTrips: 2}})
	solved(t, master, 0)
	for _, linked := range []bool{false, true} {
		if err := checkRoutes(t.Context(), m, plan.Rule{Linked: linked}, master.components[0], master.leaving); (err != nil) != linked {
			t.Errorf("linked %v: error %v", linked, err)
		}
	}
}

// Prices that hold only at the Euler bound must not rule out circulations beyond it.
func TestTightPricesServeOnlyTheEulerBound(t *testing.T) {
	m := modelOf(60, line("A", "B", 15), line("B", "C", 15), line("C", "D", 15), line("D", "E", 15), line("F", "G", 15))
	master := NewMaster(m, Options{Rule: plan.Rule{MaxLines: 2}})
	solved(t, master, 0)
	c := master.components[0]
	master.divide(c, master.relaxationOf(c, true), c.whole.Least+2, 1e6)
	if c.division.complete > c.whole.Least {
		t.Errorf("the columns claim all covers on %d vehicles, with prices for %d", c.division.complete, c.whole.Least)
	}
	// Two components that need a vehicle more between them may each be the one.
	joint := join([]*subproblem{c.own, master.components[1].own})
	joint.proven++
	relaxations, err := master.relaxAll(joint, effort.Unlimited)
	if err != nil || relaxations[0] == c.tight {
		t.Errorf("error %v, or tight prices above the Euler bound", err)
	}
}
