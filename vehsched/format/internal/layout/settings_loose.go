package layout

import (
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

var (
	// namedValue matches a setting in one cell, as in "Period: 30".
	namedValue = table.LazyPattern(`^([^:=]+?)\s*[:=]\s*(\S.*)$`)
	yearText   = table.LazyPattern(`^(19|20)\d\d\b`)
)

// takeSettings moves the settings among loose rows to a table of their own. It returns nil if there are none.
func (b *Block) takeSettings() *Block {
	settings := &Block{Grid: b.Grid, Kind: SettingsKind, Columns: map[field.Role]*field.Column{field.Setting: {}, field.Value: {Index: 1}}}
	b.Rows = slices.DeleteFunc(b.Rows, func(at Row) bool {
		if isTime(at.Cell(1)) && isTime(at.Cell(2)) {
			return false // a value for each trip of a printed timetable
		}
		found := settingsIn(at.Row)
		for _, r := range found {
			settings.Add(r)
		}
		return found != nil
	})
	if len(settings.Rows) == 0 {
		return nil
	}
	return settings
}

// settingsIn finds the settings in a row that is in no table, and may
// as well be a title. Each is returned as a row of name and value.
func settingsIn(r table.Row) (settings []table.Row) {
	cells := namesAndValues(r.Cells)
	if len(cells) == 2 && Filled(r) > 1 && isSettingName(cells[0], cells[1]) {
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
		case isUnit && last >= 0 && table.IsAmount(cells[last]):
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
	f := field.ColumnOf(name, 0).Role
	if f == "" {
		return table.IsAmount(value) && slices.ContainsFunc(SettingFields, func(near field.Role) bool { return isSlipOf(table.PlainKey(name), near) })
	}
	return slices.Contains(SettingFields, f) && field.ColumnOf(value, 0).Role != field.StopList
}

// isTimeSetting reports whether the cells are the name of a setting and a duration.
func isTimeSetting(cells []string) bool {
	if len(cells) != 2 || table.IsFigures(cells[0]) || !table.HasDigit(cells[1]) || !isTime(cells[1]) {
		return false
	}
	f := field.ColumnOf(cells[0], 0).Role
	return slices.Contains(SettingFields, f) && slices.Contains(field.Amounts, f)
}

// isTime reports whether text is a duration or a range, and no year as in "Period: 2025".
func isTime(text string) bool {
	low, _ := SplitRange(strings.TrimSuffix(text, "%"))
	_, err := table.ParseDuration(low, table.Style{Bare: time.Second, Colon: time.Minute})
	return err == nil && !yearText().MatchString(text)
}
