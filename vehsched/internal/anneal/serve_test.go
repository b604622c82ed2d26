package anneal

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/passenger"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func TestServingNeverBreaksAConstraintTheRuleOrTheFleetLimit(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	const plans = 60
	improved := 0
	for i := range plans {
		e := mixedExample(rng)
		m, start := e.m, e.start
		untouched, before := start.Clone(), passenger.TravelTime(m, start.Times).Total
		other := &model.Schedule{Times: testplan.Timetable(rng, m)}
		other.Times[0][1] += m.Period // out of bounds
		other.Times[len(other.Times)-1] = nil
		var reported []float64
		options := Options{
			Rule: e.rule, MaxVehicles: m.Vehicles(start) + i%2, Threads: 1 + i%3/2, Seed: uint64(i), WorkLimit: 700_000,
			Others:   []*model.Schedule{other},
			Progress: func(_ int, travel float64) { reported = append(reported, -travel) },
		}
		result := ServePassengers(t.Context(), m, start, options)
		e.check(t, i, result, options.MaxVehicles)
		after := passenger.TravelTime(m, result.Times).Total
		if after > before || !reflect.DeepEqual(start, untouched) {
			t.Fatalf("plan %d: travel time %v from %v, or a changed start", i, after, before)
		}
		if !slices.IsSorted(reported) || after > 0 && reported[len(reported)-1] != -after {
			t.Fatalf("plan %d: reported %v on the way to %v", i, reported, after)
		}
		if after < before {
			improved++
		}
	}
	if improved < plans*2/3 {
		t.Errorf("improved only %d of %d random timetables", improved, plans)
	}
}

// eachTimetable tries every start of the routes from the given one on, which must be even and have fixed durations.
func eachTimetable(m *model.Model, times model.Times, r int, visit func(model.Times)) {
	if r == len(m.Routes) {
		visit(times)
		return
	}
	route := &m.Routes[r]
	for start := range m.Period {
		for trip := route.FirstTrip; trip < route.FirstTrip+route.Frequency; trip++ {
			times[trip] = route.Fastest(start + m.Offset(trip))
		}
		eachTimetable(m, times, r+1, visit)
	}
}

func rigidModel(rng *rand.Rand) (*model.Model, model.Times) {
	l := testplan.Random(rng, testplan.Shape{Lines: 3, Stops: 5, Period: 5, MaxLegs: 3, TwoWay: true, NoHeadways: true, Demand: true})
	l.Defaults.Dwell = lineplan.Duration{}
	for i := range l.Lines {
		l.Lines[i].Spacing, l.Lines[i].Backward = lineplan.Even, nil
		for k := 1; k < len(l.Lines[i].Forward); k++ {
			call := &l.Lines[i].Forward[k]
			call.Run.Max, call.Dwell = call.Run.Min, nil
		}
	}
	m := model.New(l)
	return m, testplan.Timetable(rng, m)
}

func TestServingFindsTheOptimumOfSmallPlansAndNeverBeatsTheBound(t *testing.T) {
	rng, met := rand.New(rand.NewPCG(4, 4)), 0
	for i := range 12 {
		m, times := rigidModel(rng)
		start, want := matched(m, times), math.Inf(1)
		// The first route stays, since turning the whole clock changes nothing.
		eachTimetable(m, times.Clone(), 1, func(times model.Times) {
			if m.Vehicles(matched(m, times)) <= m.Vehicles(start) {
				want = min(want, passenger.TravelTime(m, times).Total)
			}
		})
		bound, _ := passenger.NewDemand(m).Bound(t.Context())
		if bound > want {
			t.Errorf("plan %d: the bound is %v, and a timetable has %v", i, bound, want)
		} else if bound == want {
			met++
		}
		if got := passenger.TravelTime(m, ServePassengers(t.Context(), m, start, Options{}).Times).Total; got != want {
			t.Errorf("plan %d: travel time %v, want %v", i, got, want)
		}
	}
	if met == 0 {
		t.Error("no plan meets its bound, so one that is too high would go unnoticed")
	}
}

func TestServingIsReproducibleUnderAWorkLimit(t *testing.T) {
	e := randomExample(rand.New(rand.NewPCG(5, 5)))
	m, start := e.m, e.start
	options := Options{Rule: e.rule, Threads: 3, Seed: 9, WorkLimit: 3_000_000}
	ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	if a, b := ServePassengers(t.Context(), m, start, options), ServePassengers(ctx, m, start, options); !reflect.DeepEqual(a, b) {
		t.Error("two runs differ")
	}
}

func TestCancelledServingReturnsASoundSchedule(t *testing.T) {
	e := randomExample(rand.New(rand.NewPCG(6, 6)))
	for calls := range 3 {
		ctx, cancel := context.WithCancel(t.Context())
		result := ServePassengers(ctx, e.m, e.start, Options{Rule: e.rule, Progress: func(int, float64) {
			if calls--; calls < 0 {
				cancel()
			}
		}})
		cancel()
		e.check(t, calls, result, e.m.Vehicles(e.start))
	}
}

func TestLinesThatCarryNobodyStayAtTodaysTimes(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 10))
	for i := range 10 {
		m, _ := rigidModel(rng)
		l := m.Source
		l.Lines = append(l.Lines, lineplan.Line{ID: "apart", Forward: []lineplan.Call{{Stop: "X"}, {Stop: "Y", Run: &lineplan.Duration{Min: 1, Max: 3}}}})
		m = model.New(l)
		today := testplan.Timetable(rng, m)
		m = m.Near(today, plan.Near{MaxShift: new(2)})
		result := ServePassengers(t.Context(), m, matched(m, today), Options{MaxVehicles: 1000, WorkLimit: 1_000_000})
		if _, shifts := m.Distance(result.Times); shifts[len(shifts)-1] != 0 {
			t.Errorf("plan %d: the lines moved by %v", i, shifts)
		}
	}
}
