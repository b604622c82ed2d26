package assumed

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// synonyms gives the column that stands for a field of a line plan's sheet, by table. A
// column whose name or heading is that of the field needs no entry.
var synonyms = map[string]map[string]string{
	"turnarounds": {"turnaround": "minutes", "run": "minutes", "time": "minutes", "min": "minutes", "terminal": "stop", "to": "until"},
	"lines":       {"fleet": "group"},
	"empty_runs":  {"run": "minutes", "time": "minutes", "min": "minutes"},
	"tracks":      {"track": "id"},
	"stops":       {"terminal": "stop"},
	"connections": {"wait": "least", "min": "least", "min transfer": "least", "wait max": "most", "max": "most"},
	"edits":       {"run": "minutes", "time": "minutes", "min": "minutes"},
	"new_lines":   {"line": "id", "time": "run", "min": "run"},
	"vehicles":    {"fleet": "id", "name": "id"},
	"depots":      {"name": "id"},
	"capacities":  {"fleet": "vehicle", "vehicles": "count"},
}

const (
	unknown = -1
	aNote   = -2 // the planner's own remarks
)

// heading is a cell of a header, as one table understands it.
type heading struct {
	column int // in the table, or unknown or aNote
	style  table.Style
	// misfit says why the title cannot be left out as something of the planner's own.
	misfit string
}

var unitInBrackets = regexp.MustCompile(`\s*[(\[]([^()\[\]]*)[)\]]$`)

func splitUnit(title string) (name, unit string) {
	match := unitInBrackets.FindStringSubmatch(title)
	if match == nil {
		return title, ""
	}
	return strings.TrimSuffix(title, match[0]), strings.TrimSpace(match[1])
}

func columnNamed(t assume.Table, name string) int {
	key := table.Key(name)
	return slices.IndexFunc(t.Columns, func(c assume.Column) bool {
		label, _ := splitUnit(c.Heading)
		return key == table.Key(c.Name) || key == table.Key(label) || key == table.Key(c.Heading)
	})
}

func headingOf(t assume.Table, text string) heading {
	name, unit := splitUnit(text)
	title := field.ColumnOf(text, 0)
	h := heading{column: columnNamed(t, name), style: title.Style}
	if h.column == unknown && title.Role != "" {
		h.column = max(columnNamed(t, string(title.Role)), columnNamed(t, synonyms[t.Name][string(title.Role)]))
	}
	if (title.Percent || unit == "%" || text == "%") && columnNamed(t, "percent") != unknown {
		return heading{column: columnNamed(t, "percent")}
	}
	switch {
	case h.column != unknown:
		h.settleUnit(t.Columns[h.column], unit)
	case string(title.Role) == "note":
		h.column = aNote
	case title.Role != "":
		h.misfit = "this table has no such column"
	}
	return h
}

// settleUnit refuses a unit that would have to be converted, unless it is one of time.
func (h *heading) settleUnit(column assume.Column, unit string) {
	_, own := splitUnit(column.Heading)
	length, isTime := table.UnitNamed(unit)
	switch {
	case column.Kind == assume.Minutes || column.Kind == assume.MinutesRange:
		if isTime {
			h.style.Bare = length
		}
		if h.style.Bare == 0 {
			h.style.Bare = time.Minute
		}
		if unit != "" && !isTime && h.style.Colon == 0 {
			h.misfit = "its unit is not one of time"
		}
	case column.Kind != assume.Number && column.Kind != assume.Count:
	case unit == "" || own == "" || table.Key(unit) == table.Key(own) || length == time.Hour && own == "hours" || unit == "km/h" && own == "km per hour":
	default:
		h.misfit = "its unit must be " + own
	}
}

func tableNamed(name string) *assume.Table {
	key := strings.TrimSuffix(table.Key(name), "s")
	for _, t := range assume.Tables() {
		if key == strings.TrimSuffix(table.Key(t.Name), "s") {
			return &t
		}
	}
	return nil
}

// fits reports whether a row is a header of the table: all its cells are known, and none that is required is missing.
func fits(t assume.Table, row table.Row) bool {
	found := map[int]bool{}
	for _, text := range row.Cells {
		if text == "" {
			continue
		}
		column := headingOf(t, text).column
		if column == unknown {
			return false
		}
		found[column] = true
	}
	for i, column := range t.Columns {
		if column.Required && !found[i] {
			return false
		}
	}
	return true
}

// tableOfHeader returns the first table that a row fits, of which the preferred one comes first.
// The empty runs come next, since their from and to could pass for times of day.
func tableOfHeader(row table.Row, preferred *assume.Table) *assume.Table {
	for _, t := range []*assume.Table{preferred, tableNamed("empty_runs")} {
		if t != nil && fits(*t, row) {
			return t
		}
	}
	for _, t := range assume.Tables() {
		if fits(t, row) {
			return &t
		}
	}
	return nil
}
