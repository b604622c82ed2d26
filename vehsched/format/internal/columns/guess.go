package columns

import (
	"cmp"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// ListsTrips reports whether a table seems to have a row for each trip, or for each call of one.
func ListsTrips(t Table) bool {
	studies := guess([]Table{t})
	return len(studies) > 0 && studies[0].shape >= calls
}

// Likeliest returns the index of the table that an Error would list first. There must be one with rows.
func Likeliest(tables []Table) int {
	first := guess(tables)[0]
	return slices.IndexFunc(tables, func(t Table) bool { return &t.Rows[0] == &first.Rows[0] })
}

// Seems returns the role that each column of a table seems to have.
func Seems(t Table) []Column {
	studies := guess([]Table{t})
	if len(studies) == 0 {
		return nil
	}
	return studies[0].describe().Columns
}

// guess returns the tables with their roles. The first has the trips or lines, if any has.
func guess(tables []Table) (studies []*study) {
	const widest = 64 // pairs of columns are compared
	for _, t := range tables {
		if len(t.Rows) == 0 || len(t.Columns) == 0 {
			continue
		}
		t.Columns = t.Columns[:min(len(t.Columns), widest)]
		s := newStudy(t)
		if !s.findTrips() {
			s = newStudy(t)
			if !s.findCalls() {
				s = newStudy(t)
			}
		}
		studies = append(studies, s)
	}
	slices.SortStableFunc(studies, func(a, b *study) int {
		return cmp.Or(cmp.Compare(b.shape, a.shape), cmp.Compare(len(b.Rows), len(a.Rows)))
	})
	if len(studies) == 0 {
		return nil
	}
	main := studies[0]
	if main.shape == unrelated {
		main.findLines()
		return studies
	}
	timed := main.named(arrival) != nil || main.named(run) != nil
	for i, other := range studies[1:] {
		side := newStudy(other.Table)
		if main.shape == trips && !slices.Equal(main.Columns, side.Columns) && side.findRuns(main) {
			timed = true
		}
		studies[i+1] = side
	}
	if !timed && main.shape == trips {
		main.give(run, main.likeliestRuns()...)
	}
	if main.shape == trips {
		main.findLabels()
	}
	return studies
}

// findTrips looks for stops that recur at both ends, and for times.
func (s *study) findTrips() bool {
	if !s.findTimes(func(wait int) bool { return wait > 0 && wait <= 12*clock.Hour }) || !s.findEnds() {
		return false
	}
	s.shape = trips
	return true
}

// findTimes takes the earliest column of times for the departure, and the latest that fits it for the arrival.
func (s *study) findTimes(fits func(wait int) bool) bool {
	timed := s.open(func(c *column) bool { return c.spelling == Colon })
	if timed == nil {
		timed = s.open(func(c *column) bool { return c.spelling != NoTimes && !c.isSerial() })
	}
	for _, role := range []string{departure, arrival} {
		if c := s.named(role); c != nil && c.times == nil {
			return false
		} else if c != nil {
			timed = append(timed, c)
		}
	}
	var first, last *column
	longest := 0.0
	for _, a := range timed {
		for _, b := range timed {
			waits := waitsBetween(a, b)
			allowed := a != b && a.role != arrival && b.role != departure
			if allowed && mostly(waits, func(wait float64) bool { return fits(int(wait)) }) && median(waits) >= longest {
				first = a
				last = b
				longest = median(waits)
			}
		}
	}
	if first != nil {
		s.give(departure, first)
		s.give(arrival, last)
	}
	s.give(departure, slices.DeleteFunc(timed, func(c *column) bool { return c.role == arrival })...)
	for _, c := range []*column{s.named(departure), s.named(arrival)} {
		if c != nil {
			c.unit = cmp.Or(c.unit, c.spelling.unit())
		}
	}
	return s.named(departure) != nil
}

func waitsBetween(a, b *column) (waits []float64) {
	for row, time := range a.times {
		if a.cells[row] != "" && b.cells[row] != "" {
			waits = append(waits, float64(((b.times[row]-time)%clock.Day+clock.Day)%clock.Day))
		}
	}
	return waits
}

// isSerial reports whether numbers count or label the rows, rather than tell the time.
func (c *column) isSerial() bool {
	return len(c.values)*4 < len(c.cells) && len(c.values) < 10 || slices.Max(c.numbers)-slices.Min(c.numbers) <= 2*float64(len(c.values)) && c.spelling != Dotted
}

// findEnds takes the two columns that share the most values, and differ in the most rows.
func (s *study) findEnds() bool {
	const enough = 0.5
	candidates := slices.DeleteFunc(slices.Clone(s.cols), func(c *column) bool {
		return !slices.Contains([]string{"", ignored, from, to}, c.role) || c.spelling == Colon || len(c.values) == 0 || c.isDays()
	})
	var first, second *column
	best := 0.0
	for i, a := range candidates {
		for _, b := range candidates[i+1:] {
			score := min(a.shareIn(b.values), b.shareIn(a.values))
			titled := share([]*column{a, b}, func(c *column) bool { return c.role == from || c.role == to })
			differ := share(s.rows(), func(row int) bool { return a.cells[row] != b.cells[row] })
			// In a short list few stops recur, but no trip ends where it starts.
			sparse := score > 0 && differ == 1 && a.isText() && s.named(arrival) != nil
			if score < enough && titled < 1 && !sparse || isMirrored(a, b) && titled == 0 {
				continue
			}
			if a.isText() {
				score++
			} else if differ < enough && titled == 0 {
				continue
			}
			score += 2*differ + 10*titled - 1/float64(len(a.values)+1)
			if score > best {
				first = a
				second = b
				best = score
			}
		}
	}
	if first == nil {
		return false
	}
	if first.role == to || second.role == from || first.role != from && second.role != to && s.runsBackwards(first, second) {
		first, second = second, first
	}
	s.give(from, first)
	s.give(to, second)
	return true
}

// isMirrored holds for the two directions of a printed timetable, side by side.
func isMirrored(a, b *column) bool {
	reversed := slices.Clone(b.cells)
	slices.Reverse(reversed)
	return len(a.values) > 2 && len(a.values) == len(a.cells) && slices.Equal(a.cells, reversed)
}

// runsBackwards reports whether trips start in the second of two columns. They do
// if clearly more trips then have one that leaves soon after them, or else if the times stand in that order.
func (s *study) runsBackwards(first, second *column) bool {
	const clearly, most, fewestTrips = 0.3, 0.6, 12
	leaves := s.named(departure)
	arrives := s.named(arrival)
	if leaves == nil || arrives == nil {
		return false
	}
	forwards := s.turnsSoon(first, second)
	backwards := s.turnsSoon(second, first)
	if math.Abs(backwards-forwards) > clearly && max(forwards, backwards) > most && len(first.cells) >= fewestTrips {
		return backwards > forwards
	}
	return arrives.index < leaves.index && arrives.index < second.index && first.index < leaves.index
}

// turnsSoon returns the share of trips whose vehicle could leave again soon, each with a trip of its own.
func (s *study) turnsSoon(origin, destination *column) float64 {
	const soon = 15 * clock.Minute
	leaving := map[string][]int{}
	for row, time := range s.named(departure).times {
		leaving[origin.cells[row]] = append(leaving[origin.cells[row]], time)
	}
	for _, times := range leaving {
		slices.Sort(times)
	}
	arrivals := s.named(arrival).times
	rows := s.rows()
	slices.SortFunc(rows, func(a, b int) int { return arrivals[a] - arrivals[b] })
	return share(rows, func(row int) bool {
		times := leaving[destination.cells[row]]
		next, _ := slices.BinarySearch(times, arrivals[row])
		if next == len(times) || times[next] > arrivals[row]+soon {
			return false
		}
		leaving[destination.cells[row]] = times[next+1:]
		return true
	})
}
