package plan_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func shuttle(tb testing.TB) (*lineplan.LinePlan, *plan.Plan) {
	tb.Helper()
	l, err := lineplan.Read(strings.NewReader(shuttleLinePlan))
	if err != nil {
		tb.Fatal(err)
	}
	p, err := plan.Read(strings.NewReader(shuttlePlan))
	if err != nil {
		tb.Fatal(err)
	}
	return l, p
}

func written(tb testing.TB, p *plan.Plan) string {
	tb.Helper()
	var text strings.Builder
	if err := plan.Write(&text, p); err != nil {
		tb.Fatal(err)
	}
	return text.String()
}

func TestWriteGivesBackWhatWasRead(t *testing.T) {
	if _, p := shuttle(t); written(t, p) != shuttlePlan {
		t.Error(written(t, p))
	}
}

func TestWithoutAPlanVehiclesIsNullAndListsAreEmpty(t *testing.T) {
	text := written(t, &plan.Plan{Status: plan.Infeasible, Conflict: []string{"a < b"}})
	for _, want := range []string{`"vehicles": null`, `"circulations": []`, `"trips": []`, `["a < b"]`, plan.Format} {
		if !strings.Contains(text, want) {
			t.Errorf("no %s in %s", want, text)
		}
	}
	if p, err := plan.Read(strings.NewReader(text)); err != nil || written(t, p) != text {
		t.Errorf("read back as %v, %v", p, err)
	}
}

func TestReadNamesPlaceAndCause(t *testing.T) {
	for want, edit := range map[string][2]string{
		`line 3, column 13 (status): status is "best"`:                {"optimal", "best"},
		"(trips[0].calls[1].arrival): expected a whole number":        {"65", "65.5"},
		`unknown field "arrivals"; did you mean "arrival"?`:           {"arrival", "arrivals"},
		`the format is "taktfleet-lineplan/1", and "taktfleet-plan/1`: {"-plan", "-lineplan"},
	} {
		_, err := plan.Read(strings.NewReader(strings.Replace(shuttlePlan, edit[0], edit[1], 1)))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestReadCirculationsTakesPlansCoversAndHandwrittenFiles(t *testing.T) {
	const list = `"circulations": [{"trips": ["2/forward/1", "2/backward/1"]}]`
	for text, want := range map[string]plan.Rule{
		shuttlePlan:      {},
		"{" + list + "}": {},
		`{"euler_bound": 1, "rule": {"max_lines": 2}, ` + list + "}": {MaxLines: 2},
	} {
		circulations, rule, err := plan.ReadCirculations(strings.NewReader(text))
		if err != nil || rule != want || len(circulations) != 1 || len(circulations[0].Trips) != 2 {
			t.Errorf("%s: got %v, %v, %v", text, circulations, rule, err)
		}
	}
	for _, text := range []string{shuttleLinePlan, "[]", `{"circulations": [{"trip": []}]}`} {
		if _, _, err := plan.ReadCirculations(strings.NewReader(text)); err == nil {
			t.Errorf("%s: no error", text)
		}
	}
}

func FuzzReadAndVerify(f *testing.F) {
	f.Add([]byte(shuttlePlan))
	l, _ := shuttle(f)
	l.Defaults.Headway, l.Tracks = 2, []lineplan.Track{{From: "A", To: "D", Single: true}}
	f.Fuzz(func(t *testing.T, data []byte) {
		circulations, _, circulationsErr := plan.ReadCirculations(bytes.NewReader(data))
		p, err := plan.Read(bytes.NewReader(data))
		if err != nil {
			return
		}
		if len(plan.Verify(l, p)) == 0 && (len(p.Trips) != 2 || circulationsErr != nil || len(circulations) != 1) {
			t.Fatalf("passes the check: %s", data)
		}
	})
}
