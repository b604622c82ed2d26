package assume

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// setDefault does what the flag for the turnaround would, and reports whether that changes anything.
// A row that changes nothing does not count as a choice, so layovers are still learnt.
func (a *periodApplier) setDefault() bool {
	l := a.l
	a.defaultRow = a.defaultTurnaround(a.rows.Turnarounds, a.Reading.TurnaroundFlag, func(row Turnaround) bool {
		return a.unit.atLeast(valueOr(row.Minutes, 0)) == l.Defaults.Turnaround
	})
	if a.defaultRow == nil {
		return false
	}
	at := place{turnaroundsTable, a.defaultRow.Origin}
	turnaround := a.roundedUp(at, "minutes", valueOr(a.defaultRow.Minutes, 0))
	usual, exists := a.usualTurnaround()
	changes := !exists || turnaround != usual || valueOr(a.defaultRow.Percent, 0) > 0
	a.restated[at] = !changes
	if !changes {
		return false
	}
	l.Defaults.Turnaround = turnaround
	for i := range l.Lines {
		line := &l.Lines[i]
		if a.Reading.Categories && line.Turnaround != nil && !a.runsThrough(line.ID+"/forward") {
			line.Turnaround = nil
		}
	}
	m := model.New(l)
	if len(a.rows.NewLines) == 0 && !slices.ContainsFunc(m.Routes, func(route model.Route) bool { return hasDefault(m, route) }) {
		a.warn(at.says("", "the row has no effect: it is the default, and every line has a turnaround of its own; name a line or a stop to overrule that"))
	}
	a.Today.Marks.TurnaroundGiven = true
	return true
}

// usualTurnaround returns the input's default. With categories it has one only if all lines agree.
func (a *periodApplier) usualTurnaround() (usual int, exists bool) {
	l := a.given.LinePlan
	if !a.Reading.Categories || a.Reading.TurnaroundFlag {
		return l.Defaults.Turnaround, true
	}
	var all []int
	for _, line := range l.Lines {
		if !line.Empty && !a.runsThrough(line.ID+"/forward") {
			all = append(all, valueOr(line.Turnaround, l.Defaults.Turnaround))
		}
	}
	if len(all) == 0 || slices.Min(all) < slices.Max(all) {
		return 0, false
	}
	return all[0], true
}

// hasDefault reports whether neither the line nor the stop gives a route its turnaround.
func hasDefault(m *model.Model, route model.Route) bool {
	line := m.Source.Lines[route.Line]
	return line.Turnaround == nil && *model.TurnaroundAfter(&line, route.Direction) == nil && entryOf(m.Source, endOf(m, route)).Turnaround == nil
}

// endOf returns the ID of a route's last stop.
func endOf(m *model.Model, route model.Route) string {
	return m.Stops[m.Terminals[route.To].Stop].ID
}

// entryOf returns a blank entry for a stop that has none.
func entryOf(l *lineplan.LinePlan, stop string) lineplan.Stop {
	for _, entry := range l.Stops {
		if entry.ID == stop {
			return entry
		}
	}
	return lineplan.Stop{ID: stop}
}

// runsThrough reports whether the trips of a route go on as others with their passengers, so that they need no turnaround.
func (a *periodApplier) runsThrough(route string) bool {
	return a.Reading.Derived && slices.ContainsFunc(a.given.LinePlan.Turns, func(turn lineplan.Turn) bool {
		return len(turn.Only) > 0 && parseTrips(route).covers(turn.From)
	})
}

func (a *periodApplier) resolveTurnarounds() {
	rows := without(a.rows.Turnarounds, Turnaround.timed)
	a.rules = a.resolveRules(rows, a.lines, a.stops)
	for _, r := range a.rules {
		a.roundedUp(r.place(), "minutes", valueOr(r.Minutes, 0))
		a.restated[r.place()] = true
	}
}

// arrivalOf takes a trip to last as long as its least runs and dwells.
func (a *periodApplier) arrivalOf(m *model.Model, index int) arrival {
	route := m.Routes[index]
	return arrival{
		line: slices.Index(a.lineIDs, m.LineID(index)), stop: slices.Index(a.stopIDs, endOf(m, route)),
		duration: route.MinTime - route.Turnaround,
	}
}

// setTurnarounds gives each route that of its rule, or the default's share. It reports whether any has changed.
func (a *periodApplier) setTurnarounds() bool {
	if len(a.rules) == 0 && a.defaultRow == nil {
		return false
	}
	m := model.New(a.l)
	changed := map[int]int{}
	for index, route := range m.Routes {
		if a.runsThrough(m.RouteName(index)) {
			continue
		}
		end := a.arrivalOf(m, index)
		r, turnaround := a.rules.holding(end, a.unit)
		switch {
		case r != nil && turnaround != route.Turnaround:
			changed[index] = turnaround
			a.restated[r.place()] = false
		case r == nil && a.defaultRow != nil && hasDefault(m, route) && a.defaultRow.asks(end.duration, a.unit) > route.Turnaround:
			changed[index] = a.defaultRow.asks(end.duration, a.unit)
		}
	}
	a.l = m.WithTurnarounds(changed)
	return len(changed) > 0
}
