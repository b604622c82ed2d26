package vehsched_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func TestTradeOffNeverRisesAndEveryPlanHolds(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 25 {
		linePlan := testplan.Random(rng, testplan.Shape{Lines: 4, Stops: 6, MaxLegs: 3, Period: 20, TwoWay: true, Demand: true})
		options := vehsched.Options{Rule: plan.Rule{MaxLines: i % 3}, SpareVehicles: 2, Effort: 1, Threads: 1}
		points, err := vehsched.TradeOff(t.Context(), linePlan, options)
		if err != nil {
			t.Fatal(err)
		}
		if points[0].Plan.Found() && len(points) != 3 {
			t.Fatalf("plan %d: %d points", i, len(points))
		}
		for k := 0; k < len(points) && points[0].Plan.Found(); k++ {
			point := points[k]
			travel, err := vehsched.TravelTime(linePlan, point.Plan.Trips)
			if faults := plan.Verify(linePlan, point.Plan); err != nil || len(faults) > 0 || point.Plan.Rule != options.Rule {
				t.Fatalf("plan %d: error %v, faults %v, rule %v", i, err, faults, point.Plan.Rule)
			}
			if point.Vehicles != points[0].Vehicles+k || point.Plan.Vehicles > point.Vehicles ||
				point.TravelTime != travel.Total || point.TravelTime > points[max(k-1, 0)].TravelTime {
				t.Fatalf("plan %d: point %d is wrong in %v", i, k, points)
			}
			if bound := point.Plan.TravelTimeBound; bound > travel.Total || (bound == 0) != (travel.Total == 0) {
				t.Fatalf("plan %d: a bound of %v on %v", i, bound, travel.Total)
			}
		}
	}
}

func TestTradeOffNeedsDemandAndReportsInfeasibility(t *testing.T) {
	linePlan, _ := shuttle()
	if _, err := vehsched.TradeOff(t.Context(), linePlan, vehsched.Options{}); err == nil || !strings.Contains(err.Error(), "no demand") {
		t.Errorf("got the error %v", err)
	}
	linePlan.Demand = &lineplan.Demand{Flows: []lineplan.Flow{{Origin: "A", Destination: "B", Passengers: 1}}}
	linePlan.Tracks = []lineplan.Track{{From: "A", To: "B", Single: true}}
	points, err := vehsched.TradeOff(t.Context(), linePlan, vehsched.Options{SpareVehicles: 2})
	if err != nil || len(points) != 1 || points[0].Plan.Status != plan.Infeasible {
		t.Errorf("got %v, error %v", points, err)
	}
}

func TestSolveBeatsPublishedTimetablesInFleetAndTravelTime(t *testing.T) {
	for _, name := range []string{"regional", "Erding_NDP_S020"} {
		input := readPublished(t, "timpasslib/"+name, "5")
		today, err := vehsched.Count(t.Context(), input.LinePlan, input.Timetable)
		if err != nil {
			t.Fatal(err)
		}
		options := vehsched.Options{Today: input.Timetable, SpareVehicles: 2, Effort: 10, Threads: 1}
		p, err := vehsched.Solve(t.Context(), input.LinePlan, options)
		if err != nil {
			t.Fatal(err)
		}
		if p.Vehicles >= today.Vehicles || p.TravelTime > today.TravelTime {
			t.Errorf("%s: %d vehicles and travel time %.0f, against %d and %.0f", name, p.Vehicles, p.TravelTime, today.Vehicles, today.TravelTime)
		}
	}
}

// Two lines meet halfway, and people change between them in all directions. With
// one vehicle a line, some of those changes cannot be short.
func ExampleTradeOff() {
	line := func(id, from, to string, first, second int) lineplan.Line {
		return lineplan.Line{ID: id, Forward: []lineplan.Call{
			{Stop: from},
			{Stop: "Cross", Run: &lineplan.Duration{Min: first, Max: first}},
			{Stop: to, Run: &lineplan.Duration{Min: second, Max: second}},
		}}
	}
	linePlan := &lineplan.LinePlan{
		Period: 60,
		Lines:  []lineplan.Line{line("1", "West", "East", 10, 15), line("2", "North", "South", 10, 15)},
		Demand: &lineplan.Demand{},
	}
	for _, a := range []string{"West", "East"} {
		for _, b := range []string{"North", "South"} {
			linePlan.Demand.Flows = append(linePlan.Demand.Flows,
				lineplan.Flow{Origin: a, Destination: b, Passengers: 1}, lineplan.Flow{Origin: b, Destination: a, Passengers: 1})
		}
	}
	points, err := vehsched.TradeOff(context.Background(), linePlan, vehsched.Options{SpareVehicles: 2, Threads: 1})
	if err != nil {
		fmt.Println(err)
	}
	for _, point := range points {
		fmt.Println(point.Vehicles, "vehicles:", point.TravelTime, "minutes")
	}
	// Output:
	// 2 vehicles: 320 minutes
	// 3 vehicles: 320 minutes
	// 4 vehicles: 200 minutes
}
