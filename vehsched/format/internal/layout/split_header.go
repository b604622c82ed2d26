package layout

import (
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// headerAt joins a header of two rows, whose second has units or words such as out
// and back below the titles. It returns the first row alone if they are no such header.
func headerAt(rows []table.Row) (header table.Row, height int) {
	upper := rows[0]
	if len(rows) < 2 || rows[1].Line != upper.Line+1 || slices.ContainsFunc(upper.Cells, table.IsFigures) || slices.ContainsFunc(rows[1].Cells, table.IsFigures) {
		return upper, 1
	}
	lower, group, qualified := rows[1], "", false
	header = table.Row{Line: upper.Line, Cells: make([]string, max(len(upper.Cells), len(lower.Cells)))}
	for i := range header.Cells {
		above, below := upper.Cell(i), lower.Cell(i)
		if above != "" {
			group = above
		}
		if header.Cells[i] = above; below == "" || below == above {
			continue
		}
		if len(new(field.Qualifiers).TakeFrom(field.WordPattern().FindAllString(table.PlainLetters(below), -1))) > 0 || !slices.Contains(field.Amounts, field.ColumnOf(group, i).Role) && above == "" {
			return upper, 1
		}
		header.Cells[i] = group + " (" + strings.Trim(below, "()[]") + ")"
		qualified = qualified || slices.Contains(field.Amounts, field.ColumnOf(group, i).Role)
	}
	if !qualified {
		return upper, 1
	}
	return header, 2
}
