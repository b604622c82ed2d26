package sheet

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// clockColumn reads calls with one column of clock times, in which the way back and
// later trips may simply follow.
func clockColumn(f *file, b *block) ([]*block, error) {
	if b.kind != callsKind && b.kind != timetableKind || f.ours {
		return nil, nil
	}
	if b.has(timeField) {
		f.settleTimeColumn(b)
	}
	if b.has(runField, orderField) || slices.ContainsFunc(b.rows, func(at row) bool { return at.text(stopField) == "" }) {
		return nil, nil
	}
	runs := runsOf(b.rows, lineField, directionField, repetitionField)
	several, ways := map[string]bool{}, map[[3]string]bool{}
	for _, run := range runs {
		way := [3]string{run[0].text(lineField), run[0].text(directionField), run[0].text(repetitionField)}
		several[way[0]] = several[way[0]] || ways[way] && way[2] == "" && way[1] != "" || len(tripsIn(run)) > 1
		ways[way] = true
	}
	var calls, trips []row
	for _, run := range runs {
		for _, trip := range tripsIn(run) {
			if several[run[0].text(lineField)] {
				trips = append(trips, f.numbered(trip)...)
			} else {
				calls = append(calls, trip...)
			}
		}
	}
	return []*block{b.derive(b.kind, calls), b.derive(timetableKind, trips)}, nil
}

// settleTimeColumn decides whether a column that is merely called time holds departures or runs.
func (f *file) settleTimeColumn(b *block) {
	clock, rising := false, true
	for _, run := range runsOf(b.rows, lineField, directionField, repetitionField) {
		first := run[0].text(timeField)
		clock = clock || !isZero(first)
		for i := 1; i < len(run); i++ {
			before, _ := table.ParseDuration(run[i-1].text(timeField), anyStyle) // 0 if it is none
			here, _ := table.ParseDuration(run[i].text(timeField), anyStyle)
			rising = rising && here >= before && !blank(first)
		}
	}
	c, meaning := b.columns[timeField], runField
	if clock || rising || b.has(runField) {
		meaning = departureField
	}
	delete(b.columns, timeField)
	if b.has(meaning) {
		f.Warnf("%s: the column %q was left out, as there is one for the %s", b.place(b.header.Line), c.title, meaning)
		return
	}
	if b.columns[meaning] = c; !clock {
		f.Warnf("%s: the column %q was read as the time from the %s stop; to be sure call it \"run\" (from the previous) or \"departure\" (from the first)",
			b.place(b.header.Line), c.title, map[field]string{runField: "previous", departureField: "first"}[meaning])
	}
}

// tripsIn cuts timed calls where the vehicle turns back, or where the stops start again.
// Two rows at a stop on the way become one call, with an arrival and a departure.
func tripsIn(rows []row) (trips [][]row) {
	stop := func(i int) string {
		if i >= len(rows) {
			return ""
		}
		return rows[i].text(stopField)
	}
	var trip []row
	for i, at := range rows {
		if last := len(trip) - 1; last >= 0 {
			first, stays := trip[0].text(stopField), stop(i) == stop(i-1)
			again := last > 0 && stop(i) == first && stop(i+1) == trip[1].text(stopField) && (stays || stop(len(rows)-1) != first)
			switch {
			case again, stays && last > 0 && stop(i+1) == trip[last-1].text(stopField):
				trips, trip = append(trips, trip), nil
			case stays:
				trip[last] = trip[last].with(map[field]spot{arrivalField: trip[last].eitherTime(arrivalField), departureField: at.eitherTime(departureField)})
				continue
			}
		}
		trip = append(trip, at)
	}
	return append(trips, trip)
}

// eitherTime returns the cell of the wanted time, or else that of the other.
func (r row) eitherTime(wanted field) spot {
	for _, f := range []field{wanted, arrivalField, departureField} {
		if !blank(r.text(f)) {
			return r.spot(f)
		}
	}
	return spot{}
}
