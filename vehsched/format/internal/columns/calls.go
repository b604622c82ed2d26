package columns

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// findCalls looks for a column of trips, in each of which the stops differ and the times rise.
func (s *study) findCalls() bool {
	const longestStay = 10 * clock.Minute
	if len(s.open(func(c *column) bool { return c.spelling == Colon })) > 2 || !s.findTimes(func(wait int) bool { return wait <= longestStay }) {
		return false
	}
	if first, last := s.named(departure), s.named(arrival); last != nil && s.Columns[first.index].Role+s.Columns[last.index].Role == "" {
		first.role, last.role = arrival, departure // at a call, the arrival comes first
	}
	recurs := func(c *column) bool {
		return len(c.values) > 1 && len(c.values)*2 <= len(c.cells) && c.spelling != Colon
	}
	labels := s.open(recurs)
	slices.SortStableFunc(labels, func(a, b *column) int { return len(b.values) - len(a.values) })
	stops := slices.Concat(s.open(func(c *column) bool { return recurs(c) && c.isText() }), s.open(recurs))
	if c := s.named(stop); c != nil {
		stops = []*column{c}
	}
	if c := s.named(Trip); c != nil {
		labels = []*column{c}
	}
	for _, stopColumn := range stops {
		for _, label := range labels {
			if label != stopColumn && len(s.open(func(c *column) bool { return c.spelling == Colon })) == 0 && s.tellsTrips(label, stopColumn) {
				s.give(Trip, label)
				s.give(stop, stopColumn)
				s.give(line, s.open(func(c *column) bool {
					return len(c.values) < len(label.values) && c.isText() && !c.isDays() && c.follows(label)
				})...)
				s.give(Days, s.open((*column).isDays)...)
				s.shape = calls
				return true
			}
		}
	}
	return false
}

func (s *study) tellsTrips(label, stops *column) bool {
	const longestHop = 3 * clock.Hour
	times := s.named(departure)
	return label.isTighter(stops, times) && mostly(label.groups(), func(rows []int) bool {
		seen := map[string]bool{}
		for i, row := range rows {
			seen[stops.cells[row]] = true
			if i == 0 || times.cells[row] == "" {
				continue
			}
			if hop := (times.times[row] - times.times[rows[i-1]] + clock.Day) % clock.Day; hop > longestHop {
				return false
			}
		}
		return len(seen) >= max(2, len(rows)-1)
	})
}

// isTighter reports whether a label's rows lie closer in time than those of a stop,
// which tells the two columns apart where each trip calls at each stop once.
func (c *column) isTighter(stops, times *column) bool {
	span := func(rows []int) int { return times.times[rows[len(rows)/2]] - times.times[rows[0]] }
	return span(c.groups()[0]) <= span(stops.groups()[0])
}

// follows reports whether the column has one value for each of another's.
func (c *column) follows(other *column) bool {
	return !slices.ContainsFunc(other.groups(), func(rows []int) bool {
		return slices.ContainsFunc(rows, func(row int) bool { return c.cells[row] != c.cells[rows[0]] })
	})
}
