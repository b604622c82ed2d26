package delay

import "time"

// visit is an event that a delay reaches, in one of the periods.
type visit struct {
	event   int32
	elapsed int32 // since the planned time of the late departure
	used    int32 // the slack on the way there
	cause   int32 // the visit that held it up, by its place in spreader.visits, or none
}

const (
	none         = -1
	fractionBits = 40
)

// spreader follows one delay after another.
type spreader struct {
	*graph
	// visits holds those of the delays that have been followed, each after its cause.
	visits []visit
	queue  [][]visit // by the slack used
	// seen has a bit for each event and period, in so many words an event.
	seen  []uint64
	words int
	// perPeriod is the period's reciprocal, rounded up, since a division would be the dearest step of a visit.
	perPeriod uint64
	sight     Sight
	// far is the sight's reach in units.
	far int32
}

// Sight cuts a delay short, which makes it far quicker to follow. Beyond Reach it is passed to
// no other trip, and each run that ends late after then counts Weight times, for all that it would go on to cause.
type Sight struct {
	Reach  time.Duration
	Weight float64
}

// FullSight follows a delay as the definition does.
var FullSight = Sight{horizon, 1}

func newSpreader(g *graph) *spreader {
	words := int(g.horizon/g.period)/64 + 1
	return &spreader{
		graph: g, queue: make([][]visit, g.absorbs), seen: make([]uint64, words*len(g.events)), words: words,
		perPeriod: 1<<fractionBits/uint64(g.period) + 1, sight: FullSight, far: g.horizon,
	}
}

// SetSight says how far delays are followed from the next Load on.
func (s *spreader) SetSight(sight Sight) {
	s.sight = sight
	s.far = int32(sight.Reach / s.m.Source.Unit())
}

// spread returns the sum of how late other runs end if a trip leaves late, and appends
// what it reaches to the visits. It may stop with any sum above enough.
func (s *spreader) spread(trip int32, enough float64) (sum float64) {
	if s.absorbs == 0 {
		return 0
	}
	begin := len(s.visits)
	waiting := 1
	s.queue[0] = append(s.queue[0], visit{event: s.first[trip], cause: none})
	for used := 0; waiting > 0; used++ {
		for len(s.queue[used]) > 0 {
			last := len(s.queue[used]) - 1
			v := s.queue[used][last]
			s.queue[used] = s.queue[used][:last]
			waiting--
			if sum <= enough {
				queued, ends := s.ride(v)
				waiting += queued
				if ends {
					sum += s.count(trip, s.visits[len(s.visits)-1])
				}
			}
		}
	}
	for _, v := range s.visits[begin:] {
		word, _ := s.mark(v)
		*word = 0
	}
	s.work += int64(2 + len(s.visits) - begin)
	return sum
}

// ride follows a trip from a visit for as long as it makes up no time, and queues all else that
// it holds up. It returns how many it has queued, and whether it has come to the trip's end.
func (s *spreader) ride(v visit) (queued int, ends bool) {
	for v.elapsed <= s.horizon {
		word, bit := s.mark(v)
		if *word&bit != 0 {
			break
		}
		*word |= bit
		e := &s.events[v.event]
		here := int32(len(s.visits))
		s.visits = append(s.visits, v)
		for _, a := range e.arcs {
			held := visit{a.to, v.elapsed + a.length, v.used + a.slack, here}
			if held.used < s.absorbs && v.elapsed <= s.far && s.due(held) {
				s.queue[held.used] = append(s.queue[held.used], held)
				queued++
			}
		}
		if e.last {
			return queued, true
		}
		v = visit{v.event + 1, v.elapsed + e.took, v.used, here}
		if e.took > e.least {
			v.used += e.took - e.least
			if v.used < s.absorbs {
				s.queue[v.used] = append(s.queue[v.used], v)
				queued++
			}
			break
		}
	}
	return queued, false
}

// mark returns the bit that says whether a visit has been made.
func (s *spreader) mark(v visit) (word *uint64, bit uint64) {
	lap := uint64(v.elapsed) * s.perPeriod >> fractionBits
	return &s.seen[int(v.event)*s.words+int(lap/64)], 1 << (lap % 64)
}

// due reports whether a visit lies within the horizon, and has not been made.
func (s *spreader) due(v visit) bool {
	if v.elapsed > s.horizon {
		return false
	}
	word, bit := s.mark(v)
	return *word&bit == 0
}

// count returns what a late end adds to the sum of the trip that left late.
func (s *spreader) count(trip int32, end visit) float64 {
	late := s.delay - float64(end.used)
	weight := 1.0
	if end.elapsed > s.far {
		weight = s.sight.Weight
	}
	if s.isOwnEnd(trip, end) {
		weight--
	}
	return weight * late
}

// isOwnEnd reports whether the end of a trip is that of the run which left late.
func (s *spreader) isOwnEnd(trip int32, end visit) bool {
	if end.event != s.first[trip+1]-1 {
		return false
	}
	length := int32(0)
	for _, e := range s.events[s.first[trip]:end.event] {
		length += e.took
	}
	return end.elapsed/s.period == length/s.period
}
