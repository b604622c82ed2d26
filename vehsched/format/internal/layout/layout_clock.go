package layout

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// clockColumn reads calls with one column of clock times, in which the way back and
// later trips may simply follow.
func clockColumn(f *File, b *Block) ([]*Block, error) {
	if b.Kind != CallsKind && b.Kind != TimetableKind || f.Ours {
		return nil, nil
	}
	if b.Has(field.Time) {
		f.settleTimeColumn(b)
	}
	if b.Has(field.Run, field.Order) || slices.ContainsFunc(b.Rows, func(at Row) bool { return at.Text(field.Stop) == "" }) {
		return nil, nil
	}
	runs := runsOf(b.Rows, field.Line, field.Direction, field.Repetition)
	several, ways := map[string]bool{}, map[[3]string]bool{}
	for _, run := range runs {
		way := [3]string{run[0].Text(field.Line), run[0].Text(field.Direction), run[0].Text(field.Repetition)}
		several[way[0]] = several[way[0]] || ways[way] && way[2] == "" && way[1] != "" || len(tripsIn(run)) > 1
		ways[way] = true
	}
	var calls, trips []Row
	for _, run := range runs {
		for _, trip := range tripsIn(run) {
			if several[run[0].Text(field.Line)] {
				trips = append(trips, f.numbered(trip)...)
			} else {
				calls = append(calls, trip...)
			}
		}
	}
	return []*Block{b.derive(b.Kind, calls), b.derive(TimetableKind, trips)}, nil
}

// settleTimeColumn decides whether a column that is merely called time holds departures or runs.
func (f *File) settleTimeColumn(b *Block) {
	clock, rising := false, true
	for _, run := range runsOf(b.Rows, field.Line, field.Direction, field.Repetition) {
		first := run[0].Text(field.Time)
		clock = clock || !isZero(first)
		for i := 1; i < len(run); i++ {
			before, _ := table.ParseDuration(run[i-1].Text(field.Time), AnyStyle) // 0 if it is none
			here, _ := table.ParseDuration(run[i].Text(field.Time), AnyStyle)
			rising = rising && here >= before && !table.Blank(first)
		}
	}
	c, meaning := b.Columns[field.Time], field.Run
	if clock || rising || b.Has(field.Run) {
		meaning = field.Departure
	}
	delete(b.Columns, field.Time)
	if b.Has(meaning) {
		f.Warnf("%s: the column %q was left out, as there is one for the %s", b.Place(b.Header.Line), c.Title, meaning)
		return
	}
	if b.Columns[meaning] = c; !clock {
		f.Warnf("%s: the column %q was read as the time from the %s stop; to be sure call it \"run\" (from the previous) or \"departure\" (from the first)",
			b.Place(b.Header.Line), c.Title, map[field.Role]string{field.Run: "previous", field.Departure: "first"}[meaning])
	}
}

// tripsIn cuts timed calls where the vehicle turns back, or where the stops start again.
// Two rows at a stop on the way become one call, with an arrival and a departure.
func tripsIn(rows []Row) (trips [][]Row) {
	stop := func(i int) string {
		if i >= len(rows) {
			return ""
		}
		return rows[i].Text(field.Stop)
	}
	var trip []Row
	for i, at := range rows {
		if last := len(trip) - 1; last >= 0 {
			first, stays := trip[0].Text(field.Stop), stop(i) == stop(i-1)
			again := last > 0 && stop(i) == first && stop(i+1) == trip[1].Text(field.Stop) && (stays || stop(len(rows)-1) != first)
			switch {
			case again, stays && last > 0 && stop(i+1) == trip[last-1].Text(field.Stop):
				trips, trip = append(trips, trip), nil
			case stays:
				trip[last] = trip[last].With(map[field.Role]Spot{field.Arrival: trip[last].EitherTime(field.Arrival), field.Departure: at.EitherTime(field.Departure)})
				continue
			}
		}
		trip = append(trip, at)
	}
	return append(trips, trip)
}

// EitherTime returns the cell of the wanted time, or else that of the other.
func (r Row) EitherTime(wanted field.Role) Spot {
	for _, f := range []field.Role{wanted, field.Arrival, field.Departure} {
		if !table.Blank(r.Text(f)) {
			return r.Spot(f)
		}
	}
	return Spot{}
}

// HasTime reports whether a call has an arrival or a departure.
func HasTime(at Row) bool {
	return !table.Blank(at.Text(field.Arrival)) || !table.Blank(at.Text(field.Departure))
}
