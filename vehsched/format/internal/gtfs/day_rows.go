package gtfs

import (
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// fileEdit changes the rows of one file.
type fileEdit struct {
	layout layout
	apply  func(*editor) error
}

// columns are the names in a header, as keys.
type columns []string

func (c columns) index(name string) int { return slices.Index(c, table.Key(name)) }

// tripRow is a row that names a trip, or a header.
type tripRow struct {
	*record
	columns  columns
	isHeader bool
	planned  []int // the trips of the service that come of it
}

// eachTripRow writes any title above the header, and hands over all other rows.
func (w *writeBack) eachTripRow(e *editor, visit func(tripRow) error) error {
	var names columns
	idColumn := -1
	return e.each(func(r *record) error {
		if r.Line%rowsBetweenChecks == 0 && w.ctx.Err() != nil {
			return w.ctx.Err()
		}
		if idColumn >= 0 {
			id := r.Cell(idColumn)
			planned := w.byRow[w.feed.tripIndex[id]]
			return visit(tripRow{r, names, planned == nil && id == "trip_id", planned})
		}
		names = names[:0]
		for _, cell := range r.Cells {
			names = append(names, table.Key(cell))
		}
		if idColumn = names.index("trip_id"); idColumn < 0 {
			e.write(r)
			return nil
		}
		return visit(tripRow{record: r, columns: names, isHeader: true})
	})
}

// copyFor returns the row for a later departure of frequencies.txt.
func (w *writeBack) copyFor(row tripRow, trip int) tripRow {
	row.record = row.clone()
	row.extend(row.columns.index("trip_id"), strings.TrimPrefix(w.planned[trip].ID, w.trips[trip].id))
	return row
}

func (w *writeBack) editTrips(e *editor) error {
	const column = "block_id"
	write := func(row tripRow, block string) {
		if at := row.columns.index(column); at < 0 {
			row.insert(len(row.columns), block)
		} else if row.planned != nil {
			row.set(at, block)
		}
		e.write(row.record)
	}
	copied := map[int]bool{}
	return w.eachTripRow(e, func(row tripRow) error {
		switch {
		case row.isHeader:
			write(row, column)
		case row.planned == nil:
			write(row, "")
		default:
			original := row
			original.record = row.clone()
			write(row, w.blockOf[row.planned[0]])
			for _, trip := range row.planned[1:] {
				if !copied[trip] {
					write(w.copyFor(original, trip), w.blockOf[trip])
				}
				copied[trip] = true
			}
		}
		return nil
	})
}

func (w *writeBack) editFrequencies(e *editor) error {
	return w.eachTripRow(e, func(row tripRow) error {
		if row.planned == nil {
			e.write(row.record)
		}
		return nil
	})
}

// editCalls moves times where they stand, and adds the later departures of frequencies.txt at the end.
func (w *writeBack) editCalls(e *editor) error {
	patterns := map[*trip][]tripRow{}
	err := w.eachTripRow(e, func(row tripRow) error {
		if len(row.planned) > 1 {
			t, kept := w.trips[row.planned[0]], row
			if kept.record = row.clone(); !slices.ContainsFunc(patterns[t], func(r tripRow) bool { return slices.Equal(r.Cells, row.Cells) }) {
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
				err = w.writeMoved(e, w.copyFor(row, trip), trip)
			}
		}
	}
	return err
}

var timeColumns = columns{
	table.Key("arrival_time"), table.Key("departure_time"), table.Key("start_pickup_drop_off_window"), table.Key("end_pickup_drop_off_window"),
}

func (w *writeBack) writeMoved(e *editor, row tripRow, trip int) error {
	move := w.move(trip)
	for at, name := range row.columns {
		if move == 0 || row.Cell(at) == "" || !slices.Contains(timeColumns, name) {
			continue
		}
		seconds, err := parseTime("the time", row.Cell(at))
		if err != nil {
			return err
		}
		row.set(at, clock.WithSeconds(max(int(pastMidnight(int32(seconds), w.trips[trip].first().departure))+move, 0)))
	}
	e.write(row.record)
	return nil
}
