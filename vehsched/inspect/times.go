package inspect

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/earth"
)

// checkHours finds the runs and stays that are hours too long. Distance tells that
// where it is known, so they are found even where every trip has the slip.
func (s *scan) checkHours(at place) {
	const (
		hours      = 3 * clock.Hour
		halfDay    = 12 * clock.Hour
		slowest    = 3 / 3.6 // metres a second
		timesUsual = 4
	)
	if !slices.ContainsFunc(s.parts[at], func(p part) bool { return s.secondsOf(p) >= hours }) {
		return
	}
	usual, known := s.usual(s.parts[at], func(p part) bool { return s.secondsOf(p) < hours })
	for _, p := range s.parts[at] {
		seconds := s.secondsOf(p)
		from, to := s.stopsOf(p)
		// A round trip to the same station may go anywhere.
		measured := from.Placed && to.Placed && (at.stay || at.low != at.high)
		crawls := measured && metres(from, to) < slowest*float64(seconds) && (!at.stay || seconds >= halfDay)
		if seconds < hours || s.judged[p] || !crawls && (!known || seconds < timesUsual*usual) {
			continue
		}
		m := mend{part: p, likely: usual, early: !s.periodic && s.startsEarly(p)}
		slip := "an hour may be mistyped"
		if rest := seconds % halfDay; seconds >= halfDay && rest < hours {
			m.likely = rest
			slip = "a time may be on the wrong side of noon or midnight"
		} else if !known {
			m.likely = seconds % clock.Hour
		}
		s.accuse(LongTrip, place{}, m, func() (string, string) {
			text := fmt.Sprintf("%s takes %s", s.subject(p), duration(seconds))
			switch {
			case p.stay:
				text = fmt.Sprintf("%s stands for %s", s.subject(p), duration(seconds))
			case measured:
				text += fmt.Sprintf(" for %.1f km", metres(from, to)/1000)
			}
			if known {
				text += ", where others take " + duration(usual)
			}
			return text, slip
		})
	}
}

// startsEarly guesses that the wrong times are the fewer ones, and of two the one before noon.
func (s *scan) startsEarly(p part) bool {
	t := &s.Trips[p.trip]
	after := len(t.Calls) - p.call
	return p.call < after || p.call == after && t.Departure < 12*clock.Hour
}

// checkStays finds the stays that are most of an hour, or of a shorter period. That is
// what minutes give if the departure lies just before the arrival. Where times have hours,
// a long stay was meant, unless the trip does not even stop.
func (s *scan) checkStays(at place) {
	if !at.stay {
		return
	}
	wrap := cmp.Or(s.wrap, clock.Hour)
	long := func(p part) bool {
		seconds := s.secondsOf(p)
		if s.Trips[p.trip].Calls[p.call].Pass {
			return 2*seconds >= wrap && seconds >= s.leastDifference()
		}
		return s.wrap > 0 && 3*seconds >= 2*wrap && seconds >= s.leastDifference()
	}
	usual, _ := s.usual(s.parts[at], func(p part) bool { return !long(p) })
	for _, p := range s.parts[at] {
		if s.judged[p] || !long(p) {
			continue
		}
		seconds := s.secondsOf(p)
		passes := s.Trips[p.trip].Calls[p.call].Pass
		m := mend{part: p, likely: usual}
		if passes {
			m.likely = 0
		}
		s.accuse(LongStay, at, m, func() (string, string) {
			text := fmt.Sprintf("%s stands for %s", s.subject(p), duration(seconds))
			if passes {
				text += ", though it does not stop there"
			}
			if s.wrap == 0 || seconds >= wrap {
				return text, "the departure may be mistyped"
			}
			return text, fmt.Sprintf("the departure may have been set %s before the arrival", duration(wrap-seconds))
		})
	}
}

// checkRuns holds the runs of all routes against each other. But a trip that names only
// its two ends may go any way between them, so it is held against its own route alone.
func (s *scan) checkRuns(at place) {
	if at.stay || at.low == at.high {
		return
	}
	const anyRoute = -1
	byRoute := map[int][]part{}
	for _, p := range s.parts[at] {
		route := anyRoute
		if t := &s.Trips[p.trip]; len(t.Calls) == 2 && !s.editor {
			route = t.Route
		}
		byRoute[route] = append(byRoute[route], p)
	}
	for _, route := range slices.Sorted(maps.Keys(byRoute)) {
		s.checkAlike(at, byRoute[route])
	}
}

// checkAlike finds the runs that are far from the usual one, and stand apart from all
// that are not. Traffic makes some runs very long, but it comes and goes by degrees.
func (s *scan) checkAlike(at place, runs []part) {
	usual, _ := s.usual(runs, anyPart)
	shortest := usual
	longest := usual
	for _, p := range runs {
		if seconds := s.secondsOf(p); !s.judged[p] && !s.far(seconds, usual) {
			shortest = min(shortest, seconds)
			longest = max(longest, seconds)
		}
	}
	for _, p := range runs {
		seconds := s.secondsOf(p)
		apart := 2*seconds >= 3*longest || 3*seconds <= 2*shortest
		// Where times have hours, a slip on the way moves no later stop. So a run there that the rest of the trip bears out was planned.
		borneOut := s.wrap == 0 && p.call > 1 && p.call < len(s.Trips[p.trip].Calls)-1 && seconds > usual && seconds-usual < 50*clock.Minute
		if s.judged[p] || !s.far(seconds, usual) || !apart || borneOut {
			continue
		}
		s.accuse(OddRun, at, mend{part: p, likely: usual}, func() (string, string) {
			text := fmt.Sprintf("%s takes %s, where %s %s", s.subject(p), duration(seconds), s.othersAmong(runs, p), duration(usual))
			if anHourApart(seconds, usual) {
				return text, "a time may lie in the wrong hour"
			}
			return text, "a time may be mistyped, unless it goes another way"
		})
	}
}

// far reports whether one time is three times the other, or an hour longer.
func (s *scan) far(a, b int) bool {
	return max(a-b, b-a) >= s.leastDifference() && (max(a, b) >= 3*min(a, b) || anHourApart(a, b))
}

func anHourApart(a, b int) bool {
	const slack = 6 * clock.Minute
	return max(a-b, b-a) >= clock.Hour-slack && max(a-b, b-a) <= clock.Hour+slack
}

// othersAmong says what a run is held against.
func (s *scan) othersAmong(runs []part, p part) string {
	_, to := s.stopsOf(p)
	for _, other := range runs {
		_, otherTo := s.stopsOf(other)
		sameWay := otherTo.Station == to.Station
		if s.Trips[other.trip].Route != s.Trips[p.trip].Route || sameWay && s.secondsOf(other) != s.secondsOf(p) {
			return "others take"
		}
	}
	return "the other direction takes"
}

func metres(a, b *day.Stop) float64 {
	return earth.Point{Lat: a.Lat, Lon: a.Lon}.Metres(earth.Point{Lat: b.Lat, Lon: b.Lon})
}
