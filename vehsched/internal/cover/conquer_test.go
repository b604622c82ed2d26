package cover

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/colgen"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/treelike"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
)

// Poor prices and missing columns make the bounds jump by several vehicles, which good ones hide.
func TestDivideAndConquerIsExactForAnyPricesAndColumns(t *testing.T) {
	random, meter := rand.New(rand.NewPCG(12, 1)), effort.NewMeter(t.Context())
	for round := range 1000 {
		m, rule := coverableModel(random)
		g := graphOf(m, rule, &meter)
		columns, _ := relaxationOf(g).List(&meter, math.Inf(1), math.MaxInt, 1e9)
		columns = slices.DeleteFunc(columns, func(colgen.Priced) bool { return random.IntN(4) == 0 })
		isMissing := func(c Circulation) bool {
			return !slices.ContainsFunc(columns, func(p colgen.Priced) bool { return slices.Equal(p.Routes, c.Routes) })
		}
		want := noCoverExists
		eachCover(m, rule, func(cover []Circulation) {
			if !slices.ContainsFunc(cover, isMissing) {
				want = min(want, total(cover))
			}
		})
		if want == noCoverExists {
			continue
		}
		h := treelike.NewHierarchy(g, &meter)
		prices := make([]float64, len(h.Routes))
		for row := range prices {
			prices[row] = 6*random.Float64() - 3
		}
		solver := treelike.New(m, h, prices, columns, &meter)
		solver.Resume(1e9, nil, nil)
		if got, solved := solver.Least(want + 3); !solved || got != want {
			t.Fatalf("round %d, %+v, prices %v: %d vehicles, want %d", round, rule, prices, got, want)
		}
	}
}
