package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/columns"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// rectangle is a table as the eye finds it, whatever its titles say.
type rectangle struct {
	*Grid
	header table.Row // without cells if there is none
	body   []table.Row
}

// refuse returns an error that lists the file's columns and proposes their roles.
func (f *File) refuse(format string, args ...any) error {
	found := f.rectangles()
	if found == nil {
		return notice.Errorf(format, args...)
	}
	return columns.Refuse(notice.Errorf(format, args...), describe(found))
}

// rectangles returns the tables of the worksheets, or of the chosen ones and of other files.
func (f *File) rectangles() (found []rectangle) {
	const most = 100
	choice := slices.ContainsFunc(f.Grids, func(g *Grid) bool { return g.Chosen })
	for _, g := range f.Grids {
		for _, r := range g.rectangles() {
			if len(found) < most && (!choice || g.Chosen || !columns.ListsTrips(r.describe())) {
				found = append(found, r)
			}
		}
	}
	return found
}

func (g *Grid) rectangles() (found []rectangle) {
	for _, part := range g.sideBySide(lookApart) {
		rows := slices.DeleteFunc(slices.Clone(part.Rows), func(r table.Row) bool { return Filled(r) < 2 })
		for i, r := range rows {
			leads := i == 0 || r.Line > rows[i-1].Line+1
			switch last := len(found) - 1; {
			case leads && i+1 < len(rows) && !isData(r, rows[i+1]) && (i == 0 || !isData(r, rows[i-1])):
				found = append(found, rectangle{Grid: g, header: r})
			case i == 0:
				found = append(found, rectangle{Grid: g, body: []table.Row{r}})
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
	isWide := func(r table.Row) bool { return Filled(r) > 2 }
	lacksTime := func(rows []table.Row) bool { return !slices.ContainsFunc(rows[len(rows)-1].Cells, isClock) }
	listsTrips := func(rows []table.Row) bool {
		return columns.ListsTrips(rectangle{Grid: &Grid{}, body: rows[1:]}.describe())
	}
	return len(left) > 1 && len(right) > 1 && slices.ContainsFunc(left, isWide) && slices.ContainsFunc(right, isWide) &&
		(lacksTime(left) || lacksTime(right) || listsTrips(left) || listsTrips(right))
}

// isData tells a row of data from a header: it has figures, and no words where its neighbour has times or numbers.
func isData(r, neighbour table.Row) bool {
	figures := false
	for i, cell := range r.Cells {
		other := neighbour.Cell(i)
		if cell != "" && !isSkipped(cell) && (isClock(other) && !isClock(cell) || table.IsAmount(other) && !table.HasDigit(cell)) {
			return false
		}
		figures = figures || isClock(cell) || table.IsFigures(cell) && table.IsFigures(other)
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
	t := columns.Table{Place: r.Place(cmp.Or(r.header.Line, r.body[0].Line)), Columns: make([]columns.Column, width)}
	for i, title := range plainTitles(r.header) {
		t.Columns[i].Title = title
	}
	for _, c := range field.TitlesOf(r.header) {
		if slices.Contains(columns.RoleNames(), roleOf(c.Role)) || c.Named {
			t.Columns[c.Index].Role = roleOf(c.Role)
		}
		if c.Named && strings.Contains(r.header.Cell(c.Index)[len(c.Title):], ":") {
			t.Columns[c.Index].Role += ":" + field.NamedTitle().FindStringSubmatch(r.header.Cell(c.Index))[3]
		}
	}
	for _, at := range r.body {
		t.Rows = append(t.Rows, append(slices.Clone(at.Cells), make([]string, width-len(at.Cells))...))
	}
	return t
}

// rectangle returns the rows of a table with a header.
func (b *Block) rectangle() rectangle {
	r := rectangle{Grid: b.Grid, header: b.Header}
	for _, at := range b.Rows {
		r.body = append(r.body, at.Row)
	}
	return r
}

// listsUnknownTrips reports whether the cells of loose rows look like trips.
func (b *Block) listsUnknownTrips() bool {
	loose := *b.Grid
	loose.Rows = b.rectangle().body
	return slices.ContainsFunc(describe(loose.rectangles()), columns.ListsTrips)
}

// noLines explains why no table of lines was found.
func (f *File) noLines() error {
	const wanted = `a table needs "from", "to" and "departure" (one row a trip), "from", "to" and "run" (one row a line), or "line", "stop" and "run" (one row a call)`
	switch {
	case f.Has(DemandKind):
		return notice.Errorf("this holds demand, which goes to %s, and no lines: %s", notice.Set("demand"), wanted)
	case f.Has(circulationsKind):
		return fmt.Errorf("this holds circulations and no lines: %s", wanted)
	case f.rectangles() == nil:
		return fmt.Errorf("the format is not known: %s; for a GTFS feed or a LinTim or TimPassLib dataset give its folder, "+
			"and a PESPlib file is for the pesp command", wanted)
	}
	return f.refuse(`the columns are not recognised: %s; a printed timetable needs "stop" above its stops`, wanted)
}
