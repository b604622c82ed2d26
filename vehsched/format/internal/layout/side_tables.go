package layout

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

var (
	emptyRunsTitle = table.LazyPattern(`^(deadhead|deadrun|deadmile|empty(run|trip|move)|pull(in|out)|depot(run|trip)|positioning|` +
		`leerfahrt|betriebsfahrt|leegrit|legerit|materieelrit|hautlepied|hautslepied|hlp)|^(depots?|garages?)$`)
	linesTitle = table.LazyPattern(`line|route|linie|lijn|ligne`)
)

func (b *Block) holdsEmptyRuns() bool {
	if b.Kind == LooseKind && len(b.Rows) > 0 && emptyRunsTitle().MatchString(table.PlainKey(b.Rows[0].Cell(0))) {
		return true // the corner of a matrix says so
	}
	return b.Kind == emptyRunsKind || b.isTitled(emptyRunsTitle())
}

// isBare reports whether a table of from, to and run says nothing else that a line would have.
func (b *Block) isBare() bool {
	return b.Kind == LinesKind && !b.Has(field.Line, field.Direction, field.Departure) && !b.Has(lineFields...)
}

// settleHours finds the tables of running times by time of day, whose hours would pass for a trip's stops or times.
func (f *File) settleHours(b *Block) {
	if b.Kind != LinesKind || len(b.Rows) == 0 || f.Ours {
		return
	}
	rename := func(old, name field.Role) {
		if c := b.Columns[old]; c != nil {
			c.Role = name
			b.Columns[name] = c
			delete(b.Columns, old)
		}
	}
	lastsLonger := func(at Row) bool {
		hours := (hourOf(at.Text(field.Arrival)) - hourOf(at.Text(field.Departure)) + clock.Day) % clock.Day
		return hours >= clock.Hour && hours > 2*RoughSeconds(at.Text(field.Run))
	}
	others := f.tables(func(other *Block) bool {
		return other != b && other.Has(field.Departure) && !other.Has(field.Run, field.Arrival)
	})
	switch {
	case b.allIn(b.Columns[field.From].Index, isClock) && b.allIn(b.Columns[field.To].Index, isClock) && b.Has(field.Run) && !b.Has(field.Departure):
		rename(field.From, field.Since)
		rename(field.To, field.Until)
	case b.Has(field.Run) && b.Has(field.Departure) && len(others) > 0 && (!b.Has(field.Arrival) || slices.ContainsFunc(b.Rows, lastsLonger)):
		rename(field.Departure, field.Since)
		rename(field.Arrival, field.Until)
	}
}

// use is what becomes of a table of times between stops.
type use int

const (
	asItIs         use = iota // lines, or a loose table
	forEmptyRuns              // alone
	forTimes                  // of trips, and perhaps of empty runs
	forLinesAndRun            // lines whose trips draw on them
)

// sideTables gives trips the running times of other tables, and sets aside those of empty runs.
// None of them is left to pass for lines.
func (f *File) sideTables() error {
	legs := f.timedLegs()
	needed := slices.ContainsFunc(legs, leg.isOpen)
	times := runningTimes{}
	for _, b := range f.Blocks {
		rows := b.timesBetweenStops()
		switch f.useOf(b, rows, legs, needed) {
		case forEmptyRuns:
			f.setAside(b, rows, "empty runs", `one that runs every period is a line with "yes" in a column "empty"`)
		case forTimes:
			times.add(rows)
			f.setAside(b, emptyRunsAmong(rows, legs, needed), "times between stops", `if its rows are lines, give it a column "line"`)
		case forLinesAndRun:
			times.add(rows)
		case asItIs:
		}
	}
	for _, b := range f.Blocks {
		f.leaveOutUnnamed(b)
	}
	f.Blocks = slices.DeleteFunc(f.Blocks, func(b *Block) bool { return b.Kind == nil })
	return f.fillRuns(legs, times)
}

// useOf takes a table's times between stops, the legs of all trips, and whether any leg lacks its time.
func (f *File) useOf(b *Block, rows []Row, legs []leg, needed bool) use {
	besideLines := slices.ContainsFunc(f.Blocks, func(other *Block) bool {
		return other != b && other.Kind.holdsLines() && len(other.Rows) > 0 && !other.isBare()
	})
	// Only a table of running times and empty runs leaves the line out of some rows, and repeats it in others.
	partlyNamed := slices.ContainsFunc(rows, func(at Row) bool { return at.Text(field.Line) == "" }) && repeatsItself(rows, field.Line)
	switch {
	case len(rows) == 0:
		return asItIs
	case b.holdsEmptyRuns() && f.hasLinesBeside(b) && !b.Has(field.Empty) && (!b.Chosen || b.Kind != LinesKind):
		return forEmptyRuns
	case b.Has(field.Since) && (!b.Has(field.From) || legs != nil && !b.Has(lineFields...)):
		return forTimes
	case !besideLines, b.Kind == LooseKind && (legs == nil || looksLikeDistances(rows, legs)):
		return asItIs
	case b.Kind == LooseKind, b.Origin != "", b.isBare() && !b.Chosen && !f.isTitledAsLines(b):
		return forTimes
	case !b.Has(lineFields...) && legs != nil && (needed || partlyNamed):
		return forTimes
	case needed:
		return forLinesAndRun
	}
	return asItIs
}

func (f *File) hasLinesBeside(b *Block) bool {
	return slices.ContainsFunc(f.Blocks, func(other *Block) bool { return other != b && other.Kind.holdsLines() })
}

func (f *File) isTitledAsLines(b *Block) bool {
	first := f.tables(func(other *Block) bool { return other != b && other.Kind.holdsLines() })[0]
	return linesTitle().MatchString(table.PlainKey(b.title)) || b.Name != first.Name && b.isTitled(linesTitle())
}

// setAside uses a table up, and keeps its empty runs for a whole day.
// Beside lines without times, a table of no other use gets a warning.
func (f *File) setAside(b *Block, emptyRuns []Row, what, advice string) {
	defer b.useUp()
	place := b.Place(max(b.Header.Line, b.Rows[0].Line-1))
	switch {
	case f.timedLegs() == nil || b.holdsEmptyRuns() && !f.Has(TimetableKind):
		f.Warnf("%s: the table of %s was left out; %s", place, what, advice)
	case len(emptyRuns) > 0 && f.Has(TimetableKind):
		f.EmptyRuns = append(f.EmptyRuns, emptyRuns...)
		f.Add(notice.New(notice.Assumed, "The table in %s gives the empty runs of a whole day.", place))
	default:
		f.Notef("The table in %s was taken for running times, which count where a trip's own times leave them open.", place)
	}
}

// leaveOutUnnamed drops a table of stops and times that names no line, where others do: it is one of opening hours or the like.
func (f *File) leaveOutUnnamed(b *Block) {
	unnamed := b.Kind.holdsLines() && b.Has(field.Stop) && !b.Has(field.Line) && b.lineIn(b.title) == "" && !b.Chosen && len(b.Rows) > 0
	if unnamed && slices.ContainsFunc(f.Blocks, func(other *Block) bool {
		return other.Kind.holdsLines() && (other.Has(field.Line) || other.laidOut)
	}) {
		f.Warnf(`%s: the table of stops and times was left out; if it is a line, give it a column "line"`, b.Place(b.Header.Line))
		b.useUp()
	}
}

// leg is two calls in a row of a trip with times.
type leg struct {
	from, to *Row
	line     string
}

func (l leg) isOpen() bool { return !HasTime(*l.to) && table.Blank(l.to.Text(field.Run)) }

func (l leg) pair() [2]string { return PairOf(l.from.Text(field.Stop), l.to.Text(field.Stop)) }

// seconds is 0 or less where the times do not say.
func (l leg) seconds() int {
	return RoughSeconds(l.to.EitherTime(field.Arrival).Text) - RoughSeconds(l.from.EitherTime(field.Departure).Text)
}

func (f *File) timedLegs() (legs []leg) {
	for _, b := range f.tables(func(b *Block) bool {
		return (b.Kind == TimetableKind || b.Kind == CallsKind) && !b.Has(field.Order) && !f.Ours
	}) {
		first := 0
		for _, trip := range runsOf(b.Rows, field.Line, field.Direction, field.Repetition) {
			for i := 1; i < len(trip) && HasTime(trip[0]); i++ {
				legs = append(legs, leg{&b.Rows[first+i-1], &b.Rows[first+i], trip[0].Text(field.Line)})
			}
			first += len(trip)
		}
	}
	return legs
}

// emptyRunsAmong returns the rows of a table of times that empty vehicles may use: those of no line
// where others have one, or else all, unless the table says only how long the trips take.
func emptyRunsAmong(rows []Row, legs []leg, needed bool) []Row {
	if slices.ContainsFunc(rows, func(at Row) bool { return at.Text(field.Line) != "" }) {
		return slices.DeleteFunc(slices.Clone(rows), func(at Row) bool { return at.Text(field.Line) != "" })
	}
	taken := map[[2]string][]int{}
	for _, l := range legs {
		pair := l.pair()
		taken[pair] = append(taken[pair], l.seconds())
		taken[[2]string{pair[1], pair[0]}] = append(taken[[2]string{pair[1], pair[0]}], l.seconds())
	}
	saysMore := slices.ContainsFunc(rows, func(at Row) bool {
		pair := PairOf(at.Text(field.From), at.Text(field.To))
		return pair[0] != pair[1] && (taken[pair] == nil || !needed && !slices.Contains(taken[pair], RoughSeconds(at.Text(field.Run))))
	})
	if saysMore {
		return rows
	}
	return nil
}

var distanceTitle = table.LazyPattern(`(?i)\b(km|kilomet\w+|miles?|met(er|re)s?|dist\w*|entfernung\w*|passengers?|demand|fares?)\b`)

// looksLikeDistances holds for a matrix whose title says so, or whose numbers are far from the minutes that trips take.
func looksLikeDistances(rows []Row, legs []leg) bool {
	const factor = 2.5
	b := rows[0].Block
	if distanceTitle().MatchString(b.title + " " + b.Name + " " + b.Rows[0].Cell(0)) {
		return true
	}
	times := runningTimes{}
	times.add(rows)
	near, far := 0, 0
	for _, l := range legs {
		given := times[l.pair()]
		if given == nil || l.seconds() <= 0 || !isClock(l.from.EitherTime(field.Departure).Text) {
			continue
		}
		if ratio := float64(RoughSeconds(given[0].Text(field.Run))) / float64(l.seconds()); ratio*factor < 1 || ratio > factor {
			far++
		} else {
			near++
		}
	}
	return far > near
}

// fillRuns gives each leg without an arrival its run. Any other is told the table's time, as minutes alone may hide whole periods.
func (f *File) fillRuns(legs []leg, times runningTimes) error {
	for _, l := range legs {
		if len(times) == 0 {
			if l.isOpen() && l.to.Has(field.From) && !l.to.Has(field.Arrival, field.Run) {
				return f.refuse(`%s: the trips have no "arrival" and no "run", and no table of running times was recognised; one in another file goes to %s`,
					l.to.Grid.Place(l.to.Header.Line), notice.Set("running-times"))
			}
			continue
		}
		found, err := times.of(run{l.from.Text(field.Stop), l.to.Text(field.Stop), l.line, l.from.EitherTime(field.Departure).Text})
		switch {
		case l.isOpen() && err != nil:
			return l.to.Errorf("", "%w", err)
		case l.isOpen():
			*l.to = l.to.With(map[field.Role]Spot{field.Run: found.Spot(field.Run), field.RunMax: found.Spot(field.RunMax)})
		case err == nil:
			*l.to = l.to.With(map[field.Role]Spot{field.UsualRun: found.Spot(field.Run)})
		}
		if err == nil && !l.to.Has(field.Km, field.Metres) {
			*l.to = l.to.With(map[field.Role]Spot{field.Km: found.Spot(field.Km), field.Metres: found.Spot(field.Metres)})
		}
	}
	return nil
}

// isLinePlan reports whether a table says more of lines than the running times beside a list of trips would.
func (b *Block) isLinePlan() bool {
	return b.Kind.holdsLines() && len(b.Rows) > 0 && (b.Kind == TimetableKind || b.Has(lineFields...) || b.Has(field.Departure, field.Stop) || !b.Has(field.From))
}

// takeEmptyRuns reads the tables of a file of empty runs, whatever else their rows say.
func (f *File) takeEmptyRuns(blocks []*Block) error {
	found := false
	for _, b := range blocks {
		tables := []*Block{b}
		if b.Kind == LooseKind {
			tables, _ = separateTables(f, b) // it cannot fail
		}
		for _, t := range tables {
			t.standIn(field.EmptyRun, field.Run)
			if t.Has(field.Run) && t.Has(field.From) {
				t.Columns[field.Run].Style.Mark = t.markOf(t.Columns[field.Run].Index)
				found = true
				f.EmptyRuns = append(f.EmptyRuns, slices.DeleteFunc(t.Rows, func(at Row) bool { return Filled(at.Row) < 2 })...)
			} else if rows := t.timesBetweenStops(); rows != nil {
				found = true
				f.EmptyRuns = append(f.EmptyRuns, rows...)
			}
		}
	}
	if !found {
		return f.refuse(`%s: the table is not recognised: it needs the columns "from", "to" and "minutes", or the stops along the top and down the side`, notice.Set("empty-runs"))
	}
	return nil
}
