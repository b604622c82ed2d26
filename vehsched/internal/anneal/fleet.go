package anneal

import (
	"cmp"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
)

// fleet holds the vehicles, each at a stand or spare. A stand gives up a vehicle
// as soon as it can do without, and one that is short takes a spare one.
type fleet struct {
	*Search
	terminals []terminal
	stands    []stand
	next      []int        // the turns; they count only where a terminal is explicit
	judge     *turns.Judge // nil without a rule

	spare, wasSpare int
	// unlimited says that there are always spare vehicles, so that only conditional terminals are looked at.
	unlimited bool
}

func (f *fleet) ignores(at *terminal) bool {
	return f.unlimited && !at.Conditional()
}

// vehicles returns the size of the fleet, unless it is unlimited.
func (f *fleet) vehicles() int {
	total := f.spare
	for i := range f.stands {
		total += f.stands[i].stock
	}
	return total
}

// IgnoreFleet gives the search any number of vehicles, until the next Load.
func (s *Search) IgnoreFleet() {
	s.fleet.unlimited, s.fleet.spare, s.fleet.wasSpare = true, math.MaxInt32, math.MaxInt32
}

// limitFleet adds or takes vehicles, right after a load, until there are so many.
func (s *Search) limitFleet(vehicles int) {
	f := &s.fleet
	if vehicles >= s.mostVehicles() {
		s.IgnoreFleet()
		return
	}
	all := s.sharing(nil)
	more := vehicles - f.vehicles()
	f.spare, f.wasSpare = max(0, more), max(0, more)
	for range -more {
		s.takeFrom(all)
	}
}

// mostVehicles bounds the fleet of any timetable.
func (s *Search) mostVehicles() int {
	total := 0
	for _, c := range s.net.Chains {
		longest := c.Tail + s.period - 1
		for _, step := range c.Steps {
			longest += step.Max
		}
		total += c.Trips * longest
	}
	return total / s.period
}

// standsOf returns the stands of some terminals, or of all for nil.
func (s *Search) standsOf(terminals []int) (stands []int32) {
	add := func(own span) {
		for i := own.first; i < own.end; i++ {
			stands = append(stands, i)
		}
	}
	if terminals == nil {
		add(span{0, int32(len(s.fleet.stands))})
	}
	for _, terminal := range terminals {
		add(s.fleet.terminals[terminal].stands)
	}
	return stands
}

// TakeVehicle removes a vehicle from one of these terminals, where it is missed
// least. Later moves may take it from another of them instead. Nil means all.
func (s *Search) TakeVehicle(terminals []int) {
	s.takeFrom(s.sharing(terminals))
}

// sharing lets the stands of some terminals pass vehicles to each other, and returns them.
func (s *Search) sharing(terminals []int) []int32 {
	stands := s.standsOf(terminals)
	for _, index := range stands {
		s.fleet.stands[index].donors = stands
	}
	return stands
}

func (s *Search) takeFrom(stands []int32) {
	// The noise varies the attempts. Near today's times only the cheapest have a chance.
	noise := s.period/4 + 1
	if s.today != nil {
		noise = 1 + s.rng.IntN(noise)
	}
	best, least := stands[0], math.MaxInt
	for _, index := range stands {
		if missed := s.missed(index) + s.rng.IntN(noise); missed < least {
			best, least = index, missed
		}
	}
	s.restock(&s.fleet.stands[best], -1)
}

// missed returns the excess of a stand with a vehicle less.
func (s *Search) missed(index int32) int {
	at := &s.fleet.stands[index]
	at.stock--
	_, excess := s.sweep(at)
	at.stock++
	return excess
}

func (s *Search) restock(at *stand, by int) {
	at.stock += by
	at.wasStock, at.matched = at.stock, false
	s.recount(at.fault)
	if at.station != none {
		s.recount(s.stations[at.station].fault)
	}
}

// GiveVehicles adds a vehicle for each of the constraints that are broken worst,
// at most so many, and returns how many it added.
func (s *Search) GiveVehicles(most int) int {
	worst := slices.Clone(s.broken)
	slices.SortStableFunc(worst, func(a, b int32) int { return cmp.Compare(s.cost(b, s.all[b].excess), s.cost(a, s.all[a].excess)) })
	worst = worst[:min(most, len(worst))]
	for _, id := range worst {
		if f := &s.all[id]; f.kind == standFault {
			s.restock(&s.fleet.stands[f.index], 1)
		} else {
			// It goes to the first stand that a move makes short.
			s.fleet.spare++
			s.fleet.wasSpare++
		}
	}
	return len(worst)
}

// passVehicle lets a stand that is short have a vehicle from one that misses it little.
func (s *Search) passVehicle(to int32) {
	const candidates = 3
	f := &s.fleet
	from, least, donors := to, math.Inf(1), f.stands[to].donors
	for range min(candidates, len(donors)) {
		index := donors[s.rng.IntN(len(donors))]
		if cost := s.cost(f.stands[index].fault, s.missed(index)); index != to && cost < least {
			from, least = index, cost
		}
	}
	if from != to {
		s.touchStand(from).stock--
		s.touchStand(to).stock++
		s.decide()
	}
}
