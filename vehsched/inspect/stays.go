package inspect

import (
	"cmp"
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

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
