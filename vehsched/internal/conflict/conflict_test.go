package conflict

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// withLines is two lines that meet at B, with more fields.
func withLines(t *testing.T, fields string) *model.Model {
	t.Helper()
	l, err := lineplan.Read(strings.NewReader(`{"period": 60, "defaults": {"turnaround": 10}, "lines": [
		{"id": "1", "forward": [{"stop": "A"}, {"stop": "B", "run": 12}]},
		{"id": "2", "frequency": 2, "forward": [{"stop": "B"}, {"stop": "C", "run": 9}]},
		{"id": "3", "forward": [{"stop": "C"}, {"stop": "D", "run": 9}]}], ` + fields + `}`))
	if err != nil {
		t.Fatal(err)
	}
	return model.New(l)
}

func TestConflictNamesItsRequirementsAndTheLeastWidening(t *testing.T) {
	// Line 1 reaches B at 22, and line 2 leaves at 3 and 33: a wait of 11.
	m := withLines(t, `"fixed_times": [{"trips": "1/forward", "stop": "A", "departure": 10},
		{"trips": "3/forward", "stop": "C", "departure": 7}, {"trips": "2/forward", "stop": "B", "departure": 3}],
		"connections": [{"stop": "B", "from": "1/forward", "to": "2/forward", "wait": [3, 8]}]`)
	got := strings.Join(Explain(t.Context(), m, plan.Rule{}, 10_000_000), "\n")
	for _, want := range []string{
		"fixed time: 1/forward (to B) leaves A at 10\n", "fixed time: 2/forward (to C) leaves B at 3\n",
		"connection at B: from 1/forward (to B) to 2/forward (to C), with a wait of 3 to 8",
		"allows a timetable: fixed time: 1/forward (to B) leaves A at 10 to 13",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%q is missing from\n%s", want, got)
		}
	}
	if strings.Contains(got, "3/forward") {
		t.Errorf("a bystander is named in\n%s", got)
	}
}

func TestConflictOfTurnsWithTheRuleNamesTheRule(t *testing.T) {
	m := withLines(t, `"turns": [{"from": "1/forward", "only": ["2/forward"]}]`)
	got := strings.Join(Explain(t.Context(), m, plan.Rule{MaxLines: 1}, 10_000_000), "\n")
	if !strings.Contains(got, "the rule") || !strings.Contains(got, "turns only into 2/forward") || strings.Contains(got, "smallest change") {
		t.Error(got)
	}
}

func TestOverloadsBeginJustAboveThePeriod(t *testing.T) {
	for fields, overloaded := range map[string]bool{
		`"intervals": [{"stop": "B", "trips": ["1/backward", "2/forward"], "at_least": 20}]`: false,
		`"intervals": [{"stop": "B", "trips": ["1/backward", "2/forward"], "at_least": 21}]`: true,
		`"intervals": [{"stop": "B", "trips": ["2/forward/1"], "at_least": 61}]`:             false,
		`"stops": [{"id": "B", "platforms": 1, "turnaround": 20}]`:                           false,
		`"stops": [{"id": "B", "platforms": 1, "turnaround": 21}]`:                           true,
		`"tracks": [{"from": "A", "to": "B", "single": true, "headway": 18}]`:                false,
		`"tracks": [{"from": "A", "to": "B", "single": true, "headway": 19}]`:                true,
		`"tracks": [{"from": "A", "to": "B", "headway": 61}]`:                                false,
	} {
		if found := Overloads(withLines(t, fields)); (found != nil) != overloaded {
			t.Errorf("%s: %q", fields, found)
		}
	}
}

func TestNoOverloadWhereThereIsASchedule(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 500 {
		m, _ := testplan.Planted(rng, testplan.Shape{Lines: 2, Period: 4 + rng.IntN(8)}, 6, []model.Kind{model.Interval, model.Platforms})
		if found := Overloads(m); found != nil {
			t.Fatalf("round %d: %q", round, found)
		}
	}
}
