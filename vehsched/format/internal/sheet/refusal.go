package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/columns"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// rectangle is a table as the eye finds it, whatever its titles say.
type rectangle struct {
	*grid
	header table.Row // without cells if there is none
	body   []table.Row
}

// refuse returns an error that lists the file's columns and proposes their roles.
func (f *file) refuse(format string, args ...any) error {
	found := f.rectangles()
	if found == nil {
		return notice.Errorf(format, args...)
	}
	return columns.Refuse(notice.Errorf(format, args...), describe(found))
}

// rectangles returns the tables of the worksheets, or of the chosen ones and of other files.
func (f *file) rectangles() (found []rectangle) {
	const most = 100
	choice := slices.ContainsFunc(f.grids, func(g *grid) bool { return g.chosen })
	for _, g := range f.grids {
		for _, r := range g.rectangles() {
			if len(found) < most && (!choice || g.chosen || !columns.ListsTrips(r.describe())) {
				found = append(found, r)
			}
		}
	}
	return found
}

func (g *grid) rectangles() (found []rectangle) {
	for _, part := range g.sideBySide(lookApart) {
		rows := slices.DeleteFunc(slices.Clone(part.rows), func(r table.Row) bool { return filled(r) < 2 })
		for i, r := range rows {
			leads := i == 0 || r.Line > rows[i-1].Line+1
			switch last := len(found) - 1; {
			case leads && i+1 < len(rows) && !isData(r, rows[i+1]) && (i == 0 || !isData(r, rows[i-1])):
				found = append(found, rectangle{grid: g, header: r})
			case i == 0:
				found = append(found, rectangle{grid: g, body: []table.Row{r}})
			case !slices.Equal(r.Cells, found[last].header.Cells):
				found[last].body = append(found[last].body, r)
			}
		}
	}
	return slices.DeleteFunc(found, func(r rectangle) bool { return r.body == nil })
}

// lookApart holds for two tables side by side, and not for a list of trips with an empty column in it.
func lookApart(left, right []table.Row) bool {
	if differInRows(left, right) {
		return true
	}
	isWide := func(r table.Row) bool { return filled(r) > 2 }
	lacksTime := func(rows []table.Row) bool { return !slices.ContainsFunc(rows[len(rows)-1].Cells, isClock) }
	listsTrips := func(rows []table.Row) bool {
		return columns.ListsTrips(rectangle{grid: &grid{}, body: rows[1:]}.describe())
	}
	return len(left) > 1 && len(right) > 1 && slices.ContainsFunc(left, isWide) && slices.ContainsFunc(right, isWide) &&
		(lacksTime(left) || lacksTime(right) || listsTrips(left) || listsTrips(right))
}

// isData tells a row of data from a header: it has figures, and no words where its neighbour has times or numbers.
func isData(r, neighbour table.Row) bool {
	figures := false
	for i, cell := range r.Cells {
		other := neighbour.Cell(i)
		if cell != "" && !isSkipped(cell) && (isClock(other) && !isClock(cell) || isAmount(other) && !hasDigit(cell)) {
			return false
		}
		figures = figures || isClock(cell) || isFigures(cell) && isFigures(other)
	}
	return figures
}

func describe(found []rectangle) (tables []columns.Table) {
	for _, r := range found {
		tables = append(tables, r.describe())
	}
	return tables
}

func (r rectangle) describe() columns.Table {
	width := len(r.header.Cells)
	for _, at := range r.body {
		width = max(width, len(at.Cells))
	}
	t := columns.Table{Place: r.place(cmp.Or(r.header.Line, r.body[0].Line)), Columns: make([]columns.Column, width)}
	for i, title := range plainTitles(r.header) {
		t.Columns[i].Title = title
	}
	for _, c := range titlesOf(r.header) {
		if slices.Contains(columns.RoleNames(), roleOf(c.field)) || c.named {
			t.Columns[c.index].Role = roleOf(c.field)
		}
		if c.named && strings.Contains(r.header.Cell(c.index)[len(c.title):], ":") {
			t.Columns[c.index].Role += ":" + namedTitle().FindStringSubmatch(r.header.Cell(c.index))[3]
		}
	}
	for _, at := range r.body {
		t.Rows = append(t.Rows, append(slices.Clone(at.Cells), make([]string, width-len(at.Cells))...))
	}
	return t
}

// rectangle returns the rows of a table with a header.
func (b *block) rectangle() rectangle {
	r := rectangle{grid: b.grid, header: b.header}
	for _, at := range b.rows {
		r.body = append(r.body, at.Row)
	}
	return r
}

// listsUnknownTrips reports whether the cells of loose rows look like trips.
func (b *block) listsUnknownTrips() bool {
	loose := *b.grid
	loose.rows = b.rectangle().body
	return slices.ContainsFunc(describe(loose.rectangles()), columns.ListsTrips)
}

// noLines explains why no table of lines was found.
func (f *file) noLines() error {
	const wanted = `a table needs "from", "to" and "departure" (one row a trip), "from", "to" and "run" (one row a line), or "line", "stop" and "run" (one row a call)`
	switch {
	case f.has(demandKind):
		return notice.Errorf("this holds demand, which goes to %s, and no lines: %s", notice.Set("demand"), wanted)
	case f.has(circulationsKind):
		return fmt.Errorf("this holds circulations and no lines: %s", wanted)
	case f.rectangles() == nil:
		return fmt.Errorf("the format is not known: %s; for a GTFS feed or a LinTim or TimPassLib dataset give its folder, "+
			"and a PESPlib file is for the pesp command", wanted)
	}
	return f.refuse(`the columns are not recognised: %s; a printed timetable needs "stop" above its stops`, wanted)
}
