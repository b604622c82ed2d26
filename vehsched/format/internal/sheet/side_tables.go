package sheet

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

var (
	emptyRunsTitle = lazyPattern(`^(deadhead|deadrun|deadmile|empty(run|trip|move)|pull(in|out)|depot(run|trip)|positioning|` +
		`leerfahrt|betriebsfahrt|leegrit|legerit|materieelrit|hautlepied|hautslepied|hlp)|^(depots?|garages?)$`)
	linesTitle = lazyPattern(`line|route|linie|lijn|ligne`)
)

func (b *block) holdsEmptyRuns() bool {
	return b.kind == emptyRunsKind || b.isTitled(emptyRunsTitle()) || len(b.rows) > 0 && emptyRunsTitle().MatchString(keyOf(b.rows[0].Cell(0))) && b.kind == looseKind
}

// isBare reports whether a table of from, to and run says nothing else that a line would have.
func (b *block) isBare() bool {
	return b.kind == linesKind && !b.has(lineField, directionField, departureField) && !b.has(lineFields...)
}

// settleHours finds the tables of running times by time of day, whose hours would pass for a trip's stops or times.
func (f *file) settleHours(b *block) {
	if b.kind != linesKind || len(b.rows) == 0 || f.ours {
		return
	}
	rename := func(old, name field) {
		if c := b.columns[old]; c != nil {
			c.field = name
			b.columns[name] = c
			delete(b.columns, old)
		}
	}
	lastsLonger := func(at row) bool {
		hours := (hourOf(at.text(arrivalField)) - hourOf(at.text(departureField)) + clock.Day) % clock.Day
		return hours >= clock.Hour && hours > 2*roughSeconds(at.text(runField))
	}
	others := f.tables(func(other *block) bool {
		return other != b && other.has(departureField) && !other.has(runField, arrivalField)
	})
	switch {
	case b.allIn(b.columns[fromField].index, isClock) && b.allIn(b.columns[toField].index, isClock) && b.has(runField) && !b.has(departureField):
		rename(fromField, sinceField)
		rename(toField, untilField)
	case b.has(runField) && b.has(departureField) && len(others) > 0 && (!b.has(arrivalField) || slices.ContainsFunc(b.rows, lastsLonger)):
		rename(departureField, sinceField)
		rename(arrivalField, untilField)
	}
}

// sideTables gives trips the running times of other tables, and sets aside those of empty runs.
// None of them is left to pass for lines.
func (f *file) sideTables() error {
	legs := f.timedLegs()
	needed := slices.ContainsFunc(legs, leg.isOpen)
	hasOtherLines := func(b *block) bool {
		return slices.ContainsFunc(f.blocks, func(other *block) bool {
			return other != b && other.kind != nil && other.kind.holdsLines() && len(other.rows) > 0 && !other.isBare()
		})
	}
	times := runningTimes{}
	for _, b := range f.blocks {
		rows := b.timesBetweenStops()
		if rows == nil || !hasOtherLines(b) && !b.has(sinceField) && (!b.holdsEmptyRuns() || !f.hasLinesBeside(b)) {
			continue
		}
		switch {
		case b.holdsEmptyRuns() && !b.has(emptyField) && (!b.chosen || b.kind != linesKind):
			f.setAside(b, rows, "empty runs", `one that runs every period is a line with "yes" in a column "empty"`)
		case b.kind == looseKind && (legs == nil || looksLikeDistances(rows, legs)):
			continue
		case b.kind == looseKind, b.has(sinceField), b.origin != "", b.isBare() && !b.chosen && !f.isTitledAsLines(b),
			!b.has(lineFields...) && legs != nil && (needed || slices.ContainsFunc(rows, func(at row) bool { return at.text(lineField) == "" }) && repeatsItself(rows, lineField)):
			times.add(rows)
			f.setAside(b, emptyRunsAmong(rows, legs, needed), "times between stops", `if its rows are lines, give it a column "line"`)
		case needed:
			times.add(rows)
			continue
		default:
			continue
		}
		b.useUp()
	}
	f.blocks = slices.DeleteFunc(f.blocks, func(b *block) bool { return b.kind == nil || f.leaveOutUnnamed(b) })
	return f.fillRuns(legs, times)
}

func (f *file) hasLinesBeside(b *block) bool {
	return slices.ContainsFunc(f.blocks, func(other *block) bool { return other != b && other.kind.holdsLines() })
}

func (f *file) isTitledAsLines(b *block) bool {
	first := f.tables(func(other *block) bool { return other != b && other.kind.holdsLines() })[0]
	return linesTitle().MatchString(keyOf(b.title)) || b.name != first.name && b.isTitled(linesTitle())
}

// setAside keeps empty runs for a whole day. Beside lines without times, a table of no other use gets a warning.
func (f *file) setAside(b *block, emptyRuns []row, what, advice string) {
	place := b.place(max(b.header.Line, b.rows[0].Line-1))
	switch {
	case f.timedLegs() == nil || b.holdsEmptyRuns() && !f.has(timetableKind):
		f.Warnf("%s: the table of %s was left out; %s", place, what, advice)
	case len(emptyRuns) > 0 && f.has(timetableKind):
		f.emptyRuns = append(f.emptyRuns, emptyRuns...)
		f.Add(notice.New(notice.Assumed, "The table in %s gives the empty runs of a whole day.", place))
	default:
		f.Notef("The table in %s was taken for running times, which count where a trip's own times leave them open.", place)
	}
}

// leaveOutUnnamed drops a table of stops and times that names no line, where others do: it is one of opening hours or the like.
func (f *file) leaveOutUnnamed(b *block) bool {
	unnamed := b.kind.holdsLines() && b.has(stopField) && !b.has(lineField) && b.lineIn(b.title) == "" && !b.chosen && len(b.rows) > 0
	if unnamed && slices.ContainsFunc(f.blocks, func(other *block) bool {
		return other != nil && other.kind.holdsLines() && (other.has(lineField) || other.laidOut)
	}) {
		f.Warnf(`%s: the table of stops and times was left out; if it is a line, give it a column "line"`, b.place(b.header.Line))
		return true
	}
	return false
}

// leg is two calls in a row of a trip with times.
type leg struct {
	from, to *row
	line     string
}

func (l leg) isOpen() bool { return !hasTime(*l.to) && blank(l.to.text(runField)) }

func (l leg) pair() [2]string { return pairOf(l.from.text(stopField), l.to.text(stopField)) }

// seconds is 0 or less where the times do not say.
func (l leg) seconds() int {
	return roughSeconds(l.to.eitherTime(arrivalField).text) - roughSeconds(l.from.eitherTime(departureField).text)
}

func (f *file) timedLegs() (legs []leg) {
	for _, b := range f.tables(func(b *block) bool {
		return (b.kind == timetableKind || b.kind == callsKind) && !b.has(orderField) && !f.ours
	}) {
		first := 0
		for _, trip := range runsOf(b.rows, lineField, directionField, repetitionField) {
			for i := 1; i < len(trip) && hasTime(trip[0]); i++ {
				legs = append(legs, leg{&b.rows[first+i-1], &b.rows[first+i], trip[0].text(lineField)})
			}
			first += len(trip)
		}
	}
	return legs
}

// emptyRunsAmong returns the rows of a table of times that empty vehicles may use: those of no line
// where others have one, or else all, unless the table says only how long the trips take.
func emptyRunsAmong(rows []row, legs []leg, needed bool) []row {
	if slices.ContainsFunc(rows, func(at row) bool { return at.text(lineField) != "" }) {
		return slices.DeleteFunc(slices.Clone(rows), func(at row) bool { return at.text(lineField) != "" })
	}
	taken := map[[2]string][]int{}
	for _, l := range legs {
		pair := l.pair()
		taken[pair] = append(taken[pair], l.seconds())
		taken[[2]string{pair[1], pair[0]}] = append(taken[[2]string{pair[1], pair[0]}], l.seconds())
	}
	saysMore := slices.ContainsFunc(rows, func(at row) bool {
		pair := pairOf(at.text(fromField), at.text(toField))
		return pair[0] != pair[1] && (taken[pair] == nil || !needed && !slices.Contains(taken[pair], roughSeconds(at.text(runField))))
	})
	if saysMore {
		return rows
	}
	return nil
}

var distanceTitle = lazyPattern(`(?i)\b(km|kilomet\w+|miles?|met(er|re)s?|dist\w*|entfernung\w*|passengers?|demand|fares?)\b`)

// looksLikeDistances holds for a matrix whose title says so, or whose numbers are far from the minutes that trips take.
func looksLikeDistances(rows []row, legs []leg) bool {
	const factor = 2.5
	b := rows[0].block
	if distanceTitle().MatchString(b.title + " " + b.name + " " + b.rows[0].Cell(0)) {
		return true
	}
	times := runningTimes{}
	times.add(rows)
	near, far := 0, 0
	for _, l := range legs {
		given := times[l.pair()]
		if given == nil || l.seconds() <= 0 || !isClock(l.from.eitherTime(departureField).text) {
			continue
		}
		if ratio := float64(roughSeconds(given[0].text(runField))) / float64(l.seconds()); ratio*factor < 1 || ratio > factor {
			far++
		} else {
			near++
		}
	}
	return far > near
}

// fillRuns gives each leg without an arrival its run. Any other is told the table's time, as minutes alone may hide whole periods.
func (f *file) fillRuns(legs []leg, times runningTimes) error {
	for _, l := range legs {
		if len(times) == 0 {
			if l.isOpen() && l.to.has(fromField) && !l.to.has(arrivalField, runField) {
				return f.refuse(`%s: the trips have no "arrival" and no "run", and no table of running times was recognised; one in another file goes to %s`,
					l.to.grid.place(l.to.header.Line), notice.Set("running-times"))
			}
			continue
		}
		found, err := times.of(run{l.from.text(stopField), l.to.text(stopField), l.line, l.from.eitherTime(departureField).text})
		switch {
		case l.isOpen() && err != nil:
			return l.to.errorf("", "%w", err)
		case l.isOpen():
			*l.to = l.to.with(map[field]spot{runField: found.spot(runField), runMaxField: found.spot(runMaxField)})
		case err == nil:
			*l.to = l.to.with(map[field]spot{usualRunField: found.spot(runField)})
		}
		if err == nil && !l.to.has(kmField, metresField) {
			*l.to = l.to.with(map[field]spot{kmField: found.spot(kmField), metresField: found.spot(metresField)})
		}
	}
	return nil
}

// isLinePlan reports whether a table says more of lines than the running times beside a list of trips would.
func (b *block) isLinePlan() bool {
	return b.kind.holdsLines() && len(b.rows) > 0 && (b.kind == timetableKind || b.has(lineFields...) || b.has(departureField, stopField) || !b.has(fromField))
}
