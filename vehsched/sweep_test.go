package vehsched_test

import (
	"context"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func TestSweepOfExample8(t *testing.T) {
	l := testplan.Case(t, "paper-example-8")
	result, err := vehsched.Sweep(t.Context(), l, vehsched.SweepOptions{Family: vehsched.Trips, From: 1, To: 3}, vehsched.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	one, two, three := result.Rows[0], result.Rows[1], result.Rows[2]
	if one.Status != plan.Infeasible || !strings.Contains(one.NoCover, "at most 1 trip") {
		t.Errorf("one trip: %+v", one)
	}
	if two.CoverVehicles != 3 || two.Vehicles != 3 || !reflect.DeepEqual(two.Sizes, []vehsched.SizeCount{{Trips: 2, Count: 3}}) {
		t.Errorf("two trips: %+v", two)
	}
	// LinToVeh falls to 2, its circulations need 4, and the optimum stays 3.
	if three.CoverVehicles != 2 || three.SequentialVehicles != 4 || three.Vehicles != 3 || three.Status != plan.Optimal {
		t.Errorf("three trips: %+v", three)
	}
	if result.EulerBound != 2 || result.BestLimit != 2 || result.BestVehicles != 3 || len(plan.Verify(l, result.Best)) > 0 {
		t.Errorf("summary: %+v", result)
	}
}

// The ring of five has 5 arcs of each length below 5, and the whole.
func TestSweepEndsAtTheEulerBound(t *testing.T) {
	result, err := vehsched.Sweep(t.Context(), testplan.Case(t, "paper-theorem-6"), vehsched.SweepOptions{}, vehsched.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	var counts, fleets []int
	for _, row := range result.Rows {
		counts, fleets = append(counts, row.Circulations), append(fleets, row.Vehicles)
	}
	if !reflect.DeepEqual(counts, []int{5, 10, 15, 20, 21}) || !reflect.DeepEqual(fleets, []int{5, 3, 3, 3, 2}) || result.BestLimit != 5 {
		t.Errorf("counts %v, fleets %v, best limit %d", counts, fleets, result.BestLimit)
	}
}

func TestSweepRowsAgreeWithSolve(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for round := range 18 {
		l := testplan.Random(random, testplan.Shape{Demand: round%4 == 0})
		family := []vehsched.Family{vehsched.LinkedLines, vehsched.Lines, vehsched.Trips}[round%3]
		result, err := vehsched.Sweep(t.Context(), l, vehsched.SweepOptions{Family: family, To: 4}, vehsched.Options{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		l.Demand = nil
		for _, row := range result.Rows {
			p, err := vehsched.Solve(t.Context(), l, vehsched.Options{Rule: row.Rule, Threads: 1})
			if (err != nil) != (row.NoCover != "") {
				t.Fatalf("round %d: row %+v, error %v", round, row, err)
			}
			if err == nil && (p.Status != row.Status || p.Vehicles != row.Vehicles || p.Found() && row.SequentialVehicles < p.Vehicles) {
				t.Fatalf("round %d: row %+v, but Solve gives %s with %d vehicles", round, row, p.Status, p.Vehicles)
			}
		}
	}
}

func TestACancelledSweepClaimsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := vehsched.Sweep(ctx, testplan.Case(t, "paper-theorem-6"), vehsched.SweepOptions{To: 3}, vehsched.Options{})
	if err != nil || result.Best != nil || len(result.Rows) != 3 {
		t.Fatalf("result %+v, error %v", result, err)
	}
	for _, row := range result.Rows {
		if row.Status != plan.Unknown || row.LowerBound != 2 || !row.Capped {
			t.Errorf("row %+v", row)
		}
	}
}

func TestSweepRefusesBadOptions(t *testing.T) {
	for want, options := range map[string]vehsched.SweepOptions{
		"unknown family": {Family: "stops"}, "must lie between": {From: -1}, "below its first": {From: 4, To: 3}, "more than 1000 rows": {To: 1001},
	} {
		if _, err := vehsched.Sweep(t.Context(), testplan.Case(t, "paper-example-8"), options, vehsched.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: error %v, want %q", options, err, want)
		}
	}
}
