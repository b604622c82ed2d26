package inspect

import (
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/earth"
)

// hours is the least time that is hours too long.
const hours = 3 * clock.Hour

// checkHours finds the runs and stays that are hours too long. Distance tells that
// where it is known, so they are found even where every trip has the slip.
func (s *scan) checkHours(at place) {
	const (
		halfDay    = 12 * clock.Hour
		slowest    = 3 / 3.6 // metres a second
		timesUsual = 4
	)
	if !slices.ContainsFunc(s.parts[at], func(p part) bool { return s.secondsOf(p) >= hours }) {
		return
	}
	short := slices.DeleteFunc(slices.Clone(s.parts[at]), func(p part) bool { return s.secondsOf(p) >= hours })
	ofAll, known := s.usual(short, anyPart)
	for _, p := range s.parts[at] {
		seconds := s.secondsOf(p)
		if seconds < hours || s.judged[p] {
			continue
		}
		usual, ownKnown := s.usual(short, func(other part) bool { return s.Trips[other.trip].Route == s.Trips[p.trip].Route })
		if !ownKnown {
			usual = ofAll
		}
		from, to := s.stopsOf(p)
		// A round trip to the same station may go anywhere.
		measured := from.Placed && to.Placed && (at.stay || at.low != at.high)
		crawls := measured && metres(from, to) < slowest*float64(seconds) && (!at.stay || seconds >= halfDay)
		if !crawls && (!known || seconds < timesUsual*usual) {
			continue
		}
		m := mend{part: p, likely: usual, early: !s.periodic && s.startsEarly(p, short)}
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

// checkEnds finds the trips that stand for hours at their first or last stop, which keeps their vehicle from other trips.
func (s *scan) checkEnds() {
	for trip, t := range s.Trips {
		for _, p := range []part{{trip, 0, true}, {trip, len(t.Calls) - 1, true}} {
			if s.secondsOf(p) < hours {
				continue
			}
			s.accuse(LongTrip, place{stay: true}, mend{part: p}, func() (string, string) {
				text := fmt.Sprintf("%s stands for %s", s.subject(p), duration(s.secondsOf(p)))
				return text, "the arrival before its start, or the departure after its end, may be a placeholder"
			})
		}
	}
}

// startsEarly guesses that the wrong times are the fewer ones. Of equally many, it is a start before those of all others.
func (s *scan) startsEarly(p part, others []part) bool {
	t := &s.Trips[p.trip]
	if after := len(t.Calls) - p.call; p.call != after {
		return p.call < after
	}
	return t.Departure < 12*clock.Hour && !slices.ContainsFunc(others, func(other part) bool { return s.Trips[other.trip].Departure <= t.Departure })
}

func metres(a, b *day.Stop) float64 {
	return earth.Point{Lat: a.Lat, Lon: a.Lon}.Metres(earth.Point{Lat: b.Lat, Lon: b.Lon})
}
