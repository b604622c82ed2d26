package gtfs

import (
	"cmp"
	"math"
	"slices"
)

// stretch is a band without exact times, in the service day's time.
type stretch struct {
	band
	trip *trip
}

// promise is one service that is known only by its headways. Its stretches are
// in order and do not overlap. Feeds often give each a trip of its own.
type promise []stretch

// promisesOf lines up the stretches of one way. Those that overlap are services of their own.
func promisesOf(stretches []stretch) (promises []promise, duplicates int) {
	slices.SortStableFunc(stretches, func(a, b stretch) int {
		return cmp.Or(a.start-b.start, a.end-b.end, a.headway-b.headway, compareTwins(a.trip, b.trip))
	})
	distinct := slices.CompactFunc(stretches, func(a, b stretch) bool { return a.band == b.band && a.trip.duplicates(b.trip) })
	for _, s := range distinct {
		at := s.continues(promises)
		if at < 0 {
			promises = append(promises, promise{s})
			continue
		}
		// A band may end at 10:59, or with its last departure.
		if before := promises[at].last(); s.start-before.end <= max(before.headway, minute) {
			before.end = s.start
		}
		promises[at] = append(promises[at], s)
	}
	return promises, len(stretches) - len(distinct)
}

func (p promise) last() *stretch { return &p[len(p)-1] }

// continues returns the promise that ended last, or one with the same trip, or -1.
func (s stretch) continues(promises []promise) int {
	best := -1
	for i, p := range promises {
		switch last := p.last(); {
		case last.end > s.start+minute || last.start == s.start:
		case last.trip == s.trip && last.end >= s.start-minute:
			return i
		case best < 0 || last.end > promises[best].last().end:
			best = i
		}
	}
	return best
}

// in returns the trips of the window, which run as those of its longest stretch
// do. They repeat only if the service lasts all through it.
func (p promise) in(w window) (s series, found bool) {
	covered, longest := 0, 0
	for _, b := range p {
		from, until := max(b.start, w.from), min(b.end, w.from+w.period)
		if from >= until {
			continue
		}
		if covered == 0 {
			s.start = b.start + (from-b.start+b.headway-1)/b.headway*b.headway
		}
		if until-from > longest {
			s.trip, longest = b.trip, until-from
		}
		s.rate, covered = s.rate+float64(until-from)/float64(b.headway), covered+until-from
	}
	if covered >= w.period-minute && covered > 0 {
		s.rate *= float64(w.period) / float64(covered)
		s.neighbours = min(nearestTrips(s.rate), 1) // a headway repeats by its nature
	}
	s.trips = max(nearestTrips(s.rate), 1)
	return s, covered > 0
}

// steadyIn is in, but gives two neighbours to a service that is the same before and after.
func (p promise) steadyIn(w window) (s series, found bool) {
	s, found = p.in(w)
	alike := func(from int) bool {
		other, _ := p.in(window{from, w.period})
		return other.neighbours > 0 && other.trips == s.trips
	}
	if s.neighbours > 0 && alike(w.from-w.period) && alike(w.from+w.period) {
		s.neighbours = 2
	}
	return s, found
}

// nearestTrips rounds a number of trips a period. A trip every other period is none.
func nearestTrips(rate float64) int {
	const roundingError = 1e-9
	if rate <= 0.5+roundingError {
		return 0
	}
	return int(math.Round(rate + roundingError))
}

// bent reports whether a whole number of trips a period is far from the
// headway, or needs other vehicles than it does.
func (s series) bent(period int) bool {
	const tolerated, roundingError = 0.1, 1e-9
	if s.rate == 0 || s.neighbours == 0 {
		return false
	}
	vehicles := func(trips float64) float64 {
		return math.Ceil(trips*float64(s.trip.duration())/float64(period) - roundingError)
	}
	return math.Abs(float64(s.trips)-s.rate) > tolerated*s.rate || vehicles(float64(s.trips)) != vehicles(s.rate)
}
