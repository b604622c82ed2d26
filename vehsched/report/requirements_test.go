package report_test

import (
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

func TestTheReportListsRequirementsAndChangesWithoutScripts(t *testing.T) {
	l, err := lineplan.Read(strings.NewReader(`{"period": 60,
		"lines": [{"id": "<b>", "forward": [{"stop": "A"}, {"stop": "B", "run": 20}]}],
		"fixed_times": [{"trips": "<b>/forward", "stop": "A", "departure": [0, 9]}, {"trips": "<b>/backward", "stop": "B", "departure": 30}]}`))
	if err != nil {
		t.Fatal(err)
	}
	m := model.New(l)
	p, err := vehsched.Count(t.Context(), l, m.PlanTrips(model.Times{{5, 25}, {32, 52}}))
	if err != nil {
		t.Fatal(err)
	}
	comparison, err := vehsched.Compare(t.Context(), l, vehsched.Today{Trips: m.PlanTrips(model.Times{{8, 28}, {32, 52}})}, p)
	if err != nil {
		t.Fatal(err)
	}
	var page strings.Builder
	if err := report.Write(&page, report.Content{LinePlan: l, Plan: p, Counted: true, Comparison: comparison}); err != nil {
		t.Fatal(err)
	}
	rest := page.String()
	for _, want := range []string{ // in this order, so the broken requirement comes first
		"The plan moves 1 of 1 line", "−3", "--keep symmetry",
		"The plan meets 1 of 2 requirements", "&lt;b&gt;/backward must leave B at 30", "it leaves at 32", ">broken<", "it leaves at 5", ">met<",
	} {
		var found bool
		if _, rest, found = strings.Cut(rest, want); !found {
			t.Fatalf("the report lacks %q", want)
		}
	}
}
