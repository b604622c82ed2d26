package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// foldHours keeps one period of a timetable that lists several.
func (g *grouping) foldHours() {
	all, period := g.allSeries(), g.LinePlan.Period
	several := slices.ContainsFunc(all, func(s *series) bool { return s.span() >= period })
	g.several = several || g.options.From != "" && all != nil || all != nil && latestStart(all)-earliestStart(all) >= 2*period
	switch {
	case g.err != nil:
	case g.options.From != "" && all != nil:
		from, err := source.TimeOfDay("from", g.options.From, 0)
		g.err = err
		g.keepWindow(all, int(from/g.unit), notice.Notef("as %s says", notice.Set("from")))
	case g.options.From != "":
		g.Warnf("%s was ignored, as the sheet lists no trips", notice.Set("from"))
	case !several:
		g.warnOfLinesApart(all)
	case steady(all, period):
		g.Notef("The sheet lists trips of several periods, which repeat; each line's first period was read.")
		g.warnOfLinesApart(all)
		for _, s := range all {
			g.keep(s, s.trips[0].at)
		}
		g.warnOfLoneTrips(all)
		g.replaceTrips(all)
	case g.tryLongerPeriods(all):
		g.err = fmt.Errorf("the trips do not repeat after %g minutes", g.period.Minutes())
	default:
		g.keepWindow(all, busiest(all, period), notice.Notef("the busiest; choose another with %s", notice.Set("from")))
	}
}

func earliestStart(all []*series) int {
	return slices.MinFunc(all, func(a, b *series) int { return a.trips[0].at - b.trips[0].at }).trips[0].at
}

func latestStart(all []*series) int {
	last := slices.MaxFunc(all, func(a, b *series) int { return a.last() - b.last() })
	return last.last()
}

// warnOfLinesApart names two lines that the sheet never has running together, as a period of it does.
func (g *grouping) warnOfLinesApart(all []*series) {
	byLine := map[*lineRows][]*series{}
	for _, s := range all {
		byLine[s.line] = append(byLine[s.line], s)
	}
	var ends, starts *lineRows // first and last
	for _, s := range all {
		if ends == nil || latestStart(byLine[s.line]) < latestStart(byLine[ends]) {
			ends = s.line
		}
		if starts == nil || earliestStart(byLine[s.line]) > earliestStart(byLine[starts]) {
			starts = s.line
		}
	}
	if ends != nil && earliestStart(byLine[starts])-latestStart(byLine[ends]) >= g.LinePlan.Period && latestStart(byLine[ends]) >= g.LinePlan.Period {
		g.Warnf("line %q ends before line %q starts, and yet both were taken to run in the period; choose one real period with %s",
			ends.id, starts.id, notice.Set("from"))
	}
}

// tryLongerPeriods looks for one that every series is seen to repeat in, or to fill evenly.
func (g *grouping) tryLongerPeriods(all []*series) bool {
	hour := int(time.Hour / g.unit)
	for period := g.LinePlan.Period + hour; hour > 0 && period <= int(longestChosenPeriod/g.unit); period += hour {
		unseen := slices.ContainsFunc(all, func(s *series) bool {
			count := len(s.trips)
			if count > 1 && s.span()%(count-1) == 0 && s.repeats(s.span()/(count-1)) {
				return s.span() == 0 || period%(s.span()/(count-1)) != 0 || s.span()/(count-1)*count < period
			}
			return s.span() < period*3/2
		})
		if !unseen && steady(all, period) {
			return g.lengthenPeriod(period)
		}
	}
	return false
}

// keep drops the trips outside one period, and returns how many of them repeat none inside it.
func (g *grouping) keep(s *series, from int) (others int) {
	period, kept := g.LinePlan.Period, map[int]*way{}
	inside := func(trip start) bool { return trip.at >= from && trip.at < from+period }
	for _, trip := range s.trips {
		if inside(trip) {
			kept[trip.at%period] = trip.way
		}
	}
	for _, trip := range s.trips {
		switch w := kept[trip.at%period]; {
		case inside(trip):
		case w == nil:
			others++
		default:
			w.repeats = append(w.repeats, trip.way)
		}
	}
	s.trips = slices.DeleteFunc(s.trips, func(trip start) bool { return !inside(trip) })
	for _, trip := range s.trips {
		g.takeSlowest(s, trip.way)
	}
	return others
}

// takeSlowest lets the slowest of a trip's repeats stand for them all, unless --from chose the hour.
func (g *grouping) takeSlowest(s *series, w *way) {
	length := func(w *way) int {
		first, last := w.rows[0], w.rows[len(w.rows)-1]
		units := orZero(cmp.Or(g.clock(last, field.Arrival), g.clock(last, field.Departure))) - orZero(cmp.Or(g.clock(first, field.Departure), g.clock(first, field.Arrival)))
		if day := int(24 * time.Hour / g.unit); units < 0 {
			return (units%day + day) % day
		}
		return units
	}
	for _, repeat := range w.repeats {
		if length(repeat) == length(w) || g.options.From != "" || !layout.HasTime(w.rows[len(w.rows)-1]) {
			continue
		}
		if length(repeat) > length(w) {
			w.rows, repeat.rows = repeat.rows, w.rows
		}
		if !g.uneven[s.line] {
			g.uneven[s.line] = true
			g.Warnf("the trips of line %q take longer in some hours than in others, and the slowest were read; choose an hour with %s", s.line.id, notice.Set("from"))
		}
	}
}

// keepWindow reads the trips that start in one period. They need not balance, so empty runs may be added.
func (g *grouping) keepWindow(all []*series, from int, why notice.Notice) {
	others, kept := 0, 0
	for _, s := range all {
		others, kept = others+g.keep(s, from), kept+len(s.trips)
	}
	at := func(units int) string { return clock.Format(int(time.Duration(units) * g.unit / time.Second)) }
	window := fmt.Sprintf("from %s to %s", at(from), at(from+g.LinePlan.Period))
	if kept == 0 {
		g.err = cmp.Or(g.err, notice.Errorf("%s: no trip starts %s", notice.Set("from", g.options.From), window))
	}
	g.window = strings.TrimPrefix(window, "from ")
	idle := g.replaceTrips(all)
	if g.Balance = true; others == 0 {
		g.Notef("The trips that start %s were read, and the others repeat them.", window)
		return
	}
	lines := ""
	if idle != nil {
		lines = ", with all of line " + layout.Quoted(idle)
	}
	g.Warnf("the trips do not repeat every period: those that start %s were read (%s), and %s left out%s", window, why, words.Count(others, "unlike trip"), lines)
}

// replaceTrips drops the lines that are only in the timetable and have no trip left, and returns their IDs.
func (g *grouping) replaceTrips(all []*series) (idle []string) {
	timed := map[*lineRows]bool{}
	for _, s := range all {
		if !timed[s.line] {
			timed[s.line], s.line.trips = true, [2][]*way{}
		}
		for _, trip := range s.trips {
			s.line.trips[s.direction] = append(s.line.trips[s.direction], trip.way)
		}
	}
	g.lines = slices.DeleteFunc(g.lines, func(line *lineRows) bool {
		gone := timed[line] && line.onlyInTimetable() && line.trips[forward] == nil && line.trips[backward] == nil
		if gone {
			idle = append(idle, line.id)
		}
		return gone
	})
	return idle
}

// warnOfLoneTrips names the lines that are listed for one period among others that are listed for more.
func (g *grouping) warnOfLoneTrips(all []*series) {
	repeated := map[*lineRows]bool{}
	for _, s := range all {
		repeated[s.line] = repeated[s.line] || len(s.trips[0].repeats) > 0
	}
	var lone []string
	for _, line := range g.lines {
		if again, timed := repeated[line]; timed && !again {
			lone = append(lone, line.id)
		}
	}
	if lone != nil {
		g.Warnf("line %s is listed for one period only, and was taken to run in every one", layout.Quoted(lone))
	}
}
