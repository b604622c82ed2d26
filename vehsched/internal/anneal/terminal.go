package anneal

import (
	"math"
	"math/bits"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
)

// terminal counts vehicles. At time t it holds stock, plus the arrivals, less
// the departures, each counted as floor((t - time) / period). Moving trips
// thus never changes the fleet, and a unit of stock is one vehicle.
type terminal struct {
	network.Terminal
	period int // of its turns
	stock  int
}

// events lists a terminal's clock times in order, doubled and with 1 added for
// a departure, and returns the vehicles there just before time 0.
func (s *Search) events(at *terminal) (events []int, standing int) {
	events, standing = s.move.events[:0], at.stock
	for i, arrival := range at.Arrivals {
		ready, start := s.ready(arrival), s.start(at.Departures[i])
		readyLaps, startLaps := model.FloorDiv(ready, at.period), model.FloorDiv(start, at.period)
		events = append(events, 2*(ready-readyLaps*at.period), 2*(start-startLaps*at.period)+1)
		standing += startLaps - readyLaps
	}
	slices.Sort(events)
	s.move.events = events
	s.work += int64(len(events) * bits.Len(uint(len(events))) / 3)
	return events, standing
}

// shortage returns the total time by which a terminal's departures come before their vehicles.
func (s *Search) shortage(at *terminal) int {
	total := 0
	switch {
	case s.judge != nil:
		s.work += int64(len(at.Arrivals))
		for _, arrival := range at.Arrivals {
			total += max(0, -s.wait(arrival))
		}
	case len(at.Arrivals) == 1:
		s.work++
		total = max(0, s.ready(at.Arrivals[0])-s.start(at.Departures[0])-at.stock*at.period)
	default:
		events, standing := s.events(at)
		before := 0
		for _, event := range events {
			total += max(0, -standing) * (event>>1 - before)
			before, standing = event>>1, standing+1-2*(event&1)
		}
		total += max(0, -standing) * (at.period - before)
	}
	return total
}

// wait returns, under a rule, how long a trip's vehicle stands; negative if it is late.
func (s *Search) wait(i int) int {
	return s.start(s.next[i]) + s.trips[i].laps*s.period - s.ready(i)
}

// stockUp gives a terminal the fewest vehicles that leave no shortage.
func (s *Search) stockUp(at *terminal) {
	at.stock = 0
	events, standing := s.events(at)
	fewest := standing
	for _, event := range events {
		standing += 1 - 2*(event&1)
		fewest = min(fewest, standing)
	}
	at.stock = -fewest
}

// neighbour returns the trip that most likely follows a trip's vehicle, or
// precedes it if forward is false, and the wait between the two. The trip
// stands for all its copies.
func (s *Search) neighbour(i int, forward bool) (other, wait int) {
	b := &s.chains[s.trips[i].chain]
	at := &s.terminals[b.from]
	candidates := at.Arrivals
	if forward {
		at = &s.terminals[b.to]
		candidates = at.Departures
	}
	s.work += int64(1 + len(candidates))
	if s.judge != nil && forward {
		return s.next[i], s.wait(i)
	}
	nearest := math.MaxInt
	for _, candidate := range candidates {
		if s.judge != nil && s.next[candidate] == i {
			return candidate, s.wait(candidate)
		}
		gap := s.start(i) - s.ready(candidate)
		if forward {
			gap = s.start(candidate) - s.ready(i)
		}
		// A turn that is a little short is likelier than one that is very long.
		gap = model.Mod(gap+at.period/4, at.period) - at.period/4
		if distance := 4*max(gap, -2*gap) + s.rng.IntN(6*s.tick); distance < nearest {
			other, wait, nearest = candidate, gap, distance
		}
	}
	return other, wait
}
