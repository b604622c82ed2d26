package pesp

import (
	"math"
	"strings"
	"testing"
)

func pair(a Activity) *Network { return &Network{Period: 60, Events: 2, Activities: []Activity{a}} }

func TestValidateNamesTheFault(t *testing.T) {
	for want, n := range map[string]*Network{
		"no network":                  nil,
		"the period is 0":             {},
		"has -1 events":               {Period: 60, Events: -1},
		"activity 0: it goes from":    pair(Activity{To: 2}),
		"5 is above the upper bound":  pair(Activity{Lower: 5, Upper: 4}),
		"lower bound -2000000000 is ": pair(Activity{Lower: -2e9}),
		"the weight is -1":            pair(Activity{Weight: -1}),
		"the weight is NaN":           pair(Activity{Weight: math.NaN()}),
	} {
		if err := n.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestSlackIsTakenModuloThePeriod(t *testing.T) {
	n := pair(Activity{To: 1, Lower: 125, Upper: 130, Weight: 1.5})
	// From minute 58 to minute 7 is 9, or 129 with two more periods.
	for _, times := range [][]int{{58, 7}, {-2, 67}} {
		if err, slack := Check(n, times), WeightedSlack(n, times); err != nil || slack != 4*1.5 {
			t.Errorf("%v: slack %g, error %v", times, slack, err)
		}
	}
	if err := Check(n, []int{58, 9}); err == nil || !strings.Contains(err.Error(), "takes 131, outside [125, 130]") {
		t.Errorf("got %v", err)
	}
	if err := Check(pair(Activity{To: 1, Lower: -5, Upper: math.MaxInt}), []int{0, 54}); err != nil {
		t.Errorf("an endless upper bound: %v", err)
	}
	if Check(n, []int{0}) == nil || !math.IsNaN(WeightedSlack(n, []int{0})) {
		t.Error("a short timetable passed")
	}
}
