package layout

import (
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// UntitledDemand reads a grid with no known header as rows of origin, destination
// and passengers, or as a matrix.
func (g *Grid) UntitledDemand() []*Block {
	rows := slices.DeleteFunc(slices.Clone(g.Rows), func(r table.Row) bool {
		return Filled(r) < 2 || strings.HasPrefix(r.Cell(0), "#") || Filled(r) == 2 && slices.Contains(SettingFields, field.BySureName()[table.Key(r.Cell(0))])
	})
	if len(rows) == 0 {
		return nil
	}
	const width = 3
	if _, err := table.ParseDecimal(rows[0].Cell(0)); len(rows[0].Cells) != width || rows[0].Cell(0) == "" || err != nil && !table.IsAmount(rows[0].Cell(2)) {
		rows = unrollMatrix(rows)
	}
	b := &Block{Grid: g, Kind: DemandKind, Columns: map[field.Role]*field.Column{}}
	for _, r := range rows {
		b.Add(r)
	}
	for i, f := range []field.Role{field.From, field.To, field.Passengers} {
		b.Columns[f] = &field.Column{Role: f, Title: string(f), Index: i}
	}
	b.Columns[field.Passengers].Style.Mark = b.markOf(2)
	return []*Block{b}
}

// unrollMatrix takes origins down the side and destinations along the top.
func unrollMatrix(matrix []table.Row) (rows []table.Row) {
	isTotal := func(name string) bool { return totalName().MatchString(table.PlainLetters(name)) }
	for _, r := range matrix[1:] {
		for i, amount := range r.Cells[1:] {
			if origin, destination := r.Cell(0), matrix[0].Cell(i+1); amount != "0" && !table.Blank(amount) && !isTotal(origin) && !isTotal(destination) {
				rows = append(rows, table.Row{Line: r.Line, Cells: []string{origin, destination, amount}})
			}
		}
	}
	return rows
}
