package layout

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
)

// runningTimes are rows of from, to and run, by the keys of their stops.
type runningTimes map[[2]string][]Row

// PairOf is equal for two runs between the same stops, however those are spelled.
func PairOf(from, to string) [2]string { return [2]string{table.PlainKey(from), table.PlainKey(to)} }

func (t runningTimes) add(rows []Row) {
	for _, at := range rows {
		pair := PairOf(at.Text(field.From), at.Text(field.To))
		t[pair] = append(t[pair], at)
	}
}

// runningTimes uses up the tables that give only times between stops.
func (f *File) runningTimes(but *Block) runningTimes {
	for _, b := range f.Blocks {
		if b == but || b.Kind == nil || b.Kind == LinesKind && !b.isBare() || b.holdsEmptyRuns() {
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
func (b *Block) timesBetweenStops() (times []Row) {
	rows := slices.DeleteFunc(slices.Clone(b.Rows), func(at Row) bool { return Filled(at.Row) < 2 })
	switch {
	case b.Kind == LinesKind && !b.Has(field.Departure) || b.Kind == emptyRunsKind:
		times = rows
	case b.Kind != LooseKind || len(rows) < 2:
		return nil
	case slices.Contains(rows[0].Cells[1:], firstFilled(rows[len(rows)-1].Row)):
		times = unroll(rows, func(at Row, title string) map[field.Role]Spot {
			return map[field.Role]Spot{field.From: {Text: firstFilled(at.Row)}, field.To: {Text: title}}
		})
	default:
		headed, t := b.headed(LinesKind)
		if !t.Has(field.From) || !t.Has(field.To) {
			return nil
		}
		times = unroll(append(rows[:1], headed.Rows...), func(_ Row, title string) map[field.Role]Spot {
			if since, _ := hoursIn(title); since != "" {
				return map[field.Role]Spot{field.Since: {Text: since}}
			}
			return nil
		})
	}
	if since, until := hoursIn(cmp.Or(b.title, b.Name)); until != "" && !b.Has(field.Since) {
		for i := range times {
			times[i] = times[i].With(map[field.Role]Spot{field.Since: {Text: since}, field.Until: {Text: until}})
		}
	}
	return times
}

// unroll makes a row of each cell below the header to which its title gives a meaning.
func unroll(rows []Row, meaning func(at Row, title string) map[field.Role]Spot) (times []Row) {
	titles := make([]*field.Column, len(rows[0].Cells))
	for i, title := range rows[0].Cells {
		titles[i] = &field.Column{Title: title, Index: i}
	}
	for _, at := range rows[1:] {
		label := slices.Index(at.Cells, firstFilled(at.Row))
		for _, c := range titles[min(label+1, len(titles)):] {
			if cells := meaning(at, c.Title); cells != nil && c.Title != "" && !table.Blank(at.Cell(c.Index)) {
				cells[field.Run] = Spot{at.Cell(c.Index), at.Grid, at.Line, c}
				times = append(times, at.With(cells))
			}
		}
	}
	return times
}

var hoursText = table.LazyPattern(`^\D*?(\d{1,2})(?:[:.h]?([0-5]\d))?(?::00)?\s*h?\s*(?:(?:[-–—]|\.\.|to|bis|tot)\s*(\d{1,2})(?:[:.h]?([0-5]\d))?)?\D*$`)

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
func (t runningTimes) between(from, to string) (map[field.Role]Spot, error) {
	out, err := t.of(run{from: from, to: to})
	if err != nil {
		return nil, err
	}
	back, err := t.of(run{from: to, to: from})
	cells := map[field.Role]Spot{field.Run: out.Spot(field.Run), field.RunMax: out.Spot(field.RunMax), field.RunBack: {}}
	if err == nil && back.Text(field.Run) != out.Text(field.Run) {
		cells[field.RunBack] = back.Spot(field.Run)
	}
	return cells, err
}

// run is what a running time may depend on. The line and the departure may be empty.
type run struct {
	from, to, line, departure string
}

// of returns the row with the time of a run. A row of its line goes before one
// of no line, and then one of its direction before one of the way back.
func (t runningTimes) of(wanted run) (Row, error) {
	out := t[PairOf(wanted.from, wanted.to)]
	var back []Row
	for _, at := range t[PairOf(wanted.to, wanted.from)] {
		back = append(back, mirrored([]Row{at})...)
	}
	anywhere := t[[2]string{}]
	for _, suits := range []func(line string) bool{
		func(line string) bool { return line == wanted.line },
		func(line string) bool { return line == "" },
		func(string) bool { return true },
	} {
		for i, rows := range [][]Row{out, back, anywhere} {
			rows = slices.DeleteFunc(slices.Clone(rows), func(at Row) bool {
				return !suits(at.Text(field.Line)) || table.Blank(at.Text(field.Run)) || i == 2 && at.Text(field.Line) != "" && at.Text(field.Line) != wanted.line
			})
			if len(rows) > 0 {
				return inForce(rows, wanted)
			}
		}
	}
	return Row{}, fmt.Errorf("the table of running times has none from %q to %q%s", wanted.from, wanted.to, t.hint(wanted))
}

// inForce returns the row whose hours began last, or else one without hours.
func inForce(rows []Row, wanted run) (Row, error) {
	age := func(at Row) int {
		if table.Blank(at.Text(field.Since)) || wanted.departure == "" {
			return clock.Day
		}
		since := hourOf(at.Text(field.Since))
		passed := (RoughSeconds(wanted.departure) - since%clock.Day + clock.Day) % clock.Day
		if length := (hourOf(at.Text(field.Until)) - since + clock.Day) % clock.Day; !table.Blank(at.Text(field.Until)) && length > 0 && passed > length {
			return clock.Day + 1
		}
		return passed
	}
	best := slices.MinFunc(rows, func(a, b Row) int { return age(a) - age(b) })
	if age(best) > clock.Day {
		return best, fmt.Errorf("the table of running times has none from %q to %q at %s", wanted.from, wanted.to, wanted.departure)
	}
	if rival := slices.IndexFunc(rows, func(at Row) bool { return age(at) == age(best) && at.Text(field.Run) != best.Text(field.Run) }); rival >= 0 {
		return best, fmt.Errorf("%s and %s give different running times between %q and %q", best.Place(), rows[rival].Place(), wanted.from, wanted.to)
	}
	return best, nil
}

// hourOf returns a time of day in seconds, where a bare number up to 24 is an hour.
func hourOf(text string) int {
	if seconds, ok := clock.Parse(text + ":00"); ok && seconds <= clock.Day && !isClock(text) {
		return seconds
	}
	return RoughSeconds(text)
}

func (t runningTimes) hint(wanted run) string {
	var stops []string
	for _, rows := range t {
		stops = append(stops, rows[0].Text(field.From), rows[0].Text(field.To))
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
