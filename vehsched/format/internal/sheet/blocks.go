package sheet

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// mostNamed is how many items a message lists.
const mostNamed = 5

// block is a table: a header and the rows below it.
type block struct {
	*grid
	kind    *kind
	title   string // a lone cell above the header
	header  table.Row
	columns map[field]*column
	rows    []row
	laidOut bool // a layout made it, and the others leave it alone
}

// row is a row of a block.
type row struct {
	*block
	table.Row
	// moved holds the cells that a layout took from elsewhere, in place of the row's own.
	moved map[field]spot
}

// spot is a cell, and where the user finds it. One that was made up has only a text.
type spot struct {
	text   string
	grid   *grid
	line   int
	column *column
}

func (b *block) add(r table.Row) { b.rows = append(b.rows, row{block: b, Row: r}) }

func (b *block) has(fields ...field) bool {
	return slices.ContainsFunc(fields, func(f field) bool { return b.columns[f] != nil })
}

// derive returns a table in the same place, of another kind, with rows that a layout made from this one's.
func (b *block) derive(k *kind, rows []row) *block {
	derived := &block{grid: b.grid, kind: k, title: b.title, header: b.header, columns: b.columns, rows: rows}
	for i := range rows {
		rows[i].block = derived
	}
	return derived
}

func (r row) spot(f field) spot {
	if s, moved := r.moved[f]; moved {
		return s
	}
	if c := r.columns[f]; c != nil {
		return spot{c.spelling.WithColon(r.Cell(c.index)), r.grid, r.Line, c}
	}
	return spot{}
}

func (r row) text(f field) string { return r.spot(f).text }

// with returns the row with some cells replaced.
func (r row) with(cells map[field]spot) row {
	moved := make(map[field]spot, len(r.moved)+len(cells))
	maps.Copy(moved, r.moved)
	maps.Copy(moved, cells)
	r.moved = moved
	return r
}

func (r row) place() string { return r.grid.place(r.Line) }

// errorf names the cell of a field, or else the row.
func (r row) errorf(f field, format string, args ...any) error {
	place := r.place()
	if s := r.spot(f); s.column != nil && r.kind == settingsKind {
		place += fmt.Sprintf(", setting %q", s.column.title)
	} else if s.column != nil {
		place = s.place()
	}
	return notice.Errorf("%s: %w", place, notice.Errorf(format, args...))
}

func (s spot) place() string {
	if s.column.title == "" {
		return fmt.Sprintf("%s, column %d", s.grid.place(s.line), s.column.index+1)
	}
	return fmt.Sprintf("%s, column %q", s.grid.place(s.line), s.column.title)
}

// filled counts the cells that are not empty.
func filled(r table.Row) int {
	count := 0
	for _, cell := range r.Cells {
		if cell != "" {
			count++
		}
	}
	return count
}

func firstFilled(r table.Row) string {
	return r.Cell(slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" }))
}

// runsOf cuts rows where one of the fields changes, and fills their empty cells from above.
// The fields are in falling rank: a new line starts with no direction.
func runsOf(rows []row, fields ...field) (runs [][]row) {
	current := map[field]spot{}
	for _, at := range rows {
		starts := len(runs) == 0
		for _, f := range fields {
			if s := at.spot(f); starts || s.text != "" && s.text != current[f].text {
				current[f], starts = s, true
			}
		}
		if starts {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], at.with(current))
	}
	return runs
}

func quoted(texts []string) string {
	const most = 12
	list := make([]string, len(texts))
	for i, text := range texts {
		list[i] = strconv.Quote(text)
	}
	return words.List(list, most)
}
