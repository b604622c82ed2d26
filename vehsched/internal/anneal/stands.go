package anneal

import (
	"math/bits"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/stock"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// terminal is one stand whose turns are left implicit, and always the best for
// the times. Under a rule or limits on its turns, each turn is a stand of its own.
type terminal struct {
	network.Terminal
	period   int // of its turns
	explicit bool
	stands   span
	station  int32 // that counts its platforms, or none
}

// stand is a set of arrivals and departures that are matched freely. At time t
// it holds stock, plus the arrivals, less the departures, each counted as
// floor((t - time) / period). Moving trips thus never changes the fleet, which
// is the sum of the stocks.
type stand struct {
	arrivals, departures []int
	*terminal
	donors          []int32 // the stands from which a move may pass it a vehicle
	fault           int32
	stock, wasStock int
	touched         int64 // the last move that did
	matched         bool  // its trips' turns are up to date
	// least and excess are those of that move's sweep.
	least, excess int
}

func (s *Search) addStands(rule plan.Rule) {
	f := &s.fleet
	if rule != (plan.Rule{}) {
		f.judge = turns.NewJudge(s.net.Model, rule)
	}
	f.Search, f.next = s, make([]int, len(s.trips))
	folded, whole := s.net.Terminals(true), s.net.Terminals(false)
	f.terminals = make([]terminal, len(whole))
	for i := range whole {
		at := &f.terminals[i]
		*at = terminal{Terminal: folded[i], explicit: f.judge != nil || whole[i].Limited, station: none}
		at.stands.first = int32(len(f.stands))
		if at.explicit {
			at.Terminal = whole[i]
			for k, arrival := range at.Arrivals {
				s.addStand(at, at.Arrivals[k:k+1], f.next[arrival:arrival+1])
			}
		} else if len(at.Arrivals) > 0 {
			s.addStand(at, at.Arrivals, at.Departures)
		}
		at.period, at.stands.end = s.period/at.Copies, int32(len(f.stands))
		for k, arrival := range whole[i].Arrivals {
			own, departure := at.stands.first, whole[i].Departures[k]
			if at.explicit {
				own += int32(k)
			}
			f.next[arrival], s.trips[arrival].endsAt, s.trips[departure].startsAt = departure, own, own
		}
	}
}

func (s *Search) addStand(at *terminal, arrivals, departures []int) {
	fault := s.addFault(standFault, len(s.fleet.stands))
	s.fleet.stands = append(s.fleet.stands, stand{arrivals: arrivals, departures: departures, terminal: at, fault: fault})
}

// loadStands takes over the turns, if any, and gives each stand the fewest vehicles that leave no shortage.
func (s *Search) loadStands(next []int) {
	f := &s.fleet
	copy(f.next, next)
	for trip, follower := range f.next {
		s.trips[follower].startsAt = s.trips[trip].endsAt
	}
	f.spare, f.wasSpare, f.unlimited = 0, 0, false
	for i := range f.stands {
		at := &f.stands[i]
		least, _ := s.sweep(at)
		at.stock -= least
		at.wasStock, at.donors, at.matched = at.stock, nil, false
	}
}

// sweep returns the fewest vehicles that a stand ever holds, and its excess: the
// total time by which departures come before their vehicles.
func (s *Search) sweep(at *stand) (least, excess int) {
	if len(at.arrivals) == 1 {
		s.work++
		wait := s.wait(at)
		if wait < 0 || wait >= at.period {
			least = model.FloorDiv(wait, at.period)
		}
		if at.Limited {
			return least, max(0, -wait) + s.turnBreach(at, wait)
		}
		return least, max(0, -wait)
	}
	visits, standing := s.visits[:0], at.stock
	for i, arrival := range at.arrivals {
		ready, leaves := s.ready(arrival), s.leaves(at.departures[i])
		readyLaps, leavesLaps := model.FloorDiv(ready, at.period), model.FloorDiv(leaves, at.period)
		visits = append(visits, stock.In(ready-readyLaps*at.period, 0), stock.Out(leaves-leavesLaps*at.period, 0))
		standing += leavesLaps - readyLaps
	}
	course := s.follow(visits, standing, at.period)
	return course.Least, course.Lacking
}

func (s *Search) follow(visits []stock.Visit, level, period int) stock.Course {
	s.visits = visits
	s.work += int64(len(visits) * bits.Len(uint(len(visits))) / 3)
	return stock.Sweep(visits, level, period)
}

// wait returns how long the vehicle of a stand with one turn waits; negative if it is late.
func (s *Search) wait(at *stand) int {
	return s.leaves(at.departures[0]) + at.stock*at.period - s.ready(at.arrivals[0])
}

// turnBreach returns how far a turn is from being permitted.
func (s *Search) turnBreach(at *stand, wait int) (breach int) {
	m, trip := s.net.Model, at.arrivals[0]
	s.work += 3
	if !m.MayTurn(trip, at.departures[0]) {
		breach = s.period/2 + 1
	}
	longest := m.LongestWait(trip)
	if longest < 0 {
		return breach + 1
	}
	// A wait of almost a period is a turn that is a little short.
	wait = max(0, wait) % s.period
	return breach + max(0, min(wait-longest, s.period-wait))
}
