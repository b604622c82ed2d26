package inspect

import (
	"fmt"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// checkRuns holds each run against those of all routes, and then more strictly against those of its own.
func (s *scan) checkRuns(at place) {
	if at.stay || at.low == at.high {
		return
	}
	// A trip that names only its two ends may go any way between them.
	alike := slices.DeleteFunc(slices.Clone(s.parts[at]), func(p part) bool { return len(s.Trips[p.trip].Calls) == 2 && !s.editor })
	const slowToFast = 4 // a stopping train may take three times as long as an express
	usual, known := s.usual(alike, anyPart)
	s.checkAgainst(alike, usual, slowToFast)

	byRoute := map[int][]part{}
	for _, p := range s.parts[at] {
		byRoute[s.Trips[p.trip].Route] = append(byRoute[s.Trips[p.trip].Route], p)
	}
	for _, route := range slices.Sorted(maps.Keys(byRoute)) {
		runs := slices.DeleteFunc(byRoute[route], func(p part) bool { return s.judged[p] })
		own, _ := s.usual(runs, anyPart)
		factor := 3 // leaves room for traffic
		if s.periodic {
			factor = 2
			// Two directions have no majority, so the other lines say which is right.
			for _, p := range runs {
				if known && distance(s.secondsOf(p), usual) < distance(own, usual) {
					own = s.secondsOf(p)
				}
			}
		}
		s.checkAgainst(runs, own, factor)
	}
}

// checkAgainst finds the runs that differ from the usual time by a factor or by an hour, and
// stand apart from all that do not. Traffic makes some runs very long, but it comes and goes by degrees.
func (s *scan) checkAgainst(runs []part, usual, factor int) {
	far := func(seconds int) bool {
		return distance(seconds, usual) >= s.leastDifference() && (max(seconds, usual) >= factor*min(seconds, usual) || anHourApart(seconds, usual))
	}
	shortest := usual
	longest := usual
	for _, p := range runs {
		if seconds := s.secondsOf(p); !s.judged[p] && !far(seconds) {
			shortest = min(shortest, seconds)
			longest = max(longest, seconds)
		}
	}
	for _, p := range runs {
		seconds := s.secondsOf(p)
		apart := 2*seconds >= 3*longest || 3*seconds <= 2*shortest
		if s.judged[p] || !far(seconds) || !apart || s.borneOut(p, usual) {
			continue
		}
		s.accuse(OddRun, s.placeOf(p), mend{part: p, likely: usual}, func() (string, string) {
			text := fmt.Sprintf("%s takes %s, where %s %s", s.subject(p), duration(seconds), s.othersAmong(runs, p), duration(usual))
			if anHourApart(seconds, usual) {
				return text, "a time may lie in the wrong hour"
			}
			return text, "a time may be mistyped, unless it goes another way"
		})
	}
}

// borneOut reports whether the rest of a trip shows that a long run was planned. Where times
// have hours, a slip on the way moves no later stop, unless it is one of a whole hour.
func (s *scan) borneOut(p part, usual int) bool {
	longer := s.secondsOf(p) - usual
	onTheWay := p.call > 1 && p.call < len(s.Trips[p.trip].Calls)-1
	return s.wrap == 0 && onTheWay && longer > 0 && longer < clock.Hour-hourSlack
}

// hourSlack is how far two runs may differ for reasons of their own.
const hourSlack = 6 * clock.Minute

func anHourApart(a, b int) bool { return distance(distance(a, b), clock.Hour) <= hourSlack }

func distance(a, b int) int { return max(a-b, b-a) }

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
