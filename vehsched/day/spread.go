package day

import (
	"context"
	"math/bits"
	"slices"
)

// spread gives each trip, in order of time, a block that can run it on all its
// days. It takes the one that the best blocks of those days suggest, if it can.
type spread struct {
	*rules
	days      []daySet // by trip
	suggested [][]int  // by trip: those before it in the best blocks, by the importance of the day
	wanted    []int    // by trip: the one after it on its most important day, or none

	blockOf []int
	trips   [][]int // by block
	tails   [][]tail
}

// tail is the last trip so far of a block on some days.
type tail struct {
	trip int
	days daySet
}

type daySet []uint64

func (s daySet) shared(other daySet) (days int) {
	for i := range s {
		days += bits.OnesCount64(s[i] & other[i])
	}
	return days
}

func (s daySet) without(other daySet) daySet {
	rest := slices.Clone(s)
	for i := range rest {
		rest[i] &^= other[i]
	}
	return rest
}

// newSpread takes from the rules the links between trips that never run on one day.
func newSpread(r *rules, days []Day) *spread {
	const word = 64
	n := len(r.Trips)
	s := &spread{
		rules: r, days: make([]daySet, n), suggested: make([][]int, n),
		wanted: slices.Repeat([]int{none}, n), blockOf: slices.Repeat([]int{none}, n),
	}
	for trip := range s.days {
		s.days[trip] = make(daySet, len(days)/word+1)
	}
	for i, d := range days {
		for _, trip := range d.Trips {
			s.days[trip][i/word] |= 1 << (i % word)
		}
	}
	for from, to := range r.linkedTo {
		if to != none && s.days[from].shared(s.days[to]) == 0 {
			r.linkedTo[from], r.linkedFrom[to] = none, none
		}
	}
	return s
}

func (s *spread) suggest(d Day, blocks []Block) {
	for _, block := range blocks {
		for i, next := range block.Trips[1:] {
			a, b := d.Trips[block.Trips[i]], d.Trips[next]
			if !slices.Contains(s.suggested[b], a) {
				s.suggested[b] = append(s.suggested[b], a)
			}
			if s.wanted[a] == none {
				s.wanted[a] = b
			}
		}
	}
}

func (s *spread) blocks(ctx context.Context) ([][]int, error) {
	for _, c := range s.chainsInOrder() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		block := s.choose(c.first)
		if block == none {
			block, s.trips, s.tails = len(s.trips), append(s.trips, nil), append(s.tails, nil)
		}
		for trip := c.first; trip != none; trip = s.linkedTo[trip] {
			s.blockOf[trip], s.trips[block] = block, append(s.trips[block], trip)
			s.tails[block] = s.extended(s.tails[block], trip)
		}
	}
	return s.trips, nil
}

// choose returns the block for a trip and those linked to it, or none for a new one.
// A trip that starts a block on every day gets a new one, as it could only take another's.
func (s *spread) choose(trip int) int {
	if s.suggested[trip] == nil {
		return none
	}
	if block := s.blockOf[s.suggested[trip][0]]; block != none && s.fits(block, trip) {
		return block
	}
	best, bestWorth := none, 0
	for block := range s.tails {
		if worth := s.worth(block, trip); worth > bestWorth && s.fits(block, trip) {
			best, bestWorth = block, worth
		}
	}
	return best
}

// worth counts the trip's days on which a block is out anyway, and those less on which a later trip counts on it.
func (s *spread) worth(block, trip int) (worth int) {
	const free, wanted = 8, 7
	for _, t := range s.tails[block] {
		weight := free
		if next := s.wanted[t.trip]; next != none && next != trip && s.blockOf[next] == none {
			weight = wanted
		}
		worth += weight * t.days.shared(s.days[trip])
	}
	return worth
}

func (s *spread) fits(block, trip int) bool {
	tails := s.tails[block]
	for {
		if slices.ContainsFunc(tails, func(t tail) bool { return t.days.shared(s.days[trip]) > 0 && !s.follows(t.trip, trip) }) {
			return false
		}
		if s.linkedTo[trip] == none {
			return true
		}
		tails, trip = s.extended(tails, trip), s.linkedTo[trip]
	}
}

func (s *spread) extended(tails []tail, trip int) []tail {
	longer := []tail{{trip, s.days[trip]}}
	for _, t := range tails {
		if rest := t.days.without(s.days[trip]); rest.shared(rest) > 0 {
			longer = append(longer, tail{t.trip, rest})
		}
	}
	return longer
}
