package vehsched_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func TestCirculationsOfExample8NeedFourVehiclesWithATimetable(t *testing.T) {
	l := testplan.Case(t, "paper-example-8")
	var heard vehsched.Progress
	options := vehsched.Options{Rule: plan.Rule{MaxTrips: 3}, Threads: 1, Progress: func(p vehsched.Progress) { heard = p }}
	c, err := vehsched.Circulations(t.Context(), l, options)
	if err != nil {
		t.Fatal(err)
	}
	if c.Status != plan.Optimal || c.Vehicles != 2 || c.LowerBound != 2 || c.EulerBound != 2 || heard.Vehicles != 2 {
		t.Errorf("cover %+v, last progress %+v", c, heard)
	}
	if p, err := vehsched.Timetable(t.Context(), l, c.Circulations, options); err != nil || p.Vehicles != 4 {
		t.Errorf("plan %+v, error %v", p, err)
	}
}

func TestARuleWithoutACoverIsAnError(t *testing.T) {
	_, err := vehsched.Circulations(t.Context(), testplan.Case(t, "paper-theorem-6"), vehsched.Options{Rule: plan.Rule{MaxTrips: 1}})
	if err == nil || !strings.Contains(err.Error(), "/forward/1 fits no circulation of at most 1 trip") {
		t.Errorf("error %v", err)
	}
}

func TestCoverHasNullVehiclesOnlyWhenUnknown(t *testing.T) {
	for want, c := range map[string]vehsched.Cover{
		`{"status":"unknown","vehicles":null,"lower_bound":2,`: {Status: plan.Unknown, LowerBound: 2},
		`{"status":"feasible","vehicles":3,"lower_bound":2,`:   {Status: plan.Feasible, Vehicles: 3, LowerBound: 2},
	} {
		if data, err := json.Marshal(c); err != nil || !strings.HasPrefix(string(data), want) {
			t.Errorf("got %s, error %v, want %s", data, err, want)
		}
	}
}
