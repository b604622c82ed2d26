package sheet

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
)

var (
	// namedValue matches a setting in one cell, as in "Period: 30".
	namedValue = regexp.MustCompile(`^([^:=]+?)\s*[:=]\s*(\S.*)$`)
	yearText   = regexp.MustCompile(`^(19|20)\d\d\b`)
)

// settingsAbove finds the settings in a row above the first header, which may
// as well be a title. Each is returned as a row of name and value.
func (g *grid) settingsAbove(r table.Row, in *source.Input) (settings []table.Row) {
	cells := namesAndValues(r.Cells)
	if len(cells) == 2 && filled(r) > 1 && isSettingName(cells[0], cells[1]) {
		return []table.Row{{Line: r.Line, Cells: cells}}
	}
	for i := 0; i+1 < len(cells); i++ {
		switch name, value := cells[i], cells[i+1]; {
		case isTimeSetting(cells[i : i+2]):
			settings = append(settings, table.Row{Line: r.Line, Cells: []string{name, value}})
			i++
		case len(cells) == 2 && isTime(value) && !isTime(name):
			in.Warnf("%s was left out: %q is no setting", g.place(r.Line), name)
		}
	}
	return settings
}

// namesAndValues drops empty cells, splits "Period: 30", and joins a number to a unit beside it.
func namesAndValues(row []string) (cells []string) {
	for _, cell := range row {
		_, isUnit := table.UnitNamed(cell)
		switch match, last := namedValue.FindStringSubmatch(cell), len(cells)-1; {
		case isUnit && last >= 0 && isAmount(cells[last]):
			cells[last] += " " + cell
		case match != nil && !isTime(cell) && isTime(match[2]):
			cells = append(cells, match[1], match[2])
		case cell != "":
			cells = append(cells, cell)
		}
	}
	return cells
}

// isSettingName also holds for a name that is nearly a setting's, so that it is refused.
func isSettingName(name, value string) bool {
	f := columnOf(name, 0).field
	return slices.Contains(settingFields, f) || f == "" && isAmount(value) && suggest.Nearest(strings.ToLower(name), names(settingFields)) != ""
}

// isTimeSetting reports whether the cells are the name of a setting and a duration.
func isTimeSetting(cells []string) bool {
	if len(cells) != 2 || !isTime(cells[1]) {
		return false
	}
	f := columnOf(cells[0], 0).field
	return slices.Contains(settingFields, f) && slices.Contains(amountFields, f)
}

// isTime reports whether text is a duration or a range, and no year as in "Period: 2025".
func isTime(text string) bool {
	low, _ := splitRange(text)
	_, err := table.ParseDuration(low, table.Style{Bare: time.Second, Colon: time.Minute})
	return err == nil && !yearText.MatchString(text)
}
