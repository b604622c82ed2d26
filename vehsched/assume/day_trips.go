package assume

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
)

func (a *dayApplier) addTurns() {
	if len(a.rows.Turns) == 0 {
		return
	}
	trips := newDirectory("trip", nil)
	for i, trip := range a.s.Trips {
		trips.add(i, trip.ID)
	}
	for _, row := range a.rows.Turns {
		at := place{turnsTable, row.Origin}
		from, fromFound := a.findOne(trips, at, "from", row.From)
		to, toFound := a.findOne(trips, at, "to", row.To)
		if fromFound && toFound {
			a.addTurn(at, day.Link{From: from, To: to}, !isNo(row.Keep))
		}
	}
}

func (a *dayApplier) addTurn(at place, turn day.Link, fixed bool) {
	s := a.s
	from, to := s.Trips[turn.From], s.Trips[turn.To]
	possible := to.Departure >= from.Arrival() && turn.From != turn.To
	made := slices.Concat(s.Links, s.Fixed)
	rival := slices.IndexFunc(made, func(other day.Link) bool { return (other.From == turn.From) != (other.To == turn.To) })
	switch {
	case !fixed && slices.Contains(made, turn), fixed && slices.Contains(s.Forbidden, turn):
		a.fail(at.says("keep", "the turn is both forbidden and fixed, by the feed or another row"))
	case !fixed && !possible:
		a.warn(at.says("", "the row has no effect: trip %s leaves before %s arrives", to.ID, from.ID))
	case !fixed:
		s.Forbidden = append(slices.Clip(s.Forbidden), turn)
	case !possible:
		a.fail(at.says("to", "trip %s leaves before %s arrives", to.ID, from.ID))
	case rival >= 0 && a.First == nil:
		a.fail(at.says("", "the turn from %s to %s is fixed already", s.Trips[made[rival].From].ID, s.Trips[made[rival].To].ID))
	case !slices.Contains(made, turn):
		s.Fixed = append(slices.Clip(s.Fixed), turn)
	}
}

// addConnections passes over a row that only says what is kept anyway.
func (a *dayApplier) addConnections(ctx context.Context) error {
	if len(a.rows.Connections) == 0 {
		return nil
	}
	if !a.Moves {
		file := a.rows.Connections[0].file
		a.warn(RowError{File: file, Table: connectionsTable.Name, Cause: "the table has no bearing on blocks, as no time moves"})
	}
	kept, err := a.keptConnections(ctx)
	if err != nil {
		return err
	}
	served := map[[2]int]bool{}
	for _, trip := range a.s.Trips {
		for _, call := range trip.Calls {
			served[[2]int{trip.Route, a.terminalOf(call.Stop)}] = true
		}
	}
	isKept := func(c day.Connection) bool {
		return slices.ContainsFunc(kept, func(k day.KeptConnection) bool {
			return k.Stop == c.Stop && k.FromRoute == c.FromRoute && k.ToRoute == c.ToRoute
		})
	}
	for _, row := range a.rows.Connections {
		at := place{connectionsTable, row.Origin}
		named := a.connectionsOf(row)
		// One that the feed times may lead to another stop.
		meeting := without(named, func(c day.Connection) bool {
			return !isKept(c) && (!served[[2]int{c.FromRoute, c.Stop}] || !served[[2]int{c.ToRoute, c.Stop}])
		})
		switch {
		case len(named) == 0 || !a.Moves:
		case len(meeting) == 0:
			a.warn(at.says("", "the row has no effect: routes %s and %s do not both call at %s", row.From, row.To, row.Stop))
		case isNo(row.Keep) && !slices.ContainsFunc(meeting, isKept):
			a.warn(at.says("", "the row has no effect: no such connection is kept"))
		}
		for _, c := range meeting {
			if c.GivenUp || c.Least != nil || c.Most != nil || !isKept(c) {
				a.s.Connections = append(slices.Clip(a.s.Connections), c)
			}
		}
	}
	return nil
}

// keptConnections returns those of today's timetable, without the rows.
func (a *dayApplier) keptConnections(ctx context.Context) ([]day.KeptConnection, error) {
	if a.Options == nil {
		return nil, nil
	}
	plain := *a.s
	plain.Connections = nil
	return day.KeptConnections(ctx, &plain, *a.Options)
}

// connectionsOf returns one for each stop and pair of routes that the row's names stand for.
func (a *dayApplier) connectionsOf(row Connection) []day.Connection {
	at := place{connectionsTable, row.Origin}
	c := day.Connection{GivenUp: isNo(row.Keep)}
	if row.Least != nil {
		c.Least = new(second.atLeast(*row.Least))
	}
	if row.Most != nil {
		c.Most = new(max(second.atMost(*row.Most), valueOr(c.Least, 0)))
	}
	stops := a.find(a.terminals, at, "stop", row.Stop)
	froms := a.find(a.routes, at, "from", row.From)
	tos := a.find(a.routes, at, "to", row.To)
	var all []day.Connection
	for _, c.Stop = range stops {
		for _, c.FromRoute = range froms {
			for _, c.ToRoute = range tos {
				all = append(all, c)
			}
		}
	}
	return all
}
