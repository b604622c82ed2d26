package anneal

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/stock"
)

// turn is the trip at a turn's other end, and the wait, which is negative if the vehicle is late.
type turn struct{ trip, wait int }

// nearChance is that of following a turn that is not made, but could be.
const nearChance = 0.35

// neighbour returns a trip that followed a trip's vehicle before the move, or
// preceded it if forward is false, and the wait between the two. The trip stands
// for all its copies. Now and then the answer is a turn that could be made instead.
func (s *Search) neighbour(trip int, forward bool) (other, wait int) {
	own := &s.trips[trip]
	at := &s.fleet.stands[own.startsAt]
	if forward {
		at = &s.fleet.stands[own.endsAt]
	}
	s.work++
	if len(at.arrivals) == 1 {
		if other = at.arrivals[0]; forward {
			other = at.departures[0]
		}
		return other, s.wasLeaving(at.departures[0]) + at.wasStock*at.period - s.wasReady(at.arrivals[0])
	}
	if s.chance(nearChance) {
		return s.nearTurn(at, trip, forward)
	}
	if !at.matched {
		s.match(at)
	}
	if c := &s.net.Chains[own.chain]; at.Copies > 1 {
		own = &s.trips[c.FirstTrip+(trip-c.FirstTrip)%(c.Trips/at.Copies)]
	}
	if forward {
		return own.after.trip, own.after.wait
	}
	return own.before.trip, own.before.wait
}

func (s *Search) wasLeaving(trip int) int {
	return s.chains[s.trips[trip].chain].was.leaves + s.trips[trip].shift
}

func (s *Search) wasReady(trip int) int {
	return s.chains[s.trips[trip].chain].was.ready + s.trips[trip].shift
}

// match sends out a stand's vehicles first in, first out, as they were before the move.
func (s *Search) match(at *stand) {
	turns, standing := len(at.arrivals), at.wasStock
	s.visits = slices.Grow(s.visits[:0], 2*turns)
	in, out := s.visits[:turns], s.visits[turns:2*turns]
	for i, arrival := range at.arrivals {
		ready, leaves := s.wasReady(arrival), s.wasLeaving(at.departures[i])
		in[i], out[i] = stock.In(model.Mod(ready, at.period), arrival), stock.Out(model.Mod(leaves, at.period), at.departures[i])
		standing += model.FloorDiv(leaves, at.period) - model.FloorDiv(ready, at.period)
	}
	slices.Sort(in)
	slices.Sort(out)
	for i, arrival := range in {
		departure := out[model.Mod(i+standing, turns)]
		wait := departure.Time() + model.FloorDiv(i+standing, turns)*at.period - arrival.Time()
		s.trips[arrival.Trip()].after, s.trips[departure.Trip()].before = turn{departure.Trip(), wait}, turn{arrival.Trip(), wait}
	}
	at.matched = true
	s.work += int64(5 * turns)
}

// nearTurn returns a turn with little waiting, with some noise.
func (s *Search) nearTurn(at *stand, trip int, forward bool) (other, wait int) {
	candidates, closest := at.arrivals, math.MaxInt
	if forward {
		candidates = at.departures
	}
	s.work += int64(len(candidates))
	for _, candidate := range candidates {
		gap := s.wasLeaving(trip) - s.wasReady(candidate)
		if forward {
			gap = s.wasLeaving(candidate) - s.wasReady(trip)
		}
		// A turn that is a little short is likelier than one that is very long.
		gap = model.Mod(gap+at.period/4, at.period) - at.period/4
		if distance := 4 * max(gap, -2*gap); distance < closest {
			if distance += s.rng.IntN(6 * s.tick); distance < closest {
				other, wait, closest = candidate, gap, distance
			}
		}
	}
	return other, wait
}
