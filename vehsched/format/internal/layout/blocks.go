package layout

import (
	"fmt"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// MostNamed is how many items a message lists.
const MostNamed = 5

// Block is a table: a header and the rows below it.
type Block struct {
	*Grid
	Kind    *Kind
	title   string // a lone cell above the header
	Header  table.Row
	Columns map[field.Role]*field.Column
	Rows    []Row
	laidOut bool // a layout made it, and the others leave it alone
}

// Row is a row of a block.
type Row struct {
	*Block
	table.Row
	// moved holds the cells that a layout took from elsewhere, in place of the row's own.
	moved map[field.Role]Spot
}

// Spot is a cell, and where the user finds it. One that was made up has only a text.
type Spot struct {
	Text   string
	Grid   *Grid
	Line   int
	Column *field.Column
}

// Add appends a row.
func (b *Block) Add(r table.Row) { b.Rows = append(b.Rows, Row{Block: b, Row: r}) }

// Has reports whether the table has a column for one of the roles.
func (b *Block) Has(fields ...field.Role) bool {
	return slices.ContainsFunc(fields, func(f field.Role) bool { return b.Columns[f] != nil })
}

// derive returns a table in the same place, of another kind, with rows that a layout made from this one's.
func (b *Block) derive(k *Kind, rows []Row) *Block {
	derived := &Block{Grid: b.Grid, Kind: k, title: b.title, Header: b.Header, Columns: b.Columns, Rows: rows}
	for i := range rows {
		rows[i].Block = derived
	}
	return derived
}

// Spot returns the cell with a role, which is empty if there is none.
func (r Row) Spot(f field.Role) Spot {
	if s, moved := r.moved[f]; moved {
		return s
	}
	if c := r.Columns[f]; c != nil {
		return Spot{c.Spelling.WithColon(r.Cell(c.Index)), r.Grid, r.Line, c}
	}
	return Spot{}
}

// Text returns the text of the cell with a role.
func (r Row) Text(f field.Role) string { return r.Spot(f).Text }

// With returns the row with some cells replaced.
func (r Row) With(cells map[field.Role]Spot) Row {
	moved := make(map[field.Role]Spot, len(r.moved)+len(cells))
	maps.Copy(moved, r.moved)
	maps.Copy(moved, cells)
	r.moved = moved
	return r
}

// Place names the row for a message.
func (r Row) Place() string { return r.Grid.Place(r.Line) }

// Errorf names the cell of a field, or else the row.
func (r Row) Errorf(f field.Role, format string, args ...any) error {
	place := r.Place()
	if s := r.Spot(f); s.Column != nil && r.Kind == SettingsKind {
		place += fmt.Sprintf(", setting %q", s.Column.Title)
	} else if s.Column != nil {
		place = s.place()
	}
	return notice.Errorf("%s: %w", place, notice.Errorf(format, args...))
}

func (s Spot) place() string {
	if s.Column.Title == "" {
		return fmt.Sprintf("%s, column %d", s.Grid.Place(s.Line), s.Column.Index+1)
	}
	return fmt.Sprintf("%s, column %q", s.Grid.Place(s.Line), s.Column.Title)
}

// Filled counts the cells that are not empty.
func Filled(r table.Row) int {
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
func runsOf(rows []Row, fields ...field.Role) (runs [][]Row) {
	current := map[field.Role]Spot{}
	for _, at := range rows {
		starts := len(runs) == 0
		for _, f := range fields {
			if s := at.Spot(f); starts || s.Text != "" && s.Text != current[f].Text {
				current[f], starts = s, true
			}
		}
		if starts {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], at.With(current))
	}
	return runs
}

// Quoted lists some texts for a message.
func Quoted(texts []string) string {
	const most = 12
	return words.List(words.Quoted(texts), most)
}
