package assume

import "github.com/taktfleet/taktfleet/vehsched/day"

// Concede returns the rows that take a way to one more vehicle on this day, or nil if only its settings do.
func (p *AppliedDay) Concede(c day.Concession) *Set {
	a := new(*p.applier)
	a.name()
	rows := &Set{}
	for _, route := range c.Group {
		rows.Lines = append(rows.Lines, Line{Line: a.routeName(route), Group: "joined with " + a.routeName(c.Group[0])})
	}
	for _, route := range c.Routes {
		rows.Lines = append(rows.Lines, Line{Line: a.routeName(route), Frozen: new(false)})
	}
	for _, layover := range c.Layovers {
		rows.Turnarounds = append(rows.Turnarounds, Turnaround{
			Line: a.routeName(layover.Route), Stop: a.placeName(layover.Terminal), Minutes: second.minutes(layover.Seconds),
		})
	}
	for _, lost := range c.Connections {
		rows.Connections = append(rows.Connections, Connection{
			Stop: a.placeName(a.terminalOf(lost.Stop)), From: a.routeName(lost.FromRoute), To: a.routeName(lost.ToRoute), Keep: new(false),
		})
	}
	if rows.IsEmpty() {
		return nil
	}
	return rows
}

// Spelled returns rows that name stops by ID with the names that [Applied.Names] has for them.
func (p *Applied) Spelled(rows *Set) *Set {
	if rows == nil {
		return nil
	}
	spelled := Merge(rows, nil)
	for _, table := range tables {
		for _, row := range spelled.rows(table) {
			for _, column := range table.Columns {
				if table != newLinesTable && (column.List == StopNames || column.List == TerminalNames) && row.cell(column) != "" {
					row.field(column.Name).SetString(p.named().stopName(row.cell(column)))
				}
			}
		}
	}
	return spelled
}
