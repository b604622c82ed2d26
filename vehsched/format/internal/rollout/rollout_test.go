package rollout

import (
	"math/rand/v2"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func randomPlan(rng *rand.Rand) (*model.Model, *plan.Plan) {
	m := model.New(testplan.Random(rng, testplan.Shape{Lines: 4, MaxRun: 25}))
	schedule := &model.Schedule{}
	for trip := range m.Trips {
		schedule.Times = append(schedule.Times, m.RouteOf(trip).Fastest(rng.IntN(m.Period)))
	}
	schedule.Next = turns.Match(m, schedule.Times)
	return m, m.Plan(schedule, plan.Rule{}, 0)
}

func TestADayRunsEveryTripOnceAPeriodWithThePlansFleet(t *testing.T) {
	const periods = 40 // longer than any trip, so that every vehicle departs
	rng := rand.New(rand.NewPCG(7, 7))
	for range 100 {
		m, p := randomPlan(rng)
		times, rounds, err := Rounds(m, p)
		if err != nil {
			t.Fatal(err)
		}
		from := rng.IntN(500)
		tours, err := Day(m, times, rounds, from, from+periods*m.Period)
		runs, count := map[Run]bool{}, 0
		for _, tour := range tours {
			for i, run := range tour.Runs {
				if last := tour.Runs[max(i-1, 0)]; i > 0 &&
					(m.RouteOf(last.Trip).To != m.RouteOf(run.Trip).From || m.Ready(times, last.Trip)+last.Shift > times[run.Trip][0]+run.Shift) {
					t.Fatalf("%+v cannot follow %+v", run, last)
				}
				runs[run], count = true, count+1
			}
		}
		if want := periods * len(m.Trips); err != nil || len(tours) != p.Vehicles || len(runs) != want || count != want {
			t.Fatalf("got %d tours for %d vehicles, and %d runs (%d different) of %d, %v", len(tours), p.Vehicles, count, len(runs), want, err)
		}
	}
}

func TestCirculationsMustRunEveryTripOnce(t *testing.T) {
	m, p := randomPlan(rand.New(rand.NewPCG(1, 1)))
	for _, circulations := range [][]plan.Circulation{p.Circulations[1:], append(p.Circulations, p.Circulations[0])} {
		if _, _, err := Rounds(m, &plan.Plan{Trips: p.Trips, Circulations: circulations}); err == nil {
			t.Errorf("%+v were taken", circulations)
		}
	}
}
