package vehsched_test

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// tightShuttle has 6 minutes to spare with one vehicle.
func tightShuttle(t *testing.T) *lineplan.LinePlan {
	t.Helper()
	l, err := lineplan.Read(strings.NewReader(`{"period": 60, "defaults": {"turnaround": 5},
		"lines": [{"id": "S", "forward": [{"stop": "A"}, {"stop": "B", "run": 22}]}]}`))
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestTheDefaultPolishSharesSpareTimeAmongTheTurns(t *testing.T) {
	l := tightShuttle(t)
	p, err := vehsched.Solve(t.Context(), l, vehsched.Options{Threads: 1})
	// With 3 and 3, the next trip ends 2 late. With 0 and 6 the mean would be 2.5.
	if err != nil || *p.KnockOn != 2 || p.KnockOnDelay != 5 || len(p.KnockOnTurns) != 2 {
		t.Fatalf("got %+v, %v", p, err)
	}
	err = vehsched.MeasureKnockOn(l, p, time.Minute)
	if err != nil || *p.KnockOn != 0 || p.KnockOnTurns != nil {
		t.Errorf("a delay of a minute gives %+v, %v", p, err)
	}
}

func TestASpareVehicleBuysPunctuality(t *testing.T) {
	points, err := vehsched.TradeOff(t.Context(), tightShuttle(t), vehsched.Options{Aim: vehsched.AimKnockOn, SpareVehicles: 1, Effort: 1, Threads: 1})
	if err != nil || len(points) != 2 || *points[0].KnockOn != 2 || *points[1].KnockOn != 0 || points[1].Plan.Vehicles != 2 {
		t.Errorf("got %+v, %v", points, err)
	}
}

func TestAReserveAbsorbsDelayAndLeavesAPlanOfTheLinePlan(t *testing.T) {
	l := tightShuttle(t)
	for reserve, vehicles := range map[int]int{3: 1, 4: 2, 8: 2} {
		reserved, err := vehsched.Reserve(l, vehsched.Today{}, reserve)
		if err != nil {
			t.Fatal(err)
		}
		p, err := vehsched.Solve(t.Context(), reserved, vehsched.Options{Threads: 1})
		if err != nil || p.Vehicles != vehicles || *p.KnockOn != float64(2*(2-vehicles)) || plan.Verify(l, p) != nil {
			t.Errorf("a reserve of %d gives %+v, %v", reserve, p, err)
		}
	}
}

// Solve verifies its plan, so this also shows that the search keeps every kind of requirement.
func TestAimingAtKnockOnCostsNoVehicle(t *testing.T) {
	t.Parallel()
	rng, gains := rand.New(rand.NewPCG(12, 12)), 0
	for round := range 24 {
		m := model.New(testplan.Random(rng, testplan.Shape{Lines: 2 + round%2, Period: 20, MaxFrequency: 2, MaxLegs: 2, MaxRun: 9, NoHeadways: round%2 == 0}))
		today := testplan.Schedule(rng, m)
		testplan.Require(rng, m, today, testplan.Kinds[round%len(testplan.Kinds)])
		options := vehsched.Options{Threads: 1, Effort: 1, Seed: uint64(round)}
		if round%4 == 0 {
			options.Rule = randomRule(rng)
		}
		if round%3 == 0 {
			options.Today = m.PlanTrips(today.Times)
			options.Near.MaxShift = new(3)
		}
		plain, err := vehsched.Solve(t.Context(), m.Source, options)
		if err != nil || plain.Status != plan.Optimal {
			continue
		}
		options.Aim = vehsched.AimKnockOn
		options.Start = plain
		steady, err := vehsched.Solve(t.Context(), m.Source, options)
		if err != nil || steady.Vehicles != plain.Vehicles {
			t.Fatalf("round %d: got %+v, %v\n%s", round, steady, err, asJSON(m.Source))
		}
		if *steady.KnockOn < *plain.KnockOn {
			gains++
		}
		if round%8 == 1 {
			again, _ := vehsched.Solve(t.Context(), m.Source, options)
			if !reflect.DeepEqual(steady, again) {
				t.Errorf("round %d: two runs with one seed differ", round)
			}
		}
	}
	if gains < 5 {
		t.Errorf("only %d plans got better", gains)
	}
}

func BenchmarkKnockOn(b *testing.B) {
	l := testplan.Case(b, "nl-national")
	p, err := vehsched.Solve(b.Context(), l, vehsched.Options{Effort: 30})
	for b.Loop() && err == nil {
		err = vehsched.MeasureKnockOn(l, p, 0)
	}
	if err != nil {
		b.Fatal(err)
	}
}
