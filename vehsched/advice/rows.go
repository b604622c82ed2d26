package advice

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// This file words what a way concedes as rows of assumptions.

func (a *adviser) inMinutes(units int) *float64 {
	return new(float64(units) * a.m.Source.Unit().Minutes())
}

// turnaroundRows states the turnarounds that a conceded model has in place of today's. A run adds its reserve again.
func (a *adviser) turnaroundRows(conceded *model.Model) *assume.Set {
	reserve := 0
	for index := range a.m.Routes {
		reserve = max(reserve, a.m.Reserve(index))
	}
	rows := &assume.Set{}
	for index, route := range conceded.Routes {
		if route.Turnaround == a.m.Routes[index].Turnaround {
			continue
		}
		row := assume.Turnaround{Line: a.m.LineID(index), Stop: a.m.Stops[a.m.Terminals[route.To].Stop].ID}
		row.Minutes = a.inMinutes(max(route.Turnaround-reserve, 0))
		// Both directions of a loop end at one stop, and one row must allow both.
		same := slices.IndexFunc(rows.Turnarounds, func(other assume.Turnaround) bool { return other.Line == row.Line && other.Stop == row.Stop })
		if same < 0 {
			rows.Turnarounds = append(rows.Turnarounds, row)
		} else if *row.Minutes < *rows.Turnarounds[same].Minutes {
			rows.Turnarounds[same] = row
		}
	}
	return rows
}

// shiftRows lets just those lines move further that do so in a schedule.
func (a *adviser) shiftRows(s *model.Schedule) *assume.Set {
	rows := &assume.Set{}
	_, byLine := a.m.Distance(s.Times)
	for line, shift := range byLine {
		id := a.m.Source.Lines[line].ID
		if _, own := a.options.Near.LineShifts[id]; !own && shift > *a.options.Near.MaxShift {
			rows.Lines = append(rows.Lines, assume.Line{Line: id, MaxShift: a.inMinutes(shift)})
		}
	}
	return rows
}

func unfrozenRows(lines []string) *assume.Set {
	rows := &assume.Set{}
	for _, line := range lines {
		rows.Lines = append(rows.Lines, assume.Line{Line: line, Frozen: new(false)})
	}
	return rows
}

func givenUpRows(connections []Connection) *assume.Set {
	rows := &assume.Set{}
	for _, c := range connections {
		rows.Connections = append(rows.Connections, assume.Connection{Stop: c.Stop, From: c.From, To: c.To, Keep: new(false)})
	}
	return rows
}
