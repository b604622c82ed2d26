package sheet

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
)

// runningTimes are rows of from, to and run, by the keys of their stops.
type runningTimes map[[2]string][]row

func pairOf(from, to string) [2]string { return [2]string{keyOf(from), keyOf(to)} }

func (t runningTimes) add(rows []row) {
	for _, at := range rows {
		pair := pairOf(at.text(fromField), at.text(toField))
		t[pair] = append(t[pair], at)
	}
}

// runningTimes uses up the tables that give only times between stops.
func (f *file) runningTimes(but *block) runningTimes {
	for _, b := range f.blocks {
		if b == but || b.kind == nil || b.kind == linesKind && !b.isBare() || b.holdsEmptyRuns() {
			continue
		}
		if rows := b.timesBetweenStops(); rows != nil {
			b.useUp()
			if f.times == nil {
				f.times = runningTimes{}
			}
			f.times.add(rows)
		}
	}
	return f.times
}

// timesBetweenStops returns a table as rows of from, to and run, or nil. It may be such rows,
// a matrix, or rows with a column for each time of day.
func (b *block) timesBetweenStops() (times []row) {
	rows := slices.DeleteFunc(slices.Clone(b.rows), func(at row) bool { return filled(at.Row) < 2 })
	switch {
	case b.kind == linesKind && !b.has(departureField) || b.kind == emptyRunsKind:
		times = rows
	case b.kind != looseKind || len(rows) < 2:
		return nil
	case slices.Contains(rows[0].Cells[1:], firstFilled(rows[len(rows)-1].Row)):
		times = unroll(rows, func(at row, title string) map[field]spot {
			return map[field]spot{fromField: {text: firstFilled(at.Row)}, toField: {text: title}}
		})
	default:
		headed, t := b.headed(linesKind)
		if !t.has(fromField) || !t.has(toField) {
			return nil
		}
		times = unroll(append(rows[:1], headed.rows...), func(_ row, title string) map[field]spot {
			if since, _ := hoursIn(title); since != "" {
				return map[field]spot{sinceField: {text: since}}
			}
			return nil
		})
	}
	if since, until := hoursIn(cmp.Or(b.title, b.name)); until != "" && !b.has(sinceField) {
		for i := range times {
			times[i] = times[i].with(map[field]spot{sinceField: {text: since}, untilField: {text: until}})
		}
	}
	return times
}

// unroll makes a row of each cell below the header to which its title gives a meaning.
func unroll(rows []row, meaning func(at row, title string) map[field]spot) (times []row) {
	titles := make([]*column, len(rows[0].Cells))
	for i, title := range rows[0].Cells {
		titles[i] = &column{title: title, index: i}
	}
	for _, at := range rows[1:] {
		label := slices.Index(at.Cells, firstFilled(at.Row))
		for _, c := range titles[min(label+1, len(titles)):] {
			if cells := meaning(at, c.title); cells != nil && c.title != "" && !blank(at.Cell(c.index)) {
				cells[runField] = spot{at.Cell(c.index), at.grid, at.Line, c}
				times = append(times, at.with(cells))
			}
		}
	}
	return times
}

var hoursText = lazyPattern(`^\D*?(\d{1,2})(?:[:.h]?([0-5]\d))?(?::00)?\s*h?\s*(?:(?:[-–—]|\.\.|to|bis|tot)\s*(\d{1,2})(?:[:.h]?([0-5]\d))?)?\D*$`)

// hoursIn reads a title such as "6:00-9:00", "6-9" or "from 6:00".
func hoursIn(title string) (since, until string) {
	match := hoursText().FindStringSubmatch(title)
	if match == nil || match[2] == "" && match[3] == "" {
		return "", ""
	}
	if match[3] != "" {
		until = match[3] + ":" + cmp.Or(match[4], "00")
	}
	return match[1] + ":" + cmp.Or(match[2], "00"), until
}

// between returns the cells of a run. A time that is given for one direction holds for the other too.
func (t runningTimes) between(from, to string) (map[field]spot, error) {
	out, err := t.of(run{from: from, to: to})
	if err != nil {
		return nil, err
	}
	back, err := t.of(run{from: to, to: from})
	cells := map[field]spot{runField: out.spot(runField), runMaxField: out.spot(runMaxField), runBackField: {}}
	if err == nil && back.text(runField) != out.text(runField) {
		cells[runBackField] = back.spot(runField)
	}
	return cells, err
}

// run is what a running time may depend on. The line and the departure may be empty.
type run struct {
	from, to, line, departure string
}

// of returns the row with the time of a run. A row of its line goes before one
// of no line, and then one of its direction before one of the way back.
func (t runningTimes) of(wanted run) (row, error) {
	out := t[pairOf(wanted.from, wanted.to)]
	var back []row
	for _, at := range t[pairOf(wanted.to, wanted.from)] {
		back = append(back, mirrored([]row{at})...)
	}
	anywhere := t[[2]string{}]
	for _, suits := range []func(line string) bool{
		func(line string) bool { return line == wanted.line },
		func(line string) bool { return line == "" },
		func(string) bool { return true },
	} {
		for i, rows := range [][]row{out, back, anywhere} {
			rows = slices.DeleteFunc(slices.Clone(rows), func(at row) bool {
				return !suits(at.text(lineField)) || blank(at.text(runField)) || i == 2 && at.text(lineField) != "" && at.text(lineField) != wanted.line
			})
			if len(rows) > 0 {
				return inForce(rows, wanted)
			}
		}
	}
	return row{}, fmt.Errorf("the table of running times has none from %q to %q%s", wanted.from, wanted.to, t.hint(wanted))
}

// inForce returns the row whose hours began last, or else one without hours.
func inForce(rows []row, wanted run) (row, error) {
	age := func(at row) int {
		if blank(at.text(sinceField)) || wanted.departure == "" {
			return clock.Day
		}
		since := hourOf(at.text(sinceField))
		passed := (roughSeconds(wanted.departure) - since%clock.Day + clock.Day) % clock.Day
		if length := (hourOf(at.text(untilField)) - since + clock.Day) % clock.Day; !blank(at.text(untilField)) && length > 0 && passed > length {
			return clock.Day + 1
		}
		return passed
	}
	best := slices.MinFunc(rows, func(a, b row) int { return age(a) - age(b) })
	if age(best) > clock.Day {
		return best, fmt.Errorf("the table of running times has none from %q to %q at %s", wanted.from, wanted.to, wanted.departure)
	}
	if rival := slices.IndexFunc(rows, func(at row) bool { return age(at) == age(best) && at.text(runField) != best.text(runField) }); rival >= 0 {
		return best, fmt.Errorf("%s and %s give different running times between %q and %q", best.place(), rows[rival].place(), wanted.from, wanted.to)
	}
	return best, nil
}

// hourOf returns a time of day in seconds, where a bare number up to 24 is an hour.
func hourOf(text string) int {
	if seconds, ok := clock.Parse(text + ":00"); ok && seconds <= clock.Day && !isClock(text) {
		return seconds
	}
	return roughSeconds(text)
}

func (t runningTimes) hint(wanted run) string {
	var stops []string
	for _, rows := range t {
		stops = append(stops, rows[0].text(fromField), rows[0].text(toField))
	}
	slices.Sort(stops)
	if !slices.Contains(stops, wanted.to) {
		return suggest.Hint(wanted.to, stops)
	}
	if !slices.Contains(stops, wanted.from) {
		return suggest.Hint(wanted.from, stops)
	}
	return ""
}
