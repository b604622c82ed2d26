package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/columns"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// namedTitle matches a title to which nameColumns has added its role, and perhaps a unit.
var namedTitle = lazyPattern(`^(?s:(.*?)) ?\(as ([a-z ]+)(?::([A-Za-z.:]+))?\)$`)

// namedColumn reads such a title.
func namedColumn(title string, index int) (c column, ok bool) {
	if !strings.HasSuffix(title, ")") {
		return c, false
	}
	match := namedTitle().FindStringSubmatch(title)
	if match == nil {
		return c, false
	}
	c = columnOf(match[1], index) // the title may state a unit
	if match[3] != "" {
		c = sureColumn(fmt.Sprintf("%s (%s)", runField, match[3]), index)
	}
	return column{field: fieldOf(strings.Fields(match[2])), title: match[1], index: index, style: c.style, spelling: c.spelling, named: true}, true
}

// nameColumns writes the roles that the user gives into the headers, where every layout then finds them.
func (f *file) nameColumns(list string) error {
	given, err := columns.ParseNames(list)
	if err != nil || given == nil {
		return err
	}
	for i, name := range given {
		role := fieldOf([]string{table.Key(name.Role)})
		if role == "" {
			return fmt.Errorf("there is no role %q%s", name.Role, cmp.Or(suggest.Hint(name.Role, columns.RoleNames()), "; there are "+strings.Join(columns.RoleNames(), ", ")))
		}
		if name.Unit != "" && sureColumn("run ("+name.Unit+")", 0).unread != "" {
			return fmt.Errorf("%q is no unit; there are min, s, h, h:mm, m:ss, hhmm and h.mm", name.Unit)
		}
		given[i].Role = string(role)
	}
	headers := f.headersWith(given)
	used := make([]bool, len(given))
	for n, header := range headers {
		titles := slices.Clone(header.Cells)
		for i, name := range given {
			index := name.In(titles)
			if name.Title == "" && n == 0 {
				index = name.Number - 1
				header.Cells = append(header.Cells, make([]string, max(name.Number-len(header.Cells), 0))...)
			}
			if index >= 0 {
				used[i] = true
				header.Cells[index] = fmt.Sprintf("%s (as %s)", table.Row{Cells: titles}.Cell(index), strings.TrimSuffix(name.Role+":"+name.Unit, ":"))
			}
		}
	}
	if unused := slices.Index(used, false); unused >= 0 {
		return f.refuse("no table has a column %q", given[unused].Title)
	}
	return nil
}

// headersWith returns the rows that the names are meant for, starting with the one that has the most of them.
func (f *file) headersWith(given []columns.Name) (headers []*table.Row) {
	count := func(r *table.Row) (titles int) {
		for _, name := range given {
			if name.In(r.Cells) >= 0 {
				titles++
			}
		}
		return titles
	}
	if !slices.ContainsFunc(given, func(name columns.Name) bool { return name.Title != "" }) {
		return f.mainHeader()
	}
	for _, g := range f.grids {
		for i := range g.rows {
			r := &g.rows[i]
			leads := i == 0 || r.Line > g.rows[i-1].Line+1 || filled(g.rows[i-1]) == 1
			if !leads && slices.ContainsFunc(r.Cells, isFigures) || filled(*r) < 2 {
				continue
			}
			// A lone match in a row of data is a stop with the name of a column.
			if titles := count(r); titles > 2 || leads && titles > 0 && !isData(*r, g.rows[min(i+1, len(g.rows)-1)]) {
				headers = append(headers, r)
			}
		}
	}
	slices.SortStableFunc(headers, func(a, b *table.Row) int { return count(b) - count(a) })
	return headers
}

// mainHeader returns the header of the table that a refusal would list first, and adds one if it has none.
func (f *file) mainHeader() []*table.Row {
	found := f.rectangles()
	if found == nil {
		return nil
	}
	main := found[columns.Likeliest(describe(found))]
	g := main.grid
	at := g.indexOf(cmp.Or(main.header.Line, main.body[0].Line))
	if main.header.Cells == nil {
		g.rows = slices.Insert(g.rows, at, table.Row{Line: main.body[0].Line - 1})
		g.headerless = true
	}
	return []*table.Row{&g.rows[at]}
}

// asRole spells a field as a role, for a message.
func asRole(f field, header table.Row, index int) notice.Setting {
	return notice.Set("columns", roleOf(f)+"="+columns.NameOf(plainTitles(header), index))
}

func roleOf(f field) string {
	if f == repetitionField {
		return columns.Trip
	}
	return strings.ReplaceAll(string(f), " ", "-")
}

// plainTitles returns a header as the user typed it.
func plainTitles(header table.Row) []string {
	titles := make([]string, len(header.Cells))
	for i, title := range header.Cells {
		titles[i] = columnOf(title, i).title
	}
	return titles
}
