package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/columns"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// nameColumns writes the roles that the user gives into the headers, where every layout then finds them.
func (f *File) nameColumns(list string) error {
	given, err := columns.ParseNames(list)
	if err != nil || given == nil {
		return err
	}
	for i, name := range given {
		role := field.RoleOfWords([]string{table.Key(name.Role)})
		if role == "" {
			return fmt.Errorf("there is no role %q%s", name.Role, cmp.Or(suggest.Hint(name.Role, columns.RoleNames()), "; there are "+strings.Join(columns.RoleNames(), ", ")))
		}
		if name.Unit != "" && field.SureColumn("run ("+name.Unit+")", 0).Unread != "" {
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
func (f *File) headersWith(given []columns.Name) (headers []*table.Row) {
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
	for _, g := range f.Grids {
		for i := range g.Rows {
			r := &g.Rows[i]
			leads := i == 0 || r.Line > g.Rows[i-1].Line+1 || Filled(g.Rows[i-1]) == 1
			if !leads && slices.ContainsFunc(r.Cells, table.IsFigures) || Filled(*r) < 2 {
				continue
			}
			// A lone match in a row of data is a stop with the name of a column.
			if titles := count(r); titles > 2 || leads && titles > 0 && !isData(*r, g.Rows[min(i+1, len(g.Rows)-1)]) {
				headers = append(headers, r)
			}
		}
	}
	slices.SortStableFunc(headers, func(a, b *table.Row) int { return count(b) - count(a) })
	return headers
}

// mainHeader returns the header of the table that a refusal would list first, and adds one if it has none.
func (f *File) mainHeader() []*table.Row {
	found := f.rectangles()
	if found == nil {
		return nil
	}
	main := found[columns.Likeliest(describe(found))]
	g := main.Grid
	at := g.IndexOf(cmp.Or(main.header.Line, main.body[0].Line))
	if main.header.Cells == nil {
		g.Rows = slices.Insert(g.Rows, at, table.Row{Line: main.body[0].Line - 1})
		g.Headerless = true
	}
	return []*table.Row{&g.Rows[at]}
}

// AsRole spells a field as a role, for a message.
func AsRole(f field.Role, header table.Row, index int) notice.Setting {
	return notice.Set("columns", roleOf(f)+"="+columns.NameOf(plainTitles(header), index))
}

func roleOf(f field.Role) string {
	if f == field.Repetition {
		return columns.Trip
	}
	return strings.ReplaceAll(string(f), " ", "-")
}

// plainTitles returns a header as the user typed it.
func plainTitles(header table.Row) []string {
	titles := make([]string, len(header.Cells))
	for i, title := range header.Cells {
		titles[i] = field.ColumnOf(title, i).Title
	}
	return titles
}
