package gtfs

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// fileEdit changes the rows of one file.
type fileEdit struct {
	layout layout
	apply  func(*editor) error
	whole  []byte // the file to write if the feed has none, or nil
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

// eachTripRow writes any title above the header, which is the first row that has the
// column, and hands over all other rows with the trips that they name there.
func (w *writeBack) eachTripRow(e *editor, column string, visit func(tripRow) error) error {
	var names columns
	idColumn := -1
	return e.each(func(r *record) error {
		if r.Line%rowsBetweenChecks == 0 && w.ctx.Err() != nil {
			return w.ctx.Err()
		}
		if idColumn >= 0 {
			id := r.Cell(idColumn)
			planned := w.plannedOf(id)
			return visit(tripRow{r, names, planned == nil && id == column, planned})
		}
		names = names[:0]
		for _, cell := range r.Cells {
			names = append(names, table.Key(cell))
		}
		idColumn = names.index(column)
		if idColumn < 0 {
			e.write(r)
			return nil
		}
		return visit(tripRow{record: r, columns: names, isHeader: true})
	})
}

// plannedOf returns the planned trips that come of a trip of the feed. The first keeps its ID.
func (w *writeBack) plannedOf(id string) []int { return w.byRow[w.feed.tripIndex[id]] }

func (r tripRow) cell(column string) string { return r.Cell(r.columns.index(column)) }

// suffix returns what the ID of a planned trip adds to that in the feed.
func (w *writeBack) suffix(trip int) string {
	return strings.TrimPrefix(w.planned[trip].ID, w.trips[trip].id)
}

// copyFor returns a copy of a row in which some columns name one of its planned trips. Empty cells stay so.
func (w *writeBack) copyFor(row tripRow, trip int, columns ...string) tripRow {
	row.record = row.clone()
	for _, column := range columns {
		if row.cell(column) != "" {
			row.extend(row.columns.index(column), w.suffix(trip))
		}
	}
	return row
}

const blockColumn = "block_id"

func (w *writeBack) editTrips(e *editor) error {
	spellings, err := w.blockSpellings()
	if err != nil {
		return err
	}
	write := func(row tripRow, block string) {
		switch at := row.columns.index(blockColumn); {
		case at < 0:
			row.insert(len(row.columns), block)
		case row.planned == nil || row.Cell(at) == block:
		case isPlain(block):
			row.set(at, block)
		default:
			row.setBytes(at, spellings[block])
		}
		e.write(row.record)
	}
	copied := map[int]bool{}
	return w.eachTripRow(e, "trip_id", func(row tripRow) error {
		switch {
		case row.isHeader:
			write(row, blockColumn)
		case row.planned == nil:
			write(row, "")
		}
		for i, trip := range row.planned {
			if i > 0 && copied[trip] {
				continue // the row is there twice
			}
			copied[trip] = true
			own := w.copyFor(row, trip, "trip_id")
			if w.serviceOf[trip] != "" {
				own.set(own.columns.index("service_id"), w.serviceOf[trip])
			}
			write(own, w.blockOf[trip])
		}
		return nil
	})
}

// blockSpellings returns how trips.txt writes the planned IDs that are not plain, in its code page and with its quotes.
func (w *writeBack) blockSpellings() (map[string][]byte, error) {
	spellings := map[string][]byte{}
	for _, block := range w.blockOf {
		if !isPlain(block) {
			spellings[block] = nil
		}
	}
	if len(spellings) == 0 {
		return nil, nil
	}
	name, _ := w.feed.place.Find(tripLayout.file)
	err := w.editFile(name, io.Discard, fileEdit{layout: tripLayout, apply: func(e *editor) error {
		return w.eachTripRow(e, blockColumn, func(row tripRow) error {
			if _, wanted := spellings[row.cell(blockColumn)]; wanted {
				spellings[row.cell(blockColumn)] = row.bytesOf(row.columns.index(blockColumn))
			}
			return nil
		})
	}})
	for block, written := range spellings {
		if written == nil && err == nil {
			err = fmt.Errorf("the new block_id %q may have only ASCII letters, and none that needs quotes", block)
		}
	}
	return spellings, err
}

func (w *writeBack) editFrequencies(e *editor) error {
	return w.eachTripRow(e, "trip_id", func(row tripRow) error {
		if row.planned == nil {
			e.write(row.record)
		}
		return nil
	})
}
