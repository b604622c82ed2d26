package columns

import (
	"cmp"
	"math"
	"slices"
)

// likeliestRuns orders the columns that could be running times. Minutes are mostly
// whole, and more than the kilometres or the number of a line.
func (s *study) likeliestRuns() []*column {
	found := s.open(func(c *column) bool { return c.isMinutes() && !c.isCounter() })
	rank := func(c *column) float64 {
		return median(c.numbers) * (0.1 + share(c.numbers, func(n float64) bool { return n == math.Trunc(n) }))
	}
	slices.SortStableFunc(found, func(a, b *column) int { return cmp.Compare(rank(b), rank(a)) })
	return found
}

// isCounter reports whether each row has a number of its own, with few left out between them.
func (c *column) isCounter() bool {
	const fewest = 5
	return len(c.values) == len(c.cells) && len(c.values) >= fewest && slices.IsSorted(c.numbers) && c.isSerial()
}

// findRuns looks for the times between the stops of another table's trips.
func (s *study) findRuns(main *study) bool {
	const enough = 0.3 // of the rows: the others may be of depots
	stops := slices.Concat(main.named(from).values, main.named(to).values)
	holdsStops := func(c *column) bool { return c.shareIn(stops) >= enough && c.isText() == main.named(from).isText() }
	for _, role := range []string{from, to} {
		if c := s.give(role, s.open(holdsStops)...); c == nil || !holdsStops(c) {
			s.forget()
			return false
		}
	}
	for _, label := range main.open(func(c *column) bool { return len(c.values)*2 <= len(c.cells) }) {
		same := s.open(func(c *column) bool { return c.shareIn(label.values) == 1 && label.shareIn(c.values) == 1 })
		if same != nil && main.give(line, label) == label {
			s.give(line, same...)
		}
	}
	if lines := main.named(line); lines != nil {
		s.give(line, s.open(func(c *column) bool { return lines.shareIn(c.values) == 1 })...)
	}
	for _, role := range []string{since, until} {
		s.give(role, s.open(func(c *column) bool { return c.spelling == Colon })...)
	}
	runs := s.likeliestRuns()
	if len(runs) > 1 && isLeastOf(runs[1], runs[0]) && s.named(run) == nil {
		s.give(runMax, runs...)
		runs = runs[1:]
	}
	if s.give(run, runs...) == nil {
		s.forget()
		return false
	}
	s.shape = timesBetweenStops
	return true
}

// forget drops the guesses.
func (s *study) forget() { *s = *newStudy(s.Table) }

// isLeastOf reports whether two columns are the ends of a narrow range.
func isLeastOf(least, most *column) bool {
	const widest = 1.5
	return slices.EqualFunc(least.numbers, most.numbers, func(a, b float64) bool { return a <= b && b <= widest*a+1 && a == math.Trunc(a) })
}

// findLines looks for two columns of stops and a number after them. Its cells do
// not tell a running time from an interval, so the first such number is taken.
func (s *study) findLines() {
	if s.named(stop) != nil || slices.ContainsFunc(s.cols, func(c *column) bool { return c.spelling == Colon }) {
		return
	}
	if names := s.open((*column).isText); !s.findEnds() && len(names) > 1 {
		s.give(from, names[len(names)-2])
		s.give(to, names[len(names)-1])
	}
	end := s.named(to)
	if end == nil || s.named(from) == nil || s.give(run, s.open(func(c *column) bool { return c.isMinutes() && c.index > end.index })...) == nil {
		s.forget()
		return
	}
	s.give(line, s.open(func(c *column) bool { return c.index < s.named(from).index })...)
	s.shape = lines
}
