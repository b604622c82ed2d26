package sheet

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// series is the trips of a line that call at the same stops, in the order of their starts.
type series struct {
	line      *lineRows
	direction int
	trips     []start
}

type start struct {
	*way
	at int
}

func (s *series) last() int { return s.trips[len(s.trips)-1].at }

func (s *series) span() int { return s.last() - s.trips[0].at }

// stopsOf is equal for the trips that can be one route.
func stopsOf(w *way) string {
	var key strings.Builder
	for _, at := range w.rows {
		key.WriteString(at.Text(field.Stop) + "\x00" + at.Text(field.Run) + "\x00")
	}
	return key.String()
}

func (w *way) ends() [2]string {
	return [2]string{w.rows[0].Text(field.Stop), w.rows[len(w.rows)-1].Text(field.Stop)}
}

// allSeries counts on past midnight where a line's trips are listed across it.
func (g *grouping) allSeries() (all []*series) {
	day := int(24 * time.Hour / g.unit)
	for _, line := range g.lines {
		for direction, trips := range line.trips {
			byStops := map[string]*series{}
			for _, w := range trips {
				at := cmp.Or(g.clock(w.rows[0], field.Departure), g.clock(w.rows[0], field.Arrival), new(0))
				key := stopsOf(w)
				if byStops[key] == nil {
					byStops[key] = &series{line: line, direction: direction}
					all = append(all, byStops[key])
				}
				s := byStops[key]
				if last := len(s.trips) - 1; last >= 0 && s.trips[last].at-*at > day*3/4 && g.LinePlan.Period < day/2 {
					*at += day
				}
				s.trips = append(s.trips, start{w, *at})
			}
		}
	}
	var twins [][2]layout.Row
	trips := 0
	for _, s := range all {
		twins = append(twins, g.checkOneDay(s)...)
		trips += len(s.trips)
		slices.SortStableFunc(s.trips, func(a, b start) int { return a.at - b.at })
	}
	g.accountForTwins(twins, trips)
	return all
}

// checkOneDay refuses what would add up the trips of several days: tables whose hours overlap.
// It returns the rows of trips that are listed twice.
func (g *grouping) checkOneDay(s *series) (twins [][2]layout.Row) {
	spans := map[*layout.Block][2]int{}
	seen := map[int]layout.Row{}
	var tables []layout.Row
	for _, trip := range s.trips {
		at := trip.rows[0]
		if first, twice := seen[trip.at]; twice && !g.ours && !at.Chosen && at.Text(field.Block) == first.Text(field.Block) {
			twins = append(twins, [2]layout.Row{at, first})
		}
		span, known := spans[at.Block]
		if !known {
			span = [2]int{trip.at, trip.at}
			tables = append(tables, at)
		}
		seen[trip.at] = at
		spans[at.Block] = [2]int{min(span[0], trip.at), max(span[1], trip.at)}
	}
	for i := 1; i < len(tables) && !tables[i].Chosen; i++ {
		if a, b := spans[tables[i-1].Block], spans[tables[i].Block]; a[0] < b[1] && b[0] < a[1] {
			g.fail(tables[i], "", "line %q has trips in these hours in %s too; keep the trips of one day, or choose a worksheet with %s",
				s.line.id, tables[i-1].Place(), notice.Set("sheet"))
		}
	}
	return twins
}

// accountForTwins lets a few trips be listed twice.
func (g *grouping) accountForTwins(twins [][2]layout.Row, trips int) {
	const few = 5 // one in so many
	switch {
	case len(twins) == 0:
	case len(twins)*few > trips:
		g.fail(twins[0][0], field.Departure, "the line leaves at this time in %s too; keep the trips of one day, or tell the days apart in a column \"days\"", twins[0][1].Place())
	default:
		g.Warnf("each trip that is listed twice takes two vehicles, such as that in %s and %s (%d in all)", twins[0][1].Place(), twins[0][0].Place(), len(twins))
	}
}

// repeats reports whether each trip has another a period before and after it, as far as the series goes.
func (s *series) repeats(period int) bool {
	first, last := s.trips[0].at, s.trips[len(s.trips)-1].at
	starts := map[int]bool{}
	for _, trip := range s.trips {
		starts[trip.at] = true
	}
	return !slices.ContainsFunc(s.trips, func(trip start) bool {
		return trip.at+period <= last && !starts[trip.at+period] || trip.at-period >= first && !starts[trip.at-period]
	})
}

// steady reports whether all trips repeat, and no line has some that run only for a part of its hours.
func steady(all []*series, period int) bool {
	most, ends := map[*lineRows]int{}, map[*lineRows]map[[2]string]bool{}
	for _, s := range all {
		if most[s.line] = max(most[s.line], s.span()/period); ends[s.line] == nil {
			ends[s.line] = map[[2]string]bool{}
		}
		ends[s.line][s.trips[0].ends()] = true
	}
	return !slices.ContainsFunc(all, func(s *series) bool {
		missing, own := most[s.line]-s.span()/period, s.trips[0].ends()
		return !s.repeats(period) || missing > 1 || missing == 1 && s.span() < period && !ends[s.line][[2]string{own[1], own[0]}]
	})
}

// busiest returns the start of the period with the most departures, and among those the most usual ones.
func busiest(all []*series, period int) (from int) {
	type departure struct{ at, usual int }
	var departures []departure
	for _, s := range all {
		alike := map[int]int{}
		for _, trip := range s.trips {
			alike[trip.at%period]++
		}
		for _, trip := range s.trips {
			departures = append(departures, departure{trip.at, alike[trip.at%period]})
		}
	}
	slices.SortFunc(departures, func(a, b departure) int { return a.at - b.at })
	var best [2]int
	end, usual := 0, 0
	for i, first := range departures {
		for ; end < len(departures) && departures[end].at < first.at+period; end++ {
			usual += departures[end].usual
		}
		if score := [2]int{end - i, usual}; slices.Compare(score[:], best[:]) > 0 {
			best, from = score, first.at
		}
		usual -= first.usual
	}
	return from
}
