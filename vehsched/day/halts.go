package day

import (
	"slices"
	"sort"

	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// halt is an arrival or a departure that passengers can use, at today's time.
type halt struct {
	time, trip, stop int
	previous, next   int // the terminals served before and after, or none
}

// halts are the arrivals and the departures at each terminal, in order of time.
type halts struct{ arrivals, departures [][]halt }

func (s *Service) listHalts() *halts {
	all := &halts{make([][]halt, len(s.Stops)), make([][]halt, len(s.Stops))}
	var calls []Call
	for trip, t := range s.Trips {
		calls = slices.DeleteFunc(append(calls[:0], t.Calls...), func(c Call) bool { return c.Pass })
		for i, c := range calls {
			h := halt{trip: trip, stop: c.Stop, previous: none, next: none}
			at := s.Stops[c.Stop].Terminal
			if i+1 < len(calls) {
				h.next = s.Stops[calls[i+1].Stop].Terminal
			}
			if i > 0 {
				h.time = t.Departure + c.Arrival
				h.previous = s.Stops[calls[i-1].Stop].Terminal
				all.arrivals[at] = append(all.arrivals[at], h)
			}
			if h.next != none {
				h.time = t.Departure + c.Departure
				all.departures[at] = append(all.departures[at], h)
			}
		}
	}
	for _, list := range slices.Concat(all.arrivals, all.departures) {
		slices.SortStableFunc(list, func(a, b halt) int { return a.time - b.time })
	}
	return all
}

// since returns the halts from a time on.
func since(list []halt, time int) []halt {
	return list[sort.Search(len(list), func(i int) bool { return list[i].time >= time }):]
}

// during returns the halts from one time to another, both included.
func during(list []halt, from, until int) []halt {
	list = since(list, from)
	return list[:len(list)-len(since(list, until+1))]
}

// grouped splits halts by a key, in the order in which the keys first occur.
func grouped(list []halt, key func(halt) int) (groups [][]halt) {
	index := map[int]int{}
	for _, h := range list {
		k := key(h)
		if _, known := index[k]; !known {
			index[k] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], h)
	}
	return groups
}

// worthChanging holds where two routes meet or part. Where one trip ends and the other
// starts, they may well share the street, so that only a trip back to the first one's origin is of no use.
func (s *Service) worthChanging(from, to halt) bool {
	a, b := &s.Trips[from.trip], &s.Trips[to.trip]
	if from.next == none && to.previous == none {
		return a.Route != b.Route && (to.next != from.previous || s.Stops[b.Destination()].Station != s.Stops[a.Origin()].Station)
	}
	return keep.WorthChanging(keep.Passage{Line: a.Route, Previous: from.previous, Next: from.next}, keep.Passage{Line: b.Route, Previous: to.previous, Next: to.next})
}

// transferRules are the transfers by their two terminals, in order.
type transferRules map[[2]int][]*Transfer

func (s *Service) transferRules() transferRules {
	rules := transferRules{}
	for i, t := range s.Transfers {
		ends := [2]int{s.Stops[t.FromStop].Terminal, s.Stops[t.ToStop].Terminal}
		rules[ends] = append(rules[ends], &s.Transfers[i])
	}
	return rules
}

func (s *Service) selects(h halt, stop, route, trip int) bool {
	return (trip == Any || h.trip == trip) && (route == Any || s.Trips[h.trip].Route == route) &&
		(h.stop == stop || s.Stops[h.stop].Station == stop)
}

// ruling returns the first transfer that matches a change, or nil.
func (s *Service) ruling(rules transferRules, from, to halt) *Transfer {
	for _, t := range rules[[2]int{s.Stops[from.stop].Terminal, s.Stops[to.stop].Terminal}] {
		if s.selects(from, t.FromStop, t.FromRoute, t.FromTrip) && s.selects(to, t.ToStop, t.ToRoute, t.ToTrip) {
			return t
		}
	}
	return nil
}

// statedChange returns the least wait that the operator allows a change, or never.
func (s *Service) statedChange(rules transferRules, from, to halt) int {
	switch t := s.ruling(rules, from, to); {
	case t == nil:
		return 0
	case t.Kind == Impossible:
		return never
	default:
		return t.Least
	}
}
