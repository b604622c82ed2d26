package search

import (
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Three lines run three times in 20 minutes, so their trips are 6, 7 and 7 minutes
// apart. LinToVeh has covers on 8 vehicles, and no timetable suits any of them.
func TestCutsRaiseTheBoundWhereTheFrequencyDoesNotDivideThePeriod(t *testing.T) {
	p := newProblem(model.New(testplan.Case(t, "planted-15")), plan.Rule{MaxTrips: 8})
	b := newBoard(p)
	newCoverLoop(p, Options{}, Options{}.hint(p.net, nil)).Run(t.Context(), b, 200_000_000)
	if b.Bound != 9 || b.Vehicles != 9 {
		t.Errorf("%d vehicles and bound %d, want 9 and 9", b.Vehicles, b.Bound)
	}
}
