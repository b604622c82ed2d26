package sheet

import (
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// rowsOfTrips reads one row a trip, with its ends and their times. Rows that go on
// with the same trip are its legs.
func rowsOfTrips(f *file, b *block) ([]*block, error) {
	if b.kind != linesKind || !b.listsTrips() {
		return nil, nil
	}
	if b.holdsEmptyRuns() && !b.chosen && !b.has(emptyField) && f.hasLinesBeside(b) {
		f.Warnf("%s: the list of empty runs was left out", b.place(b.header.Line))
		return []*block{}, nil
	}
	return []*block{f.tripsOf(b, f.withoutIdleRows(b))}, f.checkUnknownColumns(b)
}

// withoutIdleRows drops from a list of blocks the rows of no line, in which a vehicle stands or runs empty.
func (f *file) withoutIdleRows(b *block) (trips []row) {
	if !b.has(blockField) || !repeatsItself(b.rows, lineField) {
		return b.rows
	}
	var numbers []string
	for _, at := range b.rows {
		if at.text(lineField) != "" || filled(at.Row) == 1 {
			trips = append(trips, at)
			continue
		}
		f.idleRows = append(f.idleRows, at)
		numbers = append(numbers, strconv.Itoa(at.Line))
	}
	if numbers != nil {
		f.Warnf("%s: rows with no line were taken for stands and empty runs, and not for trips: %s", b.place(b.header.Line), words.List(numbers, mostNamed))
	}
	return trips
}

func (f *file) tripsOf(b *block, rows []row) *block {
	var calls, legs []row
	flush := func() {
		if legs != nil {
			calls, legs = append(calls, f.numbered(callsOf(legs))...), nil
		}
	}
	var line spot
	for _, at := range rows {
		if filled(at.Row) == 1 {
			f.Warnf("%s was left out: it holds only %q", at.place(), firstFilled(at.Row))
			continue
		}
		if last := len(legs) - 1; last < 0 || at.text(repetitionField) == "" || at.text(repetitionField) != legs[last].text(repetitionField) ||
			!at.goesOnFrom(legs[last]) || at.text(daysField) != legs[last].text(daysField) || at.text(lineField) != "" && at.text(lineField) != line.text {
			flush()
			if at.text(lineField) != "" {
				line = at.spot(lineField)
			} else if line.column == nil {
				line = f.nameOfEnds(at.text(fromField), at.text(toField))
			}
		}
		legs = append(legs, at.with(map[field]spot{lineField: line}))
	}
	flush()
	return b.finish(timetableKind, calls)
}

// listsTrips tells trips from lines with their first departures: they have no run, or
// several leave on the same way.
func (b *block) listsTrips() bool {
	if !b.has(departureField) || b.has(departsBackField) {
		return false
	}
	seen := map[[3]string]bool{}
	for _, at := range b.rows {
		way := [3]string{at.text(lineField), at.text(fromField), at.text(toField)}
		if seen[way] {
			return true
		}
		seen[way] = true
	}
	return !b.has(runField) || b.has(blockField) || b.has(arrivalField) && !b.has(oftenFields...) && !b.has(directionField) && b.has(repetitionField)
}

// goesOnFrom reports whether a leg starts where another ends, and does not turn back.
func (r row) goesOnFrom(before row) bool {
	return r.text(fromField) == before.text(toField) && r.text(toField) != before.text(fromField)
}

// callsOf turns rows of from and to, which follow on each other, into calls.
func callsOf(legs []row) []row {
	calls := []row{legs[0].with(map[field]spot{
		stopField: legs[0].spot(fromField), runField: {}, runMaxField: {}, runBackField: {}, dwellField: {}, dwellMaxField: {}, arrivalField: {},
	})}
	for i, leg := range legs {
		cells := map[field]spot{stopField: leg.spot(toField), runBackField: {}, departureField: {}}
		if i+1 < len(legs) {
			cells[departureField] = legs[i+1].spot(departureField)
		}
		calls = append(calls, leg.with(cells))
	}
	return calls
}
