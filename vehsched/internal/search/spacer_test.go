package search

import (
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Each line needs one and a half vehicles. They could share a third only if one's
// vehicle stood whenever the other's did not, and their rhythms drift apart.
func TestAHubWithTooManyTurnsToListIsProven(t *testing.T) {
	line := func(to string, frequency, run int) lineplan.Line {
		return lineplan.Line{ID: to, Frequency: frequency, Forward: []lineplan.Call{{Stop: "hub"}, {Stop: to, Run: &lineplan.Duration{Min: run, Max: run}}}}
	}
	m := model.New(&lineplan.LinePlan{Period: 3600, Lines: []lineplan.Line{line("A", 299, 9), line("B", 244, 11)}})
	if turns := newProblem(m, plan.Rule{}).timetabler.FreeSize(plan.Rule{}); turns <= maxTurns {
		t.Fatalf("the hub has only %d turns", turns)
	}
	result, err := Run(t.Context(), m, Options{WorkLimit: 100_000_000})
	if euler := tripgraph.EulerBound(m, tripgraph.AllRoutes(m)); err != nil || euler != 3 || result.Bound != 4 || result.Vehicles != 4 {
		t.Errorf("%d vehicles, bound %d, Euler bound %d, error %v; want 4, 4 and 3", result.Vehicles, result.Bound, euler, err)
	}
}
