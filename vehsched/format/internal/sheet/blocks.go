package sheet

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// block is a table: a header and the rows below it.
type block struct {
	*grid
	kind    *kind
	header  table.Row
	columns map[field]*column
	rows    []table.Row
}

// row is a row of a block.
type row struct {
	*block
	table.Row
}

func (r row) text(f field) string {
	if c := r.columns[f]; c != nil {
		return r.Cell(c.index)
	}
	return ""
}

func (r row) place() string { return r.grid.place(r.Line) }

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

// fieldsIn returns the fields that a row names, if it may be a header.
func fieldsIn(r table.Row) []field {
	if slices.ContainsFunc(r.Cells, func(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789.,:-") == "" }) &&
		!slices.ContainsFunc(r.Cells, func(cell string) bool { return fieldsByKey[table.Key(cell)] != "" }) {
		return nil // saves the work on nearly all rows of data
	}
	var fields []field
	for i, title := range r.Cells {
		if c := columnOf(title, i); c.field != "" {
			fields = append(fields, c.field)
		}
	}
	return fields
}

// lacks returns the first of a kind's needs that the fields do not meet, and how many they do not.
func (k *kind) lacks(fields []field) (first []field, count int) {
	for _, need := range slices.Backward(k.needs) {
		if !slices.ContainsFunc(need, func(f field) bool { return slices.Contains(fields, f) }) {
			first, count = need, count+1
		}
	}
	return first, count
}

// kindOf returns the kind of table that a row is the header of, or nil.
func kindOf(r table.Row) *kind {
	fields := fieldsIn(r)
	if slices.Contains(fields, xField) != slices.Contains(fields, yField) {
		fields = slices.DeleteFunc(fields, func(f field) bool { return f == xField }) // line X at stop Station
	}
	for _, k := range kinds {
		if _, missing := k.lacks(fields); missing == 0 && (k != stopsKind || !slices.Contains(fields, lineField)) {
			return k
		}
	}
	return nil
}

// split cuts a grid into its tables. It skips titles, and keeps settings that
// stand above the first header or below the lines.
func (g *grid) split(ctx context.Context, in *source.Input) ([]*block, error) {
	top := &block{grid: g, kind: settingsKind, columns: map[field]*column{settingField: {}, valueField: {index: 1}}}
	blocks, current := []*block{top}, top
	for _, r := range g.rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		switch k := kindOf(r); {
		case k != nil && !current.goesOnWith(r):
			current.dropTitle(r)
			current = &block{grid: g, kind: k, header: r}
			blocks = append(blocks, current)
		case strings.HasPrefix(r.Cell(0), "#") && filled(r) == 1 && current.kind != stopsKind:
		case len(current.rows) == maxRows(current.kind):
			return nil, fmt.Errorf("%s: the table of %s has more rows than the limit of %d", g.place(r.Line), current.kind.name, len(current.rows))
		case current == top:
			top.rows = append(top.rows, g.settingsAbove(r, in)...)
		case current.holdsLines() && current.endsAbove(r) && isTimeSetting(r.Cells):
			top.rows = append(top.rows, r)
		default:
			current.rows = append(current.rows, r)
		}
	}
	for _, b := range blocks[1:] {
		if err := b.readHeader(in); err != nil {
			return nil, err
		}
	}
	if len(top.rows) == 0 {
		return blocks[1:], nil
	}
	return blocks, nil
}

func (b *block) holdsLines() bool { return b.kind == linesKind || b.kind == callsKind }

// endsAbove reports whether an empty row lies between the table and r.
func (b *block) endsAbove(r table.Row) bool {
	return len(b.rows) > 0 && r.Line > b.rows[len(b.rows)-1].Line+1
}

// goesOnWith tells a row of data whose names happen to be those of columns from
// a header: it holds a number, and follows the table with no empty row between.
func (b *block) goesOnWith(r table.Row) bool {
	return b.header.Cells != nil && !b.endsAbove(r) && slices.ContainsFunc(r.Cells, isAmount)
}

// maxRows refuses early what the line plan's own limits would refuse in the end.
func maxRows(k *kind) int {
	if k == demandKind {
		return lineplan.MaxFlows
	}
	return lineplan.MaxEvents/2 + lineplan.MaxTrips // a trip has two events for each call but one
}

// dropTitle removes the title of the next table: a lone cell right above its
// header, and apart from the other rows if it could be a stop.
func (b *block) dropTitle(header table.Row) {
	last := len(b.rows) - 1
	if last < 0 || filled(b.rows[last]) > 1 {
		return
	}
	title := b.rows[last]
	if apart := last > 0 && title.Line > b.rows[last-1].Line+1; b.kind != stopsKind || apart && header.Line == title.Line+1 {
		b.rows = b.rows[:last]
	}
}

func names(fields []field) []string {
	texts := make([]string, len(fields))
	for i, f := range fields {
		texts[i] = string(f)
	}
	return texts
}

// noLines explains why no table of lines was found, by the row that is nearest
// to being its header.
func noLines(grids []*grid, blocks []*block) error {
	const wanted = `a line plan needs a header with "line", "stop" and "run" (one row a call) or with "from", "to" and "run" (one row a line)`
	for _, g := range grids {
		for _, r := range g.rows {
			for _, k := range []*kind{linesKind, callsKind} {
				if need, missing := k.lacks(fieldsIn(r)); missing == 1 && !slices.Contains([]*kind{demandKind, circulationsKind}, kindOf(r)) {
					return fmt.Errorf("%s: the header has no column %q: %s", g.place(r.Line), need[0], wanted)
				}
			}
		}
	}
	for _, b := range blocks {
		switch b.kind {
		case demandKind:
			return fmt.Errorf("this holds demand, which goes to --demand, and no lines: %s", wanted)
		case circulationsKind:
			return fmt.Errorf("this holds circulations and no lines: %s", wanted)
		}
	}
	return fmt.Errorf("the format is not known: %s; for a GTFS feed or a LinTim or TimPassLib dataset give its folder, "+
		"and a PESPlib file is for the pesp command", wanted)
}
