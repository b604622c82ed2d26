package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// warnOfBlanks names the lines that lack a value which others have, as a merged cell that was saved as text leaves them.
func (r *reader) warnOfBlanks(lines []*lineRows) {
	for _, column := range []struct {
		fields []field.Role
		effect string
	}{
		{field.Often, "once a period"},
		{[]field.Role{field.Turnaround}, "with the default turnaround"},
		{[]field.Role{field.Fleet}, "with a fleet apart from the others"},
	} {
		var without []string
		for i, given := range lines {
			says := slices.ContainsFunc(given.rows, func(at layout.Row) bool {
				return slices.ContainsFunc(column.fields, func(f field.Role) bool { return at.Text(f) != "" })
			})
			timed := column.fields[0] == field.Frequency && r.LinePlan.Lines[i].Frequency > 1
			if !says && !timed && given.rows[0].Has(column.fields...) && r.setting(column.fields[0]).Text(column.fields[0]) == "" {
				without = append(without, fmt.Sprintf("%q (%s)", given.id, given.rows[0].Place()))
			}
		}
		if len(without) > 0 && len(without) < len(lines) && (!r.ours || column.fields[0] != field.Turnaround) {
			r.doubt("the %s is blank where other lines have one, so these run %s: %s", column.fields[0], column.effect, words.List(without, layout.MostNamed))
		}
	}
}

// warnOfRings names the lines that end where they start and were not said to be one-way or not.
func (r *reader) warnOfRings(lines []*lineRows) {
	var rings []string
	for i, line := range r.LinePlan.Lines {
		said := slices.ContainsFunc(lines[i].rows, func(at layout.Row) bool { return at.Text(field.OneWay) != "" })
		if !said && !line.OneWay && line.Backward == nil && line.Forward[0].Stop == line.Forward[len(line.Forward)-1].Stop {
			rings = append(rings, line.ID)
		}
	}
	if rings != nil {
		r.doubt("line %s ends where it starts, and runs both ways round; if it runs one way only, put \"yes\" in a column \"one way\"", layout.Quoted(rings))
	}
}

// warnOfDays objects to lines whose days differ, since all count as running together.
func (r *reader) warnOfDays() {
	for _, k := range []*layout.Kind{layout.CallsKind, layout.LinesKind, layout.PropertiesKind} {
		var days []string
		r.each(k, func(at layout.Row) {
			if text := at.Text(field.Days); text != "" && !slices.Contains(days, text) && len(days) < 2 {
				days = append(days, text)
				if len(days) == 2 {
					r.Warnf("%s: the lines for %q and for %q were all taken to run on the same day", at.Place(), days[0], days[1])
				}
			}
		})
	}
}

// warnOfLegs names the first row with no ID that looks like more of the line
// above, or like the way back of another, since each such row is a two-way line.
func (r *reader) warnOfLegs(lines []*lineRows) {
	seen := map[[2]string]layout.Row{}
	var above layout.Row
	for _, given := range lines {
		if !given.short {
			continue
		}
		at := given.rows[0]
		from, to, unnamed := at.Text(field.From), at.Text(field.To), at.Text(field.Line) == ""
		if out, isBack := seen[[2]string{to, from}]; isBack && at.Text(field.OneWay) == "" && from != to {
			r.Warnf("%s is a second line between the stops of %s, and each runs both ways; for the way back use the column \"run back\"", at.Place(), out.Place())
			return
		}
		if unnamed && above.Block == at.Block && above.Text(field.Line) != "" && above.Text(field.To) == from {
			r.Warnf("%s is a line of its own; if it goes on with line %q, use the layout with line, stop and run", at.Place(), above.Text(field.Line))
			return
		}
		seen[[2]string{from, to}], above = at, at
	}
}

// warnOfTotals notices runs that were typed as the time since the first stop.
func (r *reader) warnOfTotals() {
	const enough = 3 // rises in all; fewer may well be chance
	rises := 0
	for _, line := range r.LinePlan.Lines {
		for _, calls := range [][]lineplan.Call{line.Forward, line.Backward} {
			for i := 2; i < len(calls); i++ {
				if calls[i].Run == nil || calls[i-1].Run == nil || calls[i].Run.Min <= calls[i-1].Run.Min {
					return
				}
				rises++
			}
		}
	}
	if rises >= enough {
		r.Warnf("every run is longer than the one before it; a run is the time from the previous stop, and times from the first stop go in a column \"departure\"")
	}
}

// accountForSheets says which worksheets gave which lines, and objects where two give the same.
func (r *reader) accountForSheets(lines []*lineRows) {
	var sheets []string
	given, between := map[string][]string{}, map[[2]string]layout.Row{}
	warned := false
	for i, line := range r.LinePlan.Lines {
		at := lines[i].rows[0]
		if given[at.Name] == nil {
			sheets = append(sheets, at.Name)
		}
		given[at.Name] = append(given[at.Name], line.ID)
		ends := [2]string{line.Forward[0].Stop, line.Forward[len(line.Forward)-1].Stop}
		if first, twice := between[ends]; !twice {
			between[ends] = at
		} else if first.Name != at.Name && !at.Chosen {
			doubt := notice.Warnf("the sheets %q and %q both have a line from %q to %q; name with %s the one to read, or all that run together",
				first.Name, at.Name, ends[0], ends[1], notice.Set("sheet"))
			if layout.VersionName().MatchString(table.PlainLetters(first.Name)) || layout.VersionName().MatchString(table.PlainLetters(at.Name)) {
				r.fail(at, "", "%s", doubt)
			} else if !warned {
				r.Warnf("%s", doubt)
				warned = true
			}
		}
	}
	if !slices.ContainsFunc(r.file.Grids[1:], func(g *layout.Grid) bool { return g.Origin == "" }) || r.ours && len(sheets) == 1 {
		return
	}
	parts := make([]string, len(sheets))
	for i, name := range sheets {
		parts[i] = fmt.Sprintf("%q gave %s (%s)", name, words.Count(len(given[name]), "line"), words.List(given[name], layout.MostNamed))
	}
	r.Notef("The sheet %s; choose worksheets with %s.", strings.Join(parts, ", "), notice.Set("sheet"))
}
