package delay

import (
	"math"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// mostWork bounds a measurement, to a few seconds.
const mostWork = 400_000_000

// KnockOn is what a delay causes, in units, as a mean over the trips that may leave late.
type KnockOn struct {
	Mean float64
	// Through has, by trip, the part that passes the turn after it. A delay may pass many turns.
	Through []float64
}

// Measure returns a schedule's knock-on delay, or false if that is too much work.
func Measure(m *model.Model, schedule *model.Schedule, delay time.Duration) (KnockOn, bool) {
	s := newSpreader(newGraph(m, delay))
	s.load(schedule)
	trips := float64(len(m.Trips))
	result := KnockOn{Through: make([]float64, len(m.Trips))}
	shares := shares{through: make([]float64, len(m.Trips))}
	for trip := range m.Trips {
		if s.work > mostWork {
			return KnockOn{}, false
		}
		s.visits = s.visits[:0]
		result.Mean += s.spread(int32(trip), math.Inf(1)) / trips
		shares.find(s)
		for _, before := range shares.turns {
			result.Through[before] += shares.through[before] / trips
			shares.through[before] = 0
		}
	}
	return result, true
}

// shares says how much of what one delay causes lies beyond each turn.
type shares struct {
	through []float64 // by the trip before the turn
	turns   []int32   // those trips, where it is not zero
	beyond  []float64 // by visit
}

// find adds up the late ends, from each visit to its cause. Where the delay passes
// a turn in several periods, the passage with the most beyond it counts.
func (h *shares) find(s *spreader) {
	h.turns = h.turns[:0]
	h.beyond = append(h.beyond[:0], make([]float64, len(s.visits))...)
	for i := len(s.visits) - 1; i > 0; i-- {
		v := s.visits[i]
		if s.events[v.event].last {
			h.beyond[i] += s.delay - float64(v.used)
		}
		h.beyond[v.cause] += h.beyond[i]
		before := s.events[s.visits[v.cause].event].trip
		if s.isTurn(s.visits[v.cause], v) && h.beyond[i] > h.through[before] {
			h.through[before] = h.beyond[i]
			h.turns = append(h.turns, before)
		}
	}
}

func (g *graph) isTurn(from, to visit) bool {
	e := &g.events[from.event]
	t := g.turns[e.trip]
	return e.last && to.event == g.first[t.next] && to.used-from.used == g.turnSlack(e.trip, t)
}
