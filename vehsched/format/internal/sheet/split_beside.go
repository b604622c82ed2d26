package sheet

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// sideBySide cuts a grid at each empty column that lies between two tables.
func (g *grid) sideBySide(areTwo func(left, right []table.Row) bool) []*grid {
	const searched = 50 // rows of a table, and tables
	starts := g.runStarts()
	for n, start := range starts[:min(len(starts)-1, searched)] {
		if n > 0 && g.goesOnAt(start) {
			continue
		}
		for _, gap := range gapsIn(g.rows[start:starts[n+1]]) {
			end := len(g.rows)
			if blocked := slices.IndexFunc(g.rows[start:], func(r table.Row) bool { return r.Cell(gap) != "" }); blocked >= 0 {
				next, _ := slices.BinarySearch(starts, start+blocked+1)
				end = starts[next-1]
			}
			if left, right := cutAt(g.rows[start:min(end, start+searched)], gap); !areTwo(left, right) {
				continue
			}
			rest := *g
			beside := *g
			rest.hasTableBeside = true
			rest.rows, beside.rows = cutAt(g.rows[start:end], gap)
			rest.rows = slices.Concat(g.rows[:start], rest.rows, g.rows[end:])
			return append(rest.sideBySide(areTwo), beside.sideBySide(areTwo)...)
		}
	}
	return []*grid{g}
}

// runStarts returns the index of each row that follows an empty one, and the number of rows.
func (g *grid) runStarts() (starts []int) {
	for i, r := range g.rows {
		if i == 0 || r.Line > g.rows[i-1].Line+1 {
			starts = append(starts, i)
		}
	}
	return append(starts, len(g.rows))
}

// goesOnAt reports whether a row is more of the table above, by its figures or by a cell that the last rows have too.
func (g *grid) goesOnAt(index int) bool {
	r := g.rows[index]
	return isData(r, g.rows[index-1]) || slices.ContainsFunc(g.rows[max(index-2, 0):index], func(above table.Row) bool {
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
	var before, after grid
	for _, r := range rows {
		edge := min(gap, len(r.Cells))
		before.keep(table.Row{Line: r.Line, Cells: r.Cells[:edge]})
		after.keep(table.Row{Line: r.Line, Cells: append(make([]string, edge), r.Cells[edge:]...)})
	}
	return before.rows, after.rows
}

// haveOwnHeaders holds where one side has a known header, which the other side does not go on with.
func haveOwnHeaders(left, right []table.Row) bool {
	startsTable := func(r table.Row) bool {
		t := titlesOf(r)
		return t.kind() != nil || t.has(lineField, nameField) && t.has(stopListField)
	}
	if slices.ContainsFunc(left, startsTable) && slices.ContainsFunc(right, startsTable) {
		return true
	}
	standsApart := func(own, other []table.Row) bool {
		at := slices.IndexFunc(own, startsTable)
		if at < 0 || !slices.ContainsFunc(other, func(r table.Row) bool { return filled(r) > 1 }) {
			return false
		}
		known := titlesOf(own[at])
		beside := slices.IndexFunc(other, func(r table.Row) bool { return r.Line == own[at].Line })
		return beside < 0 || known.kind() != nil && !slices.ContainsFunc(titlesOf(other[beside]), func(c *column) bool {
			return c.field != nameField && slices.Contains(known.kind().fields(), c.field) && !known.has(c.field) && (c.named || !c.likely || !differInRows(own, other))
		})
	}
	return standsApart(left, right) || standsApart(right, left)
}

// differInRows holds where both sides are tables, and one starts or ends in another row.
func differInRows(left, right []table.Row) bool {
	lines := func(rows []table.Row) (numbers []int) {
		for _, r := range rows {
			if filled(r) > 1 {
				numbers = append(numbers, r.Line)
			}
		}
		return numbers
	}
	a := lines(left)
	b := lines(right)
	return len(a) > 1 && len(b) > 1 && !slices.Equal(a, b)
}
