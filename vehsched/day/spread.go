package day

import (
	"context"
	"math/bits"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/disjoint"
)

// spread gives each trip, in order of time, a block that can run it on all its
// days. It takes the one that the best blocks of those days suggest, if it can.
type spread struct {
	*rules
	days      []daySet      // by trip
	suggested [][]int       // by trip: those before it in the best blocks, by the importance of the day
	wanted    []int         // by trip: the one after it on its most important day, or none
	linked    disjoint.Sets // trips that some day links
	// special has the days whose own rules are known to allow a turn.
	special map[Link]daySet

	blockOf []int
	trips   [][]int // by block
	tails   [][]tail

	// With depot tables, suits replaces the rule of which block takes some trips, and placed is told of each choice.
	suits  func(block int, bundle []int) bool
	placed func(block int, bundle []int)
}

// tail is the last trip so far of a block on some days.
type tail struct {
	trip int
	days daySet
}

type daySet []uint64

const word = 64

func (s daySet) add(day int) { s[day/word] |= 1 << (day % word) }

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

func newSpread(r *rules, days []Day) *spread {
	n := len(r.Trips)
	s := &spread{
		rules: r, days: make([]daySet, n), suggested: make([][]int, n),
		wanted: slices.Repeat([]int{none}, n), blockOf: slices.Repeat([]int{none}, n),
		linked: disjoint.New(n), special: map[Link]daySet{},
	}
	for trip := range s.days {
		s.days[trip] = make(daySet, len(days)/word+1)
	}
	for i, d := range days {
		for _, trip := range d.Trips {
			s.days[trip].add(i)
		}
	}
	return s
}

// addDay notes the links, the kept turns and the best blocks of one day, under its own rules.
func (s *spread) addDay(number int, d Day, r *rules, blocks []Block) {
	allow := func(a, b int) {
		turn := Link{d.Trips[a], d.Trips[b]}
		if s.special[turn] == nil {
			s.special[turn] = make(daySet, len(s.days[0]))
		}
		s.special[turn].add(number)
	}
	for a := range r.Trips {
		if b := r.keptTo[a]; b != none {
			allow(a, b)
		}
		if b := r.linkedTo[a]; b != none {
			s.linked.Join(d.Trips[a], d.Trips[b])
		}
	}
	for _, block := range blocks {
		for i, next := range block.Trips[1:] {
			allow(block.Trips[i], next)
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
	order := s.tripsInOrder()
	bundles := make([][]int, len(s.Trips)) // by their leader: the trips that links join, in order
	for _, trip := range order {
		bundles[s.linked.Find(trip)] = append(bundles[s.linked.Find(trip)], trip)
	}
	for _, first := range order {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if s.blockOf[first] != none {
			continue
		}
		bundle := bundles[s.linked.Find(first)]
		block := s.choose(bundle)
		if block == none {
			block = len(s.trips)
			s.trips = append(s.trips, nil)
			s.tails = append(s.tails, nil)
		}
		if s.placed != nil {
			s.placed(block, bundle)
		}
		for _, trip := range bundle {
			s.blockOf[trip] = block
			s.trips[block] = append(s.trips[block], trip)
			s.tails[block] = s.extended(s.tails[block], trip)
		}
	}
	return s.trips, nil
}

// choose returns the block for trips that are linked, or none for a new one.
// A trip that starts a block on every day gets a new one, as it could only take another's.
func (s *spread) choose(bundle []int) int {
	trip := bundle[0]
	if s.suggested[trip] == nil {
		return none
	}
	if block := s.blockOf[s.suggested[trip][0]]; block != none && s.takes(block, bundle) {
		return block
	}
	best, bestWorth := none, 0
	for block := range s.tails {
		if worth := s.worth(block, trip); worth > bestWorth && s.takes(block, bundle) {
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

func (s *spread) takes(block int, bundle []int) bool {
	if s.suits != nil {
		return s.suits(block, bundle)
	}
	tails := s.tails[block]
	for i, trip := range bundle {
		if i > 0 {
			tails = s.extended(tails, bundle[i-1])
		}
		if slices.ContainsFunc(tails, func(t tail) bool { return !s.leadsTo(t, trip) }) {
			return false
		}
	}
	return true
}

// leadsTo reports whether a trip can follow a tail on all the days that they share.
func (s *spread) leadsTo(t tail, trip int) bool {
	turn, gap := Link{t.trip, trip}, s.gap(t.trip, trip)
	if t.days.shared(s.days[trip]) == 0 || s.inOrder(t.trip, trip, gap) && !s.forbidden[turn] && s.fits(t.trip, trip, gap, s.turn(t.trip)) {
		return true
	}
	allowed, special := s.special[turn]
	return special && t.days.without(allowed).shared(s.days[trip]) == 0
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
