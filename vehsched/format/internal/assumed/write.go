package assumed

import (
	"bytes"
	"encoding/csv"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// page is a table with its rows.
type page struct {
	assume.Table
	rows [][]string
}

// pagesOf returns the tables that have rows, and those that a planner may want to fill.
func pagesOf(set *assume.Set, wanted func(assume.Table) bool) []page {
	var pages []page
	grids := set.Cells()
	for i, t := range assume.Tables() {
		if len(grids[i].Rows) > 0 || wanted(t) {
			pages = append(pages, page{t, grids[i].Rows})
		}
	}
	return pages
}

// numberIn returns the value of a cell that holds a number.
func numberIn(column assume.Column, cell string) (number float64, is bool) {
	if column.Kind != assume.Minutes && column.Kind != assume.Number && column.Kind != assume.Count {
		return 0, false
	}
	number, err := strconv.ParseFloat(cell, 64)
	return number, err == nil
}

// CSV writes the tables below each other, all rows equally wide.
func CSV(set *assume.Set, wanted func(assume.Table) bool) ([]byte, error) {
	pages := pagesOf(set, wanted)
	var rows [][]string
	width := 0
	for _, p := range pages {
		width = max(width, len(p.Columns))
		var header []string
		for _, column := range p.Columns {
			header = append(header, column.Heading)
		}
		rows = append(rows, []string{p.Title}, []string{p.About}, header)
		for _, cells := range p.rows {
			for i, cell := range cells {
				if _, isNumber := numberIn(p.Columns[i], cell); !isNumber {
					cells[i] = table.Escape(cell)
				}
			}
			rows = append(rows, cells)
		}
		rows = append(rows, nil)
	}
	for i, cells := range rows {
		rows[i] = append(cells, make([]string, width-len(cells))...)
	}
	var text bytes.Buffer
	err := csv.NewWriter(&text).WriteAll(rows)
	return table.WithMark(text.Bytes()), err
}
