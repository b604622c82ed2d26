package columns

import (
	"cmp"
	"slices"
)

// findLabels looks among the other columns of a list of trips for its days, lines, blocks and numbers.
func (s *study) findLabels() {
	s.give(Days, s.open((*column).isDays)...)
	recurs := func(c *column) bool { return len(c.values)*3 <= len(c.cells)*2 && c.spelling != Colon }
	s.give(Days, s.open(func(c *column) bool { return recurs(c) && s.tellsDays(c) })...)

	blocks := s.open(func(c *column) bool { return recurs(c) && s.tellsBlocks(c) })
	slices.SortStableFunc(blocks, func(a, b *column) int { return len(a.values) - len(b.values) }) // a driver's duty is part of a block
	lines := s.open(func(c *column) bool { return recurs(c) && s.tellsLines(c) })
	slices.SortStableFunc(lines, func(a, b *column) int {
		return cmp.Or(cmp.Compare(s.waysEach(a), s.waysEach(b)), len(a.values)-len(b.values))
	})
	// A line with a single vehicle is a block too, so a lone column is the line unless it has more values than there are ways.
	if len(lines) > 0 && (len(blocks) != 1 || lines[0] != blocks[0] || len(lines[0].values) <= (s.waysIn(s.rows())+1)/2) {
		s.give(line, lines...)
	}
	s.give(Block, slices.DeleteFunc(blocks, func(c *column) bool { return c.role == line })...)
	s.give(Trip, s.open(func(c *column) bool {
		return len(c.values) == len(c.cells) && c.spelling != Colon && (c.isText() || c.numbers != nil && c.isCounter())
	})...)
}

type way struct{ from, to string }

func (s *study) wayOf(row int) way { return way{s.named(from).cells[row], s.named(to).cells[row]} }

func (s *study) waysIn(rows []int) int {
	ways := map[way]bool{}
	for _, row := range rows {
		ways[s.wayOf(row)] = true
	}
	return len(ways)
}

// waysEach returns how many ways a value of the column has on average.
func (s *study) waysEach(c *column) float64 {
	sum := 0
	for _, rows := range c.groups() {
		sum += s.waysIn(rows)
	}
	return float64(sum) / float64(len(c.values))
}

// tellsLines holds where each value has few ways, and its trips come back.
func (s *study) tellsLines(c *column) bool {
	const mostWays, mostSharing = 6, 3
	sharing := s.waysEach(c) * float64(len(c.values)) / float64(s.waysIn(s.rows()))
	return s.waysEach(c) <= mostWays && sharing <= mostSharing && mostly(c.groups(), func(rows []int) bool {
		start := s.wayOf(rows[0]).from
		return slices.ContainsFunc(rows, func(row int) bool { return s.wayOf(row).to == start })
	})
}

// tellsBlocks holds where a value's trips do not overlap, and most start where the one before ended.
func (s *study) tellsBlocks(c *column) bool {
	leaves := s.named(departure).times
	arrives := cmp.Or(s.named(arrival), s.named(departure)).times
	var turns [][2]int
	for _, rows := range c.groups() {
		slices.SortFunc(rows, func(a, b int) int { return cmp.Or(s.compareDays(a, b), leaves[a]-leaves[b]) })
		for i := 1; i < len(rows); i++ {
			if s.compareDays(rows[i-1], rows[i]) == 0 {
				turns = append(turns, [2]int{rows[i-1], rows[i]})
			}
		}
	}
	inTime := share(turns, func(t [2]int) bool { return arrives[t[0]] <= leaves[t[1]] && leaves[t[0]] < leaves[t[1]] })
	inPlace := share(turns, func(t [2]int) bool { return s.wayOf(t[0]).to == s.wayOf(t[1]).from })
	return inTime >= 0.98 && inPlace >= 0.75
}

func (s *study) compareDays(a, b int) int {
	if days := s.named(Days); days != nil {
		return cmp.Compare(days.cells[a], days.cells[b])
	}
	return 0
}

// tellsDays holds for a few values that each have the same ways, if trips recur
// under several of them, or if each has a timetable of its own that is no block.
func (s *study) tellsDays(c *column) bool {
	const mostDays, often, shortestStretch = 7, 0.2, 6
	if len(c.values) < 2 || len(c.values) > mostDays || s.waysEach(c) < 0.7*float64(s.waysIn(s.rows())) {
		return false
	}
	type trip struct {
		way
		time int
	}
	first := map[trip]string{}
	again := share(s.rows(), func(row int) bool {
		key := trip{s.wayOf(row), s.named(departure).times[row]}
		first[key] = cmp.Or(first[key], c.cells[row])
		return first[key] != c.cells[row]
	})
	ways := s.waysIn(s.rows())
	stretches := len(slices.Compact(slices.Clone(c.cells)))
	together := stretches <= max(len(c.values), min(len(c.values)*ways, len(c.cells)/shortestStretch))
	mayBeLines := ways <= 2 && s.named(line) == nil
	return again >= often || together && !mayBeLines && s.overlapInTime(c) && !s.tellsBlocks(c)
}

// overlapInTime reports whether there is a time of day by which every value has started, and none has ended.
func (s *study) overlapInTime(c *column) bool {
	var starts, ends []int
	times := s.named(departure).times
	byTime := func(a, b int) int { return times[a] - times[b] }
	for _, rows := range c.groups() {
		starts = append(starts, times[slices.MinFunc(rows, byTime)])
		ends = append(ends, times[slices.MaxFunc(rows, byTime)])
	}
	return slices.Max(starts) < slices.Min(ends)
}
