package cover

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/colgen"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/listing"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// coverableModel is a small model of one component, and a rule under which it has a cover.
func coverableModel(random *rand.Rand) (*model.Model, plan.Rule) {
	for {
		m, rule := smallModel(random, 8), randomRule(random)
		if len(tripgraph.Components(m)) == 1 && bruteForce(m, rule) != noCoverExists {
			return m, rule
		}
	}
}

func graphOf(m *model.Model, rule plan.Rule, meter *effort.Meter) *listing.Graph {
	return listing.NewGraph(m, rule, tripgraph.AllRoutes(m), tripgraph.Leaving(m), meter)
}

func relaxationOf(g *listing.Graph) *colgen.Relaxation {
	whole := circulation.Rate(g.M, g.M.NewTally(g.Rule), tripgraph.EveryTrip(g.M, tripgraph.AllRoutes(g.M)))
	return colgen.New(g, &whole, g.M.Period)
}

func TestPricingPrunesNoCirculationWithinItsLimit(t *testing.T) {
	random, meter := rand.New(rand.NewPCG(10, 1)), effort.NewMeter(t.Context())
	for round := range 300 {
		m, rule := coverableModel(random)
		g := graphOf(m, rule, &meter)
		gains := make([]listing.Gain, len(g.Links))
		for i := range gains {
			forward, backward := random.Float64()-0.4, random.Float64()-0.4
			gains[i] = listing.Gain{Forward: forward, Backward: backward}
		}
		costs := func(limit float64) (costs []float64) {
			l := listing.New(g, gains, &meter)
			l.Limit, l.Visit = limit, func(reducedCost float64) { costs = append(costs, reducedCost) }
			l.ListAll()
			slices.Sort(costs)
			return costs
		}
		all := costs(math.Inf(1))
		some := 1 + random.IntN(len(all))
		if got := costs(all[some-1]); len(got) < some {
			t.Fatalf("round %d: listed %v, want the first %d of %v", round, got, some, all)
		}
	}
}

func TestPricesRuleOutNoCover(t *testing.T) {
	random, meter := rand.New(rand.NewPCG(11, 1)), effort.NewMeter(t.Context())
	for round := range 300 {
		m, rule := coverableModel(random)
		r := relaxationOf(graphOf(m, rule, &meter))
		r.Seed(nil)
		r.Solve(&meter, math.Inf(1), effort.Unlimited)
		vehicles := bruteForce(m, rule) + round%2
		columns, _ := r.List(&meter, float64(vehicles)-r.Floor()+colgen.Tolerance, math.MaxInt, 1e9)
		eachCover(m, rule, func(cover []Circulation) {
			for _, c := range cover {
				if total(cover) <= vehicles && !slices.ContainsFunc(columns, func(p colgen.Priced) bool { return slices.Equal(p.Routes, c.Routes) }) {
					t.Fatalf("round %d, %+v: the floor %f rules out %v of %v", round, rule, r.Floor(), c, cover)
				}
			}
		})
	}
}

// The star has more circulations of three lines than a short proof keeps.
func TestACutListSaysHowFarItIsComplete(t *testing.T) {
	meter := effort.NewMeter(t.Context())
	r := relaxationOf(graphOf(caseModel(t, "paper-example-10"), plan.Rule{MaxLines: 3}, &meter))
	all, _ := r.List(&meter, 1, math.MaxInt, 1e9)
	some, reach := r.List(&meter, 1, math.MaxInt, 1e6)
	if len(some) >= len(all) || reach < 0 {
		t.Fatalf("%d of %d circulations were kept, up to %f", len(some), len(all), reach)
	}
	kept := map[string]bool{}
	for _, column := range some {
		kept[fmt.Sprint(column.Routes)] = true
	}
	for _, column := range all {
		if column.ReducedCost <= reach && !kept[fmt.Sprint(column.Routes)] {
			t.Fatalf("the list lacks %+v, but claims to reach %f", column, reach)
		}
	}
}
