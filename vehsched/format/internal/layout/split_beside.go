package layout

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// sideBySide cuts a grid at each empty column that lies between two tables.
func (g *Grid) sideBySide(areTwo func(left, right []table.Row) bool) []*Grid {
	const searched = 50 // rows of a table, and tables
	starts := g.runStarts()
	for n, start := range starts[:min(len(starts)-1, searched)] {
		if n > 0 && g.goesOnAt(start) {
			continue
		}
		for _, gap := range gapsIn(g.Rows[start:starts[n+1]]) {
			end := len(g.Rows)
			if blocked := slices.IndexFunc(g.Rows[start:], func(r table.Row) bool { return r.Cell(gap) != "" }); blocked >= 0 {
				next, _ := slices.BinarySearch(starts, start+blocked+1)
				end = starts[next-1]
			}
			if left, right := cutAt(g.Rows[start:min(end, start+searched)], gap); !areTwo(left, right) {
				continue
			}
			rest := *g
			beside := *g
			rest.HasTableBeside = true
			rest.Rows, beside.Rows = cutAt(g.Rows[start:end], gap)
			rest.Rows = slices.Concat(g.Rows[:start], rest.Rows, g.Rows[end:])
			return append(rest.sideBySide(areTwo), beside.sideBySide(areTwo)...)
		}
	}
	return []*Grid{g}
}

// runStarts returns the index of each row that follows an empty one, and the number of rows.
func (g *Grid) runStarts() (starts []int) {
	for i, r := range g.Rows {
		if i == 0 || r.Line > g.Rows[i-1].Line+1 {
			starts = append(starts, i)
		}
	}
	return append(starts, len(g.Rows))
}

// goesOnAt reports whether a row is more of the table above, by its figures or by a cell that the last rows have too.
func (g *Grid) goesOnAt(index int) bool {
	r := g.Rows[index]
	return isData(r, g.Rows[index-1]) || slices.ContainsFunc(g.Rows[max(index-2, 0):index], func(above table.Row) bool {
		for i, cell := range r.Cells {
			if cell != "" && cell == above.Cell(i) {
				return true
			}
		}
		return false
	})
}

// gapsIn returns the empty columns that have cells on both sides.
func gapsIn(rows []table.Row) (gaps []int) {
	var used []bool
	for _, r := range rows {
		used = append(used, make([]bool, max(len(r.Cells)-len(used), 0))...)
		for i, cell := range r.Cells {
			used[i] = used[i] || cell != ""
		}
	}
	for i := 1; i < len(used); i++ {
		if used[i-1] && !used[i] {
			gaps = append(gaps, i)
		}
	}
	return gaps
}

// cutAt leaves every cell in its column.
func cutAt(rows []table.Row, gap int) (left, right []table.Row) {
	var before, after Grid
	for _, r := range rows {
		edge := min(gap, len(r.Cells))
		before.keep(table.Row{Line: r.Line, Cells: r.Cells[:edge]})
		after.keep(table.Row{Line: r.Line, Cells: append(make([]string, edge), r.Cells[edge:]...)})
	}
	return before.Rows, after.Rows
}

// haveOwnHeaders holds where one side has a known header, which the other side does not go on with.
func haveOwnHeaders(left, right []table.Row) bool {
	startsTable := func(r table.Row) bool {
		t := field.TitlesOf(r)
		return kindOf(t) != nil || t.Has(field.Line, field.Name) && t.Has(field.StopList)
	}
	if slices.ContainsFunc(left, startsTable) && slices.ContainsFunc(right, startsTable) {
		return true
	}
	standsApart := func(own, other []table.Row) bool {
		at := slices.IndexFunc(own, startsTable)
		if at < 0 || !slices.ContainsFunc(other, func(r table.Row) bool { return Filled(r) > 1 }) {
			return false
		}
		known := field.TitlesOf(own[at])
		beside := slices.IndexFunc(other, func(r table.Row) bool { return r.Line == own[at].Line })
		return beside < 0 || kindOf(known) != nil && !slices.ContainsFunc(field.TitlesOf(other[beside]), func(c *field.Column) bool {
			return c.Role != field.Name && slices.Contains(kindOf(known).fields(), c.Role) && !known.Has(c.Role) && (c.Named || !c.Likely || !differInRows(own, other))
		})
	}
	return standsApart(left, right) || standsApart(right, left)
}

// differInRows holds where both sides are tables, and one starts or ends in another row.
func differInRows(left, right []table.Row) bool {
	lines := func(rows []table.Row) (numbers []int) {
		for _, r := range rows {
			if Filled(r) > 1 {
				numbers = append(numbers, r.Line)
			}
		}
		return numbers
	}
	a := lines(left)
	b := lines(right)
	return len(a) > 1 && len(b) > 1 && !slices.Equal(a, b)
}
