package sheet

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// sideBySide cuts a grid at each empty column that has a header on both sides.
func (g *grid) sideBySide() []*grid {
	const searched = 50 // rows
	var used []bool
	for _, r := range g.rows {
		used = append(used, make([]bool, max(len(r.Cells)-len(used), 0))...)
		for i, cell := range r.Cells {
			used[i] = used[i] || cell != ""
		}
	}
	startsTable := func(r table.Row) bool {
		t := titlesOf(r)
		return t.kind() != nil || t.has(lineField, nameField) && t.has(stopListField)
	}
	for gap := 1; gap < len(used); gap++ {
		if used[gap] || !used[gap-1] {
			continue
		}
		top := &grid{rows: g.rows[:min(len(g.rows), searched)]}
		if left, right := top.cutAt(gap); slices.ContainsFunc(left.rows, startsTable) && slices.ContainsFunc(right.rows, startsTable) {
			left, right = g.cutAt(gap)
			return append([]*grid{left}, right.sideBySide()...)
		}
	}
	return []*grid{g}
}

// cutAt leaves every cell in its column.
func (g *grid) cutAt(gap int) (left, right *grid) {
	left, right = new(*g), new(*g)
	left.rows, right.rows = nil, nil
	for _, r := range g.rows {
		edge := min(gap, len(r.Cells))
		left.keep(table.Row{Line: r.Line, Cells: r.Cells[:edge]})
		right.keep(table.Row{Line: r.Line, Cells: append(make([]string, edge), r.Cells[edge:]...)})
	}
	return left, right
}
