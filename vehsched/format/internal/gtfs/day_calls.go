package gtfs

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// editCalls moves times where they stand, and adds the rows of copies at the end.
func (w *writeBack) editCalls(e *editor) error {
	patterns := map[*trip][]tripRow{}
	anyApproximate := slices.ContainsFunc(w.trips, func(t *trip) bool { return slices.ContainsFunc(t.bands, band.approximate) })
	err := w.eachTripRow(e, "trip_id", func(row tripRow) error {
		if anyApproximate {
			row = withTimepoint(row)
		}
		if len(row.planned) > 1 {
			t := w.trips[row.planned[0]]
			kept := row
			kept.record = row.clone()
			if !slices.ContainsFunc(patterns[t], func(r tripRow) bool { return slices.Equal(r.Cells, row.Cells) }) {
				patterns[t] = append(patterns[t], kept)
			}
		}
		if row.planned == nil {
			e.write(row.record)
			return nil
		}
		return w.writeMoved(e, row, row.planned[0])
	})
	for trip, t := range w.trips {
		for _, row := range patterns[t] {
			if err == nil && trip != row.planned[0] {
				err = w.writeMoved(e, w.copyFor(row, trip, "trip_id"), trip)
			}
		}
	}
	return err
}

const timepointColumn = "timepoint"

// withTimepoint adds that column to a row that lacks it. Without the column, all given times are exact.
func withTimepoint(row tripRow) tripRow {
	if row.columns.index(timepointColumn) >= 0 {
		return row
	}
	value := flag(row.cell("arrival_time") != "" && row.cell("departure_time") != "")
	if row.isHeader {
		value = timepointColumn
	}
	row.insert(len(row.columns), value)
	row.columns = append(slices.Clip(row.columns), table.Key(timepointColumn))
	return row
}

// isApproximate reports whether a planned trip is a departure that frequencies.txt promised only a headway for.
func (w *writeBack) isApproximate(trip int) bool {
	bands := w.trips[trip].bands
	start := w.Service.Trips[w.original(trip)].Departure
	return bands != nil && !slices.ContainsFunc(bands, func(b band) bool {
		return b.exact && b.start <= start && start < b.end && (start-b.start)%b.headway == 0
	})
}

var (
	windowColumns = columns{table.Key("start_pickup_drop_off_window"), table.Key("end_pickup_drop_off_window")}
	timeColumns   = append(columns{table.Key("arrival_time"), table.Key("departure_time")}, windowColumns...)
)

func (w *writeBack) writeMoved(e *editor, row tripRow, trip int) error {
	move := w.move(trip)
	if w.isApproximate(trip) {
		row.record = row.clone()
		row.set(row.columns.index(timepointColumn), "0")
	}
	for at, name := range row.columns {
		if move == 0 || row.Cell(at) == "" || !slices.Contains(timeColumns, name) {
			continue
		}
		seconds, err := parseTime("the time", row.Cell(at))
		if err != nil {
			return err
		}
		// A window may open long before its trip starts, so only its trip's own times can have wrapped at midnight.
		if !slices.Contains(windowColumns, name) {
			seconds = int(pastMidnight(int32(seconds), w.trips[trip].first().departure))
		}
		row.set(at, clock.WithSeconds(max(seconds+move, 0)))
	}
	e.write(row.record)
	return nil
}
