package assume

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
)

// Grid is the rows of a table as text, with a cell for each of its [Table.Columns].
type Grid struct {
	Table string     `json:"table"`
	Rows  [][]string `json:"rows"`
	// Numbers are what errors call the rows. If nil, they count from 1.
	Numbers []int `json:"numbers,omitempty"`
}

// Cells returns a grid for each of [Tables], also for those without a row.
func (s *Set) Cells() []Grid {
	grids := make([]Grid, len(tables))
	for i, table := range tables {
		grids[i] = Grid{Table: table.Name, Rows: s.cellsOf(table)}
	}
	return grids
}

func (s *Set) cellsOf(table *Table) [][]string {
	rows := [][]string{}
	for i, row := range s.rows(table) {
		if table == newLinesTable {
			rows = append(rows, cellsOfNewLine(s.NewLines[i])...)
		} else {
			rows = append(rows, row.cells(table.Columns))
		}
	}
	return rows
}

func (r record) cells(columns []Column) []string {
	cells := make([]string, len(columns))
	for i, column := range columns {
		cells[i] = r.cell(column)
	}
	return cells
}

func isCallColumn(column Column) bool {
	return slices.ContainsFunc(callColumns, func(c Column) bool { return c.Name == column.Name })
}

// cellsOfNewLine gives the line's own fields, but for its ID, in its first row only.
func cellsOfNewLine(line NewLine) [][]string {
	var rows [][]string
	for i, call := range slices.Concat(line.Forward, line.Backward) {
		cells := make([]string, len(newLinesTable.Columns))
		for c, column := range newLinesTable.Columns {
			switch {
			case isCallColumn(column):
				cells[c] = recordOf(&call).cell(column)
			case column.Name == directionColumn.Name:
				if i >= len(line.Forward) {
					cells[c] = "backward"
				}
			case column.Key || i == 0:
				cells[c] = recordOf(&line).cell(column)
			}
		}
		rows = append(rows, cells)
	}
	return rows
}

// FromCells reads rows of text, and checks them as [Set.Validate] does. Blank rows are
// skipped, and short ones end in blank cells. File is what errors call the source.
// The error is an [Errors], and comes with the set as far as it could be read.
// It includes any faults that the caller has found in making the grids.
func FromCells(file string, grids []Grid, faults ...RowError) (*Set, error) {
	r := &reader{set: &Set{}, file: file}
	for _, fault := range faults {
		r.fail(fault)
	}
	for _, grid := range grids {
		if table := r.table(grid.Table); table != nil {
			r.grid(table, grid)
		}
	}
	return r.finish()
}

// reader fills a set, and collects all that is wrong on the way.
type reader struct {
	set    *Set
	file   string
	faults Errors
}

func (r *reader) fail(fault RowError) {
	fault.File = r.file
	r.faults = append(r.faults, fault)
}

func (r *reader) table(name string) *Table {
	table := tableNamed(name)
	if table == nil {
		r.fail(unknownAmong(RowError{Cause: fmt.Sprintf("unknown table %.60q", name)}, name, tableNames()))
	}
	return table
}

// unknownAmong offers the nearest of a few known words, or else all of them.
func unknownAmong(fault RowError, word string, known []string) RowError {
	fault.Nearest = suggest.Nearest(word, known)
	if fault.Nearest == "" {
		fault.Cause += "; there are " + strings.Join(known, ", ")
	}
	return fault
}

func (r *reader) place(table *Table, row int) place {
	return place{table, Origin{Source: FromFile, file: r.file, row: row}}
}

// finish leaves out what validation says of a row whose cells could not all be read, as it would repeat that.
func (r *reader) finish() (*Set, error) {
	type row struct {
		table  string
		number int
	}
	unread := map[row]bool{}
	for _, fault := range r.faults {
		unread[row{fault.Table, fault.Row}] = true
	}
	for _, fault := range r.set.faults() {
		if fault.Column != "" || !unread[row{fault.Table, fault.Row}] {
			r.faults = append(r.faults, fault)
		}
	}
	r.set.unread = r.faults
	return r.set, r.faults.orNil()
}

func (r *reader) grid(table *Table, grid Grid) {
	for i, given := range grid.Rows {
		at := r.place(table, i+1)
		if i < len(grid.Numbers) {
			at.row = grid.Numbers[i]
		}
		cells := make([]string, len(table.Columns))
		blank := true
		for c, column := range table.Columns {
			if c < len(given) && column.Kind != Remark {
				cells[c] = strings.TrimSpace(given[c])
				blank = blank && cells[c] == ""
			}
		}
		switch {
		case blank:
		case table == newLinesTable:
			r.call(at, cells)
		default:
			row := r.set.add(table)
			*row.origin() = at.Origin
			for c, column := range table.Columns {
				r.cell(at, row, column, cells[c])
			}
		}
	}
}

func (r *reader) cell(at place, row record, column Column, text string) {
	if err := row.setCell(column, text); err != nil {
		r.fail(at.says(column.Name, "%v", err))
	}
}

// call reads a row of new_lines. One without a line continues the line above it.
func (r *reader) call(at place, cells []string) {
	lines := r.set.NewLines
	index := slices.IndexFunc(lines, func(line NewLine) bool { return line.ID == cells[0] })
	if cells[0] == "" {
		index = len(lines) - 1
	}
	if index < 0 {
		index = len(lines)
		r.set.NewLines = append(lines, NewLine{Origin: at.Origin})
	}
	line := &r.set.NewLines[index]
	call := Call{row: at.row}
	direction := ""
	for c, column := range newLinesTable.Columns {
		switch {
		case isCallColumn(column):
			r.cell(at, recordOf(&call), column, cells[c])
		case column.Name == directionColumn.Name:
			direction = strings.ToLower(cells[c])
		default:
			before := recordOf(line).cell(column)
			r.cell(at, recordOf(line), column, cells[c])
			if before != "" && before != recordOf(line).cell(column) {
				r.fail(at.says(column.Name, "an earlier row of line %q says %s", line.ID, before))
			}
		}
	}
	switch cmp.Or(direction, "forward") {
	case "forward":
		line.Forward = append(line.Forward, call)
	case "backward":
		line.Backward = append(line.Backward, call)
	default:
		r.fail(unknownAmong(at.says(directionColumn.Name, "unknown direction %.60q", direction), direction, directionColumn.Choices))
	}
}
