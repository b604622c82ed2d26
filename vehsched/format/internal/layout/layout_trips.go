package layout

import (
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// rowsOfTrips reads one row a trip, with its ends and their times. Rows that go on
// with the same trip are its legs.
func rowsOfTrips(f *File, b *Block) ([]*Block, error) {
	if b.Kind != LinesKind || !b.listsTrips() {
		return nil, nil
	}
	if b.holdsEmptyRuns() && !b.Chosen && !b.Has(field.Empty) && f.hasLinesBeside(b) {
		f.Warnf("%s: the list of empty runs was left out", b.Place(b.Header.Line))
		return []*Block{}, nil
	}
	for _, unused := range []field.Role{field.Since, field.Until} {
		if b.Has(unused) {
			f.Warnf("%s: the column %q was left out: a list of trips has no such column", b.Place(b.Header.Line), b.Columns[unused].Title)
		}
	}
	return []*Block{f.tripsOf(b, f.withoutIdleRows(b))}, f.checkUnknownColumns(b)
}

// withoutIdleRows drops from a list of blocks the rows of no line, in which a vehicle stands or runs empty.
func (f *File) withoutIdleRows(b *Block) (trips []Row) {
	if !b.Has(field.Block) || !repeatsItself(b.Rows, field.Line) {
		return b.Rows
	}
	var numbers []string
	for _, at := range b.Rows {
		if at.Text(field.Line) != "" || Filled(at.Row) == 1 {
			trips = append(trips, at)
			continue
		}
		f.IdleRows = append(f.IdleRows, at)
		numbers = append(numbers, strconv.Itoa(at.Line))
	}
	if numbers != nil {
		f.Warnf("%s: rows with no line were taken for stands and empty runs, and not for trips: %s", b.Place(b.Header.Line), words.List(numbers, MostNamed))
	}
	return trips
}

func (f *File) tripsOf(b *Block, rows []Row) *Block {
	var calls, legs []Row
	flush := func() {
		if legs != nil {
			calls, legs = append(calls, f.numbered(CallsOf(legs))...), nil
		}
	}
	var line Spot
	for _, at := range rows {
		if Filled(at.Row) == 1 {
			f.Warnf("%s was left out: it holds only %q", at.Place(), firstFilled(at.Row))
			continue
		}
		if last := len(legs) - 1; last < 0 || at.Text(field.Repetition) == "" || at.Text(field.Repetition) != legs[last].Text(field.Repetition) ||
			!at.goesOnFrom(legs[last]) || at.Text(field.Days) != legs[last].Text(field.Days) || at.Text(field.Line) != "" && at.Text(field.Line) != line.Text {
			flush()
			if at.Text(field.Line) != "" {
				line = at.Spot(field.Line)
			} else if line.Column == nil {
				line = f.nameOfEnds(at.Text(field.From), at.Text(field.To))
			}
		}
		legs = append(legs, at.With(map[field.Role]Spot{field.Line: line}))
	}
	flush()
	return b.finish(TimetableKind, calls)
}

// listsTrips tells trips from lines with their first departures: they have no run, or
// several leave on the same way.
func (b *Block) listsTrips() bool {
	if !b.Has(field.Departure) || b.Has(field.DepartsBack) {
		return false
	}
	seen := map[[3]string]bool{}
	for _, at := range b.Rows {
		way := [3]string{at.Text(field.Line), at.Text(field.From), at.Text(field.To)}
		if seen[way] {
			return true
		}
		seen[way] = true
	}
	return !b.Has(field.Run) || b.Has(field.Block) || b.Has(field.Arrival) && !b.Has(field.Often...) && !b.Has(field.Direction) && b.Has(field.Repetition)
}

// goesOnFrom reports whether a leg starts where another ends, and does not turn back.
func (r Row) goesOnFrom(before Row) bool {
	return r.Text(field.From) == before.Text(field.To) && r.Text(field.To) != before.Text(field.From)
}

// CallsOf turns rows of from and to, which follow on each other, into calls.
func CallsOf(legs []Row) []Row {
	calls := []Row{legs[0].With(map[field.Role]Spot{
		field.Stop: legs[0].Spot(field.From), field.Run: {}, field.RunMax: {}, field.RunBack: {}, field.Dwell: {}, field.DwellMax: {}, field.Arrival: {},
	})}
	for i, leg := range legs {
		cells := map[field.Role]Spot{field.Stop: leg.Spot(field.To), field.RunBack: {}, field.Departure: {}}
		if i+1 < len(legs) {
			cells[field.Departure] = legs[i+1].Spot(field.Departure)
		}
		calls = append(calls, leg.With(cells))
	}
	return calls
}
