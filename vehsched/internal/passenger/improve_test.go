package passenger

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// feasibleStart draws models and timetables until one keeps every constraint.
func feasibleStart(rng *rand.Rand, rule plan.Rule) (*model.Model, *model.Schedule) {
	for {
		m := randomModel(rng, false)
		for range 20 {
			times := testplan.Timetable(rng, m)
			s := &model.Schedule{Times: times, Next: turns.Match(m, times)}
			if len(plan.Verify(m.Source, m.Plan(s, plan.Rule{}, 0))) > 0 {
				continue
			}
			if s.Next, _ = turns.MatchRule(m, times, rule); s.Next != nil {
				return m, s
			}
			break
		}
	}
}

func TestImproveNeverBreaksAConstraintTheRuleOrTheFleetLimit(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	const plans = 90
	improved := 0
	for i := range plans {
		rule := randomRule(rng)
		m, start := feasibleStart(rng, rule)
		untouched, before := start.Clone(), TravelTime(m, start.Times).Total
		other := &model.Schedule{Times: testplan.Timetable(rng, m)}
		other.Times[0][1] += m.Period // out of bounds
		other.Times[len(other.Times)-1] = nil
		var reported []float64
		options := Options{
			Rule: rule, MaxVehicles: m.Vehicles(start) + i%2, Threads: 1 + i%3/2, Seed: uint64(i), WorkLimit: 1_200_000,
			Others:   []*model.Schedule{other},
			Progress: func(_ int, travel float64) { reported = append(reported, -travel) },
		}
		result := Improve(t.Context(), m, start, options)
		p, after := m.Plan(result, rule, 0), TravelTime(m, result.Times).Total
		if faults := plan.Verify(m.Source, p); len(faults) > 0 {
			t.Fatalf("plan %d: %v", i, faults)
		}
		if p.Vehicles > options.MaxVehicles || after > before || !reflect.DeepEqual(start, untouched) {
			t.Fatalf("plan %d: %d vehicles of %d, travel time %v from %v, or a changed start", i, p.Vehicles, options.MaxVehicles, after, before)
		}
		if !slices.IsSorted(reported) || after > 0 && reported[len(reported)-1] != -after {
			t.Fatalf("plan %d: reported %v on the way to %v", i, reported, after)
		}
		if after < before {
			improved++
		}
	}
	if improved < plans*3/4 {
		t.Errorf("improved only %d of %d random timetables", improved, plans)
	}
}

// leastTravel tries every start of the routes from the given one on, which must
// be even and have fixed durations, and lowers the least travel time of each fleet.
func leastTravel(m *model.Model, times model.Times, r int, least map[int]float64) {
	if r == len(m.Routes) {
		vehicles, travel := m.Vehicles(&model.Schedule{Times: times, Next: turns.Match(m, times)}), TravelTime(m, times).Total
		if known, ok := least[vehicles]; !ok || travel < known {
			least[vehicles] = travel
		}
		return
	}
	route := &m.Routes[r]
	for start := 0; start < m.Period && (r > 0 || start == 0); start++ {
		for trip := route.FirstTrip; trip < route.FirstTrip+route.Frequency; trip++ {
			times[trip] = route.Fastest(start + m.Offset(trip))
		}
		leastTravel(m, times, r+1, least)
	}
}

func rigidModel(rng *rand.Rand) *model.Model {
	l := testplan.Random(rng, testplan.Shape{Lines: 3, Stops: 5, Period: 5, MaxLegs: 3, TwoWay: true, NoHeadways: true, Demand: true})
	l.Defaults.Dwell = lineplan.Duration{}
	for i := range l.Lines {
		l.Lines[i].Spacing, l.Lines[i].Backward = lineplan.Even, nil
		for k := 1; k < len(l.Lines[i].Forward); k++ {
			call := &l.Lines[i].Forward[k]
			call.Run.Max, call.Dwell = call.Run.Min, nil
		}
	}
	return model.New(l)
}

func TestImproveFindsTheOptimumOfSmallPlans(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for i := range 12 {
		m, least := rigidModel(rng), map[int]float64{}
		times := testplan.Timetable(rng, m)
		leastTravel(m, times.Clone(), 0, least)
		start := &model.Schedule{Times: times, Next: turns.Match(m, times)}
		want := math.Inf(1)
		for vehicles, travel := range least {
			if vehicles <= m.Vehicles(start) {
				want = min(want, travel)
			}
		}
		if got := TravelTime(m, Improve(t.Context(), m, start, Options{}).Times).Total; got != want {
			t.Errorf("plan %d: travel time %v, want %v", i, got, want)
		}
	}
}

func TestImproveIsReproducibleUnderAWorkLimit(t *testing.T) {
	m, start := feasibleStart(rand.New(rand.NewPCG(5, 5)), plan.Rule{})
	options := Options{Threads: 3, Seed: 9, WorkLimit: 3_000_000}
	ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	if a, b := Improve(t.Context(), m, start, options), Improve(ctx, m, start, options); !reflect.DeepEqual(a, b) {
		t.Error("two runs differ")
	}
}

func TestCancelledImproveReturnsASoundSchedule(t *testing.T) {
	m, start := feasibleStart(rand.New(rand.NewPCG(6, 6)), plan.Rule{})
	for calls := range 3 {
		ctx, cancel := context.WithCancel(t.Context())
		result := Improve(ctx, m, start, Options{Progress: func(int, float64) {
			if calls--; calls < 0 {
				cancel()
			}
		}})
		cancel()
		if faults := plan.Verify(m.Source, m.Plan(result, plan.Rule{}, 0)); len(faults) > 0 || m.Vehicles(result) > m.Vehicles(start) {
			t.Errorf("%d vehicles from %d, faults %v", m.Vehicles(result), m.Vehicles(start), faults)
		}
	}
}
