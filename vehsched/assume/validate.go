package assume

import (
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
)

// Validate checks all that can be checked without an input. The error is an [Errors].
func (s *Set) Validate() error {
	return s.faults().orNil()
}

type validator struct {
	*Set
	messages
}

func (s *Set) faults() Errors {
	if s != nil && s.unread != nil {
		return slices.Clone(s.unread)
	}
	v := &validator{Set: s.numbered()}
	for _, table := range tables {
		for i, row := range v.rows(table) {
			at := place{table, *row.origin()}
			if table == newLinesTable {
				v.newLine(at, v.NewLines[i])
			} else {
				v.cells(at, row, table.Columns)
			}
		}
	}
	v.times()
	v.values()
	v.fleet()
	return v.messages.faults
}

func (v *validator) cells(at place, row record, columns []Column) {
	for _, column := range columns {
		text := row.cell(column)
		if strings.TrimSpace(text) == "" {
			if column.Required {
				v.fail(at.says(column.Name, "it is missing"))
			}
			continue
		}
		switch value := row.field(column.Name).Interface().(type) {
		case *float64:
			v.within(at, column, *value)
		case *int:
			v.within(at, column, float64(*value))
		case *Range:
			v.within(at, column, value.Min)
			v.within(at, column, value.Max)
			if value.Min > value.Max {
				v.fail(at.says(column.Name, "the range %s ends before it starts", text))
			}
		}
		if column.Choices != nil && !slices.Contains(column.Choices, text) {
			v.fail(unknownAmong(at.says(column.Name, "unknown word %.60q", text), text, column.Choices))
		}
		if _, isTime := clock.Parse(text); column.Kind == Clock && !isTime {
			v.fail(at.says(column.Name, "%.40q is not a time of day such as 07:30", text))
		}
	}
}

func (v *validator) within(at place, column Column, value float64) {
	if !(value >= column.least && value <= column.most) { // also true of NaN
		v.fail(at.says(column.Name, "%g is not between %s and %s", value, formatNumber(column.least), formatNumber(column.most)))
	}
}

func (v *validator) newLine(at place, line NewLine) {
	v.cells(at, recordOf(&line), newLineColumns)
	for _, call := range slices.Concat(line.Forward, line.Backward) {
		v.cells(at.of(call), recordOf(&call), callColumns)
	}
	if len(line.Forward) < 2 || len(line.Backward) == 1 {
		v.fail(at.says("", "line %q needs at least two stops each way", line.ID))
	}
	if isYes(line.OneWay) && len(line.Backward) > 0 {
		v.fail(at.says("one_way", "line %q has stops for the way back", line.ID))
	}
}

// times checks the rows whose two times must lie in order.
func (v *validator) times() {
	for _, row := range v.Turnarounds {
		from, _ := clock.Parse(row.From)
		until, limited := clock.Parse(row.Until)
		if limited && until <= from {
			v.fail(place{turnaroundsTable, row.Origin}.says("until", "%s is not after the start; write times after midnight as in 25:00", row.Until))
		}
	}
	for _, row := range v.Connections {
		if row.Least != nil && row.Most != nil && *row.Least > *row.Most {
			v.fail(place{connectionsTable, row.Origin}.says("most", "%g is less than the least wait of %g", *row.Most, *row.Least))
		}
	}
}

// values checks the rows that need one of several cells.
func (v *validator) values() {
	for _, row := range v.Turnarounds {
		if row.Minutes == nil && row.Percent == nil {
			v.fail(place{turnaroundsTable, row.Origin}.says("minutes", "give minutes, percent or both"))
		}
	}
	for _, row := range v.EmptyRuns {
		if row.Minutes == nil && !isNo(row.Allowed) {
			v.fail(place{emptyRunsTable, row.Origin}.says("minutes", "it is missing"))
		}
	}
	for _, row := range v.Depots {
		if (row.Lat == nil) != (row.Lon == nil) {
			v.fail(place{depotsTable, row.Origin}.says("", "a position needs both lat and lon"))
		}
	}
	for _, row := range v.Vehicles {
		at := place{vehiclesTable, row.Origin}
		if row.RangeKm != nil && *row.RangeKm == 0 {
			v.fail(at.says("range_km", "a range of 0 runs no trip; leave it blank for no limit"))
		}
		if row.MaxHours != nil && *row.MaxHours == 0 {
			v.fail(at.says("max_hours", "0 hours run no trip; leave it blank for no limit"))
		}
	}
}

// fleet checks the names that the set itself defines, and their uses.
func (v *validator) fleet() {
	v.defined(newLinesTable)
	vehicles := v.defined(vehiclesTable)
	depots := v.defined(depotsTable)
	for _, row := range v.Lines {
		at := place{linesTable, row.Origin}
		v.among(at, "vehicles", row.Vehicles, vehiclesTable, vehicles)
		v.among(at, "depots", row.Depots, depotsTable, depots)
	}
	for _, row := range v.Capacities {
		at := place{capacitiesTable, row.Origin}
		if row.Vehicle != "" {
			v.among(at, "vehicle", []string{row.Vehicle}, vehiclesTable, vehicles)
		}
		if row.Depot != "" {
			v.among(at, "depot", []string{row.Depot}, depotsTable, depots)
		}
		if row.Depot == "" && row.Vehicle == "" {
			v.fail(at.says("", "give a depot, a vehicle or both"))
		}
	}
}

// defined returns the IDs of a table, each of which must stand once.
func (v *validator) defined(table *Table) []string {
	var ids []string
	rows := map[string]int{}
	for _, row := range v.rows(table) {
		at := place{table, *row.origin()}
		id := row.field("id").String()
		if rows[id] > 0 {
			v.fail(at.says("id", "row %d has %q too", rows[id], id))
		}
		if table != newLinesTable && strings.ContainsAny(id, listSeparators) {
			v.fail(at.says("id", "%q may not hold a comma or a semicolon, since those part the names in a list", id))
		}
		rows[id] = at.row
		ids = append(ids, id)
	}
	return ids
}

func (v *validator) among(at place, column string, used []string, table *Table, known []string) {
	for _, name := range used {
		if !slices.Contains(known, name) {
			v.fail(at.says(column, "the table %s has no %.60q", table.Name, name).offering(suggest.Nearest(name, known)))
		}
	}
}
