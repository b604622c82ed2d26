package delay

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/testplan"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
)

func randomCase(rng *rand.Rand) (*model.Model, *model.Schedule, time.Duration) {
	l := testplan.Random(rng, testplan.Shape{Lines: 2 + rng.IntN(3), Period: 8 + rng.IntN(20), MaxFrequency: 2, MaxLegs: 3, MaxRun: 9})
	l.UnitSeconds = []int{600, 900, 3600}[rng.IntN(3)] // so that a day is a few periods
	l.Lines[0].ReserveAfter.Forward = new(rng.IntN(3))
	m := model.New(l)
	return m, testplan.Schedule(rng, m), time.Duration(1+rng.IntN(12)) * l.Unit() / 2
}

// run is an event in one period of the day, by its planned time.
type run struct{ trip, event, planned int }

// holdsUp returns the least time from one event to each that must wait for it, straight from the definition.
func holdsUp(m *model.Model, s *model.Schedule, from run, visit func(to run, least int)) {
	route, times := m.RouteOf(from.trip), s.Times[from.trip]
	leg, arrives := route.Legs[from.event/2], from.event%2 == 1
	next := func(trip, event, planned, least int) {
		visit(run{trip, event, from.planned + planned + model.Mod(s.Times[trip][event]-from.planned-planned, m.Period)}, least)
	}
	if from.event+1 == len(times) {
		next(s.Next[from.trip], 0, route.Turnaround, route.Turnaround-m.Reserve(m.Trips[from.trip].Route))
	} else {
		least := map[bool]int{false: leg.Run.Min, true: leg.Dwell.Min}[arrives]
		visit(run{from.trip, from.event + 1, from.planned + times[from.event+1] - times[from.event]}, least)
	}
	track := m.Tracks[leg.Track]
	for trip := range m.Trips {
		for i, other := range m.RouteOf(trip).Legs {
			switch {
			case m.Way(other) != m.Way(leg):
			case track.Single && arrives, !track.Single && !arrives && track.Headway > 0:
				next(trip, 2*i, track.Headway, track.Headway)
			case !track.Single && !track.Overtaking && track.Headway > 0:
				next(trip, 2*i+1, track.Headway, track.Headway)
			}
			if headway := m.Stops[leg.From].Headway; !arrives && other.From == leg.From && headway > 0 {
				next(trip, 2*i, headway, headway)
			}
		}
	}
}

// simulate pushes events later until none is too early.
func simulate(m *model.Model, s *model.Schedule, delay time.Duration) (sum float64) {
	for trip, times := range s.Times {
		first, end := run{trip, 0, times[0]}, times[0]+int(horizon/m.Source.Unit())
		late, open := map[run]float64{first: delay.Seconds() / m.Source.Unit().Seconds()}, []run{first}
		for ; len(open) > 0; open = open[1:] {
			from := open[0]
			holdsUp(m, s, from, func(to run, least int) {
				if by := late[from] + float64(from.planned+least-to.planned); by > late[to] && to.planned <= end {
					late[to] = by
					open = append(open, to)
				}
			})
		}
		delete(late, run{trip, len(times) - 1, times[len(times)-1]})
		for r, by := range late {
			if r.event == len(s.Times[r.trip])-1 {
				sum += by
			}
		}
	}
	return sum
}

func TestMeasureMatchesASimulation(t *testing.T) {
	rng, spread := rand.New(rand.NewPCG(1, 1)), 0
	for round := range 200 {
		m, s, delay := randomCase(rng)
		got, _ := Measure(m, s, delay)
		want := simulate(m, s, delay) / float64(len(m.Trips))
		if math.Abs(got.Mean-want) > 1e-6 {
			t.Fatalf("round %d: got %v, want %v", round, got.Mean, want)
		}
		for trip, through := range got.Through {
			if through > got.Mean+1e-6 || through > 0 && float64(m.Wait(s.Times, trip, s.Next[trip])) >= delay.Seconds()/m.Source.Unit().Seconds() {
				t.Fatalf("round %d: %v of %v pass the turn after trip %d", round, through, got.Mean, trip)
			}
		}
		if want > 0 {
			spread++
		}
	}
	if spread < 100 {
		t.Errorf("only %d delays spread", spread)
	}
}

func TestATrackerFollowsMovesAsAFreshOneWould(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for round := range 100 {
		m, s, delay := randomCase(rng)
		delay = time.Duration(float64(5*time.Minute) * delay.Seconds() / m.Source.Unit().Seconds())
		m.Source.UnitSeconds = 300
		sight := []Sight{FullSight, {time.Hour, 3}}[round%2]
		tracker, fresh := NewTracker(m, delay), NewTracker(m, delay)
		tracker.SetSight(sight)
		fresh.SetSight(sight)
		tracker.horizon, fresh.horizon = 200, 200
		tracker.Load(t.Context(), s, nil)
		for range 20 {
			other, drawn := s.Clone(), testplan.Timetable(rng, m)
			tracker.Begin()
			for _, trip := range rng.Perm(len(m.Trips))[:1+rng.IntN(2)] {
				other.Times[trip] = drawn[trip]
				tracker.Move(trip, drawn[trip])
			}
			other.Next = turns.Match(m, other.Times)
			for trip, next := range other.Next {
				tracker.Turn(trip, next, m.Wait(other.Times, trip, next))
			}
			fresh.Load(t.Context(), other, nil)
			want, allowed := fresh.Total()-tracker.Total(), 40*rng.NormFloat64()
			got := tracker.Rise(allowed)
			if got <= allowed && math.Abs(got-want) > 1e-6 || got > allowed && want <= allowed {
				t.Fatalf("round %d: a rise of %v with %v allowed, want %v", round, got, allowed, want)
			}
			if got <= allowed {
				s = other
			} else {
				tracker.TakeBack()
			}
		}
	}
}
