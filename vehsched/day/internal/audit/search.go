package audit

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"
)

// label is the start of a block: the weight that it has collected, and the state of its vehicle.
type label struct {
	weight int64
	vehicle
	merged bool // it has the best of several, and may be no real block
}

func (l label) beats(other label) bool {
	return l.weight >= other.weight && l.km >= other.km && l.outSince >= other.outSince
}

// heavy is a block that collects too much. Its last trip is None if there is none.
type heavy struct {
	label
	last int
}

// search finds, trip by trip, the labels that no other beats. It tries each recent trip as
// the one before. After a while a vehicle can only go on through its depot, so the labels
// of older trips are pooled there.
type search struct {
	*Day
	kind       *Kind
	admitted   int // the kind whose trips it may run
	weights    []int64
	mostLabels int

	labels     [][]label // by trip, the heaviest first
	recent     []int
	pools      map[int]*pool
	longestOut int
	sieve      sieve
}

// pool is vehicles that stand in the depot, as they are at a time.
type pool struct {
	labels []label
	time   int
}

func (s *search) heavierThan(ctx context.Context, allowed int64) heavy {
	s.labels = make([][]label, len(s.Trips))
	s.pools = map[int]*pool{}
	for trip, t := range s.Trips {
		if out := s.out(s.kind, trip).Seconds; out < Never && t.Kinds[s.admitted] {
			s.longestOut = max(s.longestOut, out)
		}
	}
	tripsBetweenPooling := 1 + len(s.Trips)/256
	for b := range s.Trips {
		if ctx.Err() != nil {
			break
		}
		if b%tripsBetweenPooling == 0 {
			s.pool(s.Trips[b].Leaves)
		}
		if !s.Trips[b].Kinds[s.admitted] {
			continue
		}
		s.labels[b] = s.labelsOf(b)
		s.recent = append(s.recent, b)
		for _, l := range s.labels[b] {
			_, valid := s.home(l, b)
			if valid && l.weight > allowed {
				return heavy{l, b}
			}
		}
	}
	return heavy{last: None}
}

// home returns a label in the depot after a trip, if the block can end there.
func (s *search) home(l label, trip int) (label, bool) {
	way := s.in(s.kind, trip)
	l.km -= way.Km
	return l, way.Seconds < Never && s.Trips[trip].Next == None && !l.flat() && !s.kind.tooLong(l.vehicle, s.Trips[trip].Arrives+way.Seconds)
}

// pool moves to the depot the recent trips from which no later one can be reached directly.
func (s *search) pool(now int) {
	if s.kind.Depot == None {
		return
	}
	inDepot := now - s.longestOut // no vehicle leaves earlier for a later trip
	s.recent = slices.DeleteFunc(s.recent, func(a int) bool {
		t, in := &s.Trips[a], s.in(s.kind, a).Seconds
		if now <= t.Settled || t.Next != None || t.Ready+in > inDepot || now <= t.Arrives+t.LongestRun+s.MaxWait {
			return false
		}
		p := s.pools[t.Pool]
		if p == nil {
			p = &pool{time: inDepot}
			s.pools[t.Pool] = p
		}
		for _, l := range p.labels {
			l.vehicle = s.kind.charged(l.vehicle, inDepot-p.time)
			s.sieve.add(l)
		}
		for _, l := range s.labels[a] {
			l, valid := s.home(l, a)
			if valid {
				l.vehicle = s.kind.charged(l.vehicle, inDepot-t.Arrives-in)
				s.sieve.add(l)
			}
		}
		*p = pool{s.sieve.take(s.mostLabels), inDepot}
		return true
	})
}

func (s *search) labelsOf(b int) []label {
	t, out := &s.Trips[b], s.out(s.kind, b)
	if t.Previous != None {
		s.turn(t.Previous, b)
		return s.sieve.take(s.mostLabels)
	}
	if out.Seconds >= Never { // with no way through the depot, a vehicle may wait for it since any trip
		for a := b - 1; a >= 0; a-- {
			s.turn(a, b)
		}
		return s.sieve.take(s.mostLabels)
	}
	s.leave(label{vehicle: s.kind.fresh()}, b)
	if p := s.pools[t.Pool]; p != nil {
		for _, l := range p.labels {
			l.vehicle = s.kind.charged(l.vehicle, t.Leaves-out.Seconds-p.time)
			s.leave(l, b)
		}
	}
	free := s.kind.RangeKm == 0 && s.kind.MaxHours == 0
	for _, a := range slices.Backward(s.recent) {
		before := s.labels[a]
		if len(before) == 0 || free && before[0].weight+s.weights[b] <= s.sieve.heaviest || s.Trips[a].Arrives > t.Leaves {
			continue
		}
		s.turn(a, b)
	}
	return s.sieve.take(s.mostLabels)
}

func (s *search) turn(a, b int) {
	turn := s.Turn(a, b)
	direct, through := s.ways(s.kind.Depot, a, b, turn)
	if direct {
		for _, l := range s.labels[a] {
			s.run(l, turn.Way, b)
		}
	}
	if !through {
		return
	}
	in := s.in(s.kind, a)
	stay := s.Trips[b].Leaves - s.Trips[a].Arrives - in.Seconds - s.out(s.kind, b).Seconds
	for _, l := range s.labels[a] {
		l.km -= in.Km
		if !l.flat() && !s.kind.tooLong(l.vehicle, s.Trips[a].Arrives+in.Seconds) {
			l.vehicle = s.kind.charged(l.vehicle, stay)
			s.leave(l, b)
		}
	}
}

func (s *search) leave(l label, trip int) {
	way := s.out(s.kind, trip)
	if s.kind.MaxHours > 0 {
		l.outSince = s.Trips[trip].Leaves - way.Seconds
	}
	s.run(l, way, trip)
}

func (s *search) run(l label, way Way, trip int) {
	l.km -= way.Km + s.Trips[trip].Km
	l.weight += s.weights[trip]
	if !l.flat() && !s.kind.tooLong(l.vehicle, s.Trips[trip].Arrives) {
		s.sieve.add(l)
	}
}

// sieve collects labels, and drops those that another beats.
type sieve struct {
	kept, fresh []label // kept has the heaviest first
	heaviest    int64   // if there is any
}

func (s *sieve) add(l label) {
	if len(s.kept)+len(s.fresh) == 0 || l.weight > s.heaviest {
		s.heaviest = l.weight
	}
	// Under one limit, the lightest of the labels that are as heavy has the most left.
	lighter := sort.Search(len(s.kept), func(i int) bool { return s.kept[i].weight < l.weight })
	if lighter > 0 && s.kept[lighter-1].beats(l) {
		return
	}
	s.fresh = append(s.fresh, l)
	if len(s.fresh) > len(s.kept) {
		s.sift()
	}
}

func (s *sieve) sift() {
	all := append(s.kept, s.fresh...)
	slices.SortFunc(all, func(a, b label) int {
		return cmp.Or(cmp.Compare(b.weight, a.weight), cmp.Compare(b.km, a.km), b.outSince-a.outSince)
	})
	s.kept = all[:0]
	s.fresh = s.fresh[:0]
	most := vehicle{math.Inf(-1), math.MinInt}
	for _, l := range all {
		beaten := false
		for i := len(s.kept) - 1; i >= 0 && !beaten && l.km <= most.km && l.outSince <= most.outSince; i-- {
			beaten = s.kept[i].beats(l)
		}
		if !beaten {
			s.kept = append(s.kept, l)
			most = vehicle{max(most.km, l.km), max(most.outSince, l.outSince)}
		}
	}
}

// take empties the sieve. If it has too many labels, those of nearly one weight are merged into one that beats them all.
func (s *sieve) take(most int) []label {
	s.sift()
	all := s.kept
	s.kept = s.kept[:0]
	if len(all) <= most {
		return slices.Clone(all)
	}
	step := (all[0].weight - all[len(all)-1].weight) / int64(most)
	labels := []label{all[0]}
	for _, l := range all[1:] {
		last := &labels[len(labels)-1]
		if last.weight-l.weight > step {
			labels = append(labels, l)
			continue
		}
		last.vehicle = vehicle{max(last.km, l.km), max(last.outSince, l.outSince)}
		last.merged = true
	}
	return labels
}
