package sheet

import (
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

var (
	// namedValue matches a setting in one cell, as in "Period: 30".
	namedValue = lazyPattern(`^([^:=]+?)\s*[:=]\s*(\S.*)$`)
	yearText   = lazyPattern(`^(19|20)\d\d\b`)
)

// takeSettings moves the settings among loose rows to a table of their own. It returns nil if there are none.
func (b *block) takeSettings() *block {
	settings := &block{grid: b.grid, kind: settingsKind, columns: map[field]*column{settingField: {}, valueField: {index: 1}}}
	b.rows = slices.DeleteFunc(b.rows, func(at row) bool {
		if isTime(at.Cell(1)) && isTime(at.Cell(2)) {
			return false // a value for each trip of a printed timetable
		}
		found := settingsIn(at.Row)
		for _, r := range found {
			settings.add(r)
		}
		return found != nil
	})
	if len(settings.rows) == 0 {
		return nil
	}
	return settings
}

// settingsIn finds the settings in a row that is in no table, and may
// as well be a title. Each is returned as a row of name and value.
func settingsIn(r table.Row) (settings []table.Row) {
	cells := namesAndValues(r.Cells)
	if len(cells) == 2 && filled(r) > 1 && isSettingName(cells[0], cells[1]) {
		return []table.Row{{Line: r.Line, Cells: cells}}
	}
	for i := 0; i+1 < len(cells); i++ {
		if isTimeSetting(cells[i : i+2]) {
			settings = append(settings, table.Row{Line: r.Line, Cells: cells[i : i+2]})
			i++
		}
	}
	return settings
}

// namesAndValues drops empty cells, splits "Period: 30", and joins a number to a unit beside it.
func namesAndValues(row []string) (cells []string) {
	for _, cell := range row {
		_, isUnit := table.UnitNamed(cell)
		switch match, last := namedValue().FindStringSubmatch(cell), len(cells)-1; {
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
	if f == "" {
		return isAmount(value) && slices.ContainsFunc(settingFields, func(near field) bool { return isSlipOf(keyOf(name), near) })
	}
	return slices.Contains(settingFields, f) && columnOf(value, 0).field != stopListField
}

// isTimeSetting reports whether the cells are the name of a setting and a duration.
func isTimeSetting(cells []string) bool {
	if len(cells) != 2 || isFigures(cells[0]) || !hasDigit(cells[1]) || !isTime(cells[1]) {
		return false
	}
	f := columnOf(cells[0], 0).field
	return slices.Contains(settingFields, f) && slices.Contains(amountFields, f)
}

// isTime reports whether text is a duration or a range, and no year as in "Period: 2025".
func isTime(text string) bool {
	low, _ := splitRange(strings.TrimSuffix(text, "%"))
	_, err := table.ParseDuration(low, table.Style{Bare: time.Second, Colon: time.Minute})
	return err == nil && !yearText().MatchString(text)
}
