package inspect

import (
	"cmp"
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// checkStays finds the stays that are most of a period, or nearly an hour. That is what
// minutes give if the departure lies just before the arrival. Where times have hours,
// a long stay was meant, unless the trip does not even stop.
func (s *scan) checkStays(at place) {
	if !at.stay {
		return
	}
	long := func(p part) bool {
		seconds := s.secondsOf(p)
		switch {
		case seconds < s.leastDifference():
			return false
		case s.Trips[p.trip].Calls[p.call].Pass:
			return 2*seconds >= min(cmp.Or(s.wrap, clock.Hour), clock.Hour)
		}
		return s.wrap > 0 && (3*seconds >= 2*s.wrap || seconds >= clock.Hour-hourSlack && seconds < clock.Hour)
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
			if seconds >= s.wrap {
				return text, "the departure may be mistyped"
			}
			wrap := s.wrap
			if seconds < clock.Hour {
				wrap = min(wrap, clock.Hour)
			}
			return text, fmt.Sprintf("the departure may have been set %s before the arrival", duration(wrap-seconds))
		})
	}
}
