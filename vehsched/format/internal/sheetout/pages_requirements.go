package sheetout

import (
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// requirementPages returns a table for each kind of requirement that the line plan has.
func requirementPages(l *lineplan.LinePlan) []*page {
	fixed := &page{name: "Fixed times", fields: []field.Role{field.Trips, field.Stop, field.Arrival, field.Departure}}
	for _, f := range l.FixedTimes {
		fixed.add(text(f.Trips), text(f.Stop), optional(f.Arrival, rangeCell), optional(f.Departure, rangeCell))
	}
	connections := &page{name: "Connections", fields: []field.Role{field.Stop, field.From, field.To, field.Wait}}
	for _, c := range l.Connections {
		connections.add(text(c.Stop), text(c.From), text(c.To), rangeCell(c.Wait))
	}
	intervals := &page{name: "Intervals", fields: []field.Role{field.Stop, field.Trips, field.AtLeast}}
	for _, interval := range l.Intervals {
		stop, gap := text(interval.Stop), whole(interval.AtLeast)
		for _, list := range listCells(interval.Trips) {
			intervals.add(stop, list, gap)
			stop, gap = cell{}, cell{}
		}
	}
	turns := &page{name: "Turns", fields: []field.Role{field.From, field.Only, field.Never}}
	for _, turn := range l.Turns {
		from := text(turn.From)
		for _, list := range listCells(slices.Concat(turn.Only, turn.Never)) {
			if len(turn.Only) > 0 {
				turns.add(from, list, cell{})
			} else {
				turns.add(from, cell{}, list)
			}
			from = cell{}
		}
	}
	return slices.DeleteFunc([]*page{fixed, connections, intervals, turns, activitiesPage(l.Activities)}, func(p *page) bool { return p.rows == nil })
}

func activitiesPage(activities []lineplan.Activity) *page {
	p := &page{name: "Activities", fields: []field.Role{field.Activity, field.From, field.FromCall, field.FromEvent, field.To, field.ToCall, field.ToEvent, field.Time}}
	event := func(e *lineplan.Event) []cell {
		switch {
		case e == nil:
			return make([]cell, 3)
		case e.Arrival:
			return []cell{text(e.Trips), whole(e.Call), text(field.Arrival)}
		}
		return []cell{text(e.Trips), whole(e.Call), text(field.Departure)}
	}
	for _, a := range activities {
		p.add(slices.Concat([]cell{text(a.Name)}, event(a.From), event(&a.To), []cell{rangeCell(a.Time)})...)
	}
	return p
}

func rangeCell(d lineplan.Duration) cell {
	if d.Min == d.Max {
		return whole(d.Min)
	}
	return text(whole(d.Min).text + ".." + whole(d.Max).text)
}

// listCells puts names into one cell, or into one each if they are long or hold what would part them.
func listCells(trips []string) []cell {
	const longest = 250
	if joined := strings.Join(trips, ", "); len(joined) <= longest && !strings.ContainsAny(strings.Join(trips, ""), ",;\n") {
		return []cell{text(joined)}
	}
	cells := make([]cell, len(trips))
	for i, name := range trips {
		cells[i] = text(name)
	}
	return cells
}
