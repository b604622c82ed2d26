package assume

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/today"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// change is a connection that a line plan requires. One that a [lineplan.Connection] cannot say is an activity.
type change struct {
	stop, from, to string
	wait           *lineplan.Duration // in the line plan
}

func (c change) subject() subject { return about(connectionsTable, c.stop, c.from, c.to) }

func changesOf(l *lineplan.LinePlan) []change {
	var changes []change
	for i, c := range l.Connections {
		changes = append(changes, change{c.Stop, c.From, c.To, &l.Connections[i].Wait})
	}
	for i, activity := range l.Activities {
		if activity.Name != today.ConnectionName || activity.From == nil {
			continue
		}
		from := parseTrips(activity.From.Trips)
		line := slices.IndexFunc(l.Lines, func(line lineplan.Line) bool { return line.ID == from.line })
		stop := callsOf(&l.Lines[line], from.direction)[activity.From.Call-1].Stop
		changes = append(changes, change{stop, activity.From.Trips, activity.To.Trips, &l.Activities[i].Time})
	}
	return changes
}

// setConnections first changes those that are there, so that no row is taken for a change of another.
func (a *periodApplier) setConnections() {
	if len(a.rows.Connections) == 0 {
		return
	}
	byStop := map[string][]change{}
	for _, c := range changesOf(a.l) {
		byStop[c.stop] = append(byStop[c.stop], c)
	}
	givenUp := map[*lineplan.Duration]bool{}
	var added []lineplan.Connection
	for _, row := range a.rows.Connections {
		at := place{connectionsTable, row.Origin}
		stops := mapped(a.find(a.stops, at, "stop", row.Stop), func(stop int) string { return a.stopIDs[stop] })
		froms := a.findTrips(at, "from", row.From)
		tos := a.findTrips(at, "to", row.To)
		if stops == nil || froms == nil || tos == nil {
			continue
		}
		var named []change
		for _, stop := range stops {
			named = append(named, without(byStop[stop], func(c change) bool { return !anyCovers(froms, c.from) || !anyCovers(tos, c.to) })...)
		}
		switch {
		case isNo(row.Keep):
			for _, c := range named {
				givenUp[c.wait] = true
			}
			if len(named) == 0 {
				a.warn(at.says("", "the row has no effect: no such connection is required or kept"))
			}
		case len(named) > 0:
			a.changeWaits(row, named)
		default:
			added = append(added, a.newConnections(row, stops, froms, tos)...)
		}
	}
	a.l.Connections = append(dropWaits(a.l.Connections, givenUp, func(c *lineplan.Connection) *lineplan.Duration { return &c.Wait }), added...)
	a.l.Activities = dropWaits(a.l.Activities, givenUp, func(activity *lineplan.Activity) *lineplan.Duration { return &activity.Time })
}

func dropWaits[T any](items []T, givenUp map[*lineplan.Duration]bool, waitOf func(*T) *lineplan.Duration) []T {
	var kept []T
	for i := range items {
		if !givenUp[waitOf(&items[i])] {
			kept = append(kept, items[i])
		}
	}
	return kept
}

func anyCovers(all []trips, name string) bool {
	return slices.ContainsFunc(all, func(t trips) bool { return t.covers(name) })
}

// waitOver returns a wait with the ends that a row gives. The other end yields if it must.
func (a *periodApplier) waitOver(wait lineplan.Duration, row Connection) lineplan.Duration {
	at := place{connectionsTable, row.Origin}
	if row.Most != nil {
		wait.Max = a.roundedDown(at, "most", *row.Most)
		wait.Min = min(wait.Min, wait.Max)
	}
	if row.Least != nil {
		wait.Min = a.roundedUp(at, "least", *row.Least)
		wait.Max = max(wait.Min, wait.Max)
	}
	return wait
}

// changeWaits leaves all alone if the row just describes one of them, since two may have the same names.
func (a *periodApplier) changeWaits(row Connection, named []change) {
	describes := func(c change) bool {
		return c.from == row.From && c.to == row.To && a.waitOver(*c.wait, row) == *c.wait
	}
	if slices.ContainsFunc(named, describes) {
		return
	}
	for _, c := range named {
		*c.wait = a.waitOver(*c.wait, row)
		a.written[c.subject()] = true
	}
}

// newConnections has one for each pair of directions. Of several, it leaves out those that lead back the way one came.
func (a *periodApplier) newConnections(row Connection, stops []string, froms, tos []trips) []lineplan.Connection {
	var onward, back []lineplan.Connection
	for _, stop := range stops {
		wait := a.waitOver(a.usualWait(stop), row)
		for _, from := range froms {
			for _, to := range tos {
				arriving, leaving := a.callsOf(from), a.callsOf(to)
				before := slices.IndexFunc(arriving[1:], func(call lineplan.Call) bool { return call.Stop == stop })
				at := slices.IndexFunc(leaving[:len(leaving)-1], func(call lineplan.Call) bool { return call.Stop == stop })
				c := lineplan.Connection{Stop: stop, From: from.String(), To: to.String(), Wait: wait}
				switch {
				case before < 0 || at < 0:
					continue
				case arriving[before].Stop == leaving[at+1].Stop:
					back = append(back, c)
				default:
					onward = append(onward, c)
				}
				a.written[about(connectionsTable, c.Stop, c.From, c.To)] = true
			}
		}
	}
	if onward == nil && back == nil {
		a.fail(place{connectionsTable, row.Origin}.says("stop", "%s does not arrive at %s, or %s does not leave from there", row.From, row.Stop, row.To))
	}
	if onward == nil {
		return back
	}
	return onward
}

// usualWait is the range in which a connection at a stop is kept.
func (a *periodApplier) usualWait(stop string) lineplan.Duration {
	changes := keep.NewChanges(a.l.Unit(), a.Today.LeastChange, a.Today.ShortChange, a.Today.LongChange)
	least := changes.Least
	if a.l.Demand != nil && a.l.Demand.MinTransfer > 0 {
		least = a.l.Demand.MinTransfer
	}
	least = valueOr(a.Today.LeastChange, valueOr(entryOf(a.l, stop).MinTransfer, least))
	return lineplan.Duration{Min: least, Max: max(least, changes.Long)}
}

func (a *periodApplier) setTurns() {
	for _, row := range a.rows.Turns {
		at := place{turnsTable, row.Origin}
		froms := a.findTrips(at, "from", row.From)
		tos := a.findTrips(at, "to", row.To)
		meet := false
		for _, from := range froms {
			for _, to := range tos {
				if a.meet(from, to) {
					meet = true
					a.setTurn(row, from.String(), to.String())
				}
			}
		}
		switch {
		case meet || froms == nil || tos == nil:
		case isNo(row.Keep):
			a.warn(at.says("", "the row has no effect: %s does not start where %s ends, or is in another group", row.To, row.From))
		default:
			a.fail(at.says("to", "%s does not start where %s ends, or is in another group", row.To, row.From))
		}
	}
}

// meet reports whether the vehicle of one trip could run the other next.
func (a *periodApplier) meet(from, to trips) bool {
	arriving := a.callsOf(from)
	return arriving[len(arriving)-1].Stop == a.callsOf(to)[0].Stop && a.line(from.line).Fleet == a.line(to.line).Fleet
}

// setTurn overrules an entry of the line plan that says the opposite of just these two.
func (a *periodApplier) setTurn(row Turn, from, to string) {
	wanted := lineplan.Turn{From: from, Only: []string{to}}
	if isNo(row.Keep) {
		wanted = lineplan.Turn{From: from, Never: []string{to}}
	}
	if slices.ContainsFunc(a.l.Turns, func(turn lineplan.Turn) bool {
		return turn.From == from && (isNo(row.Keep) && slices.Contains(turn.Never, to) || !isNo(row.Keep) && slices.Equal(turn.Only, wanted.Only))
	}) {
		return
	}
	a.l.Turns = dropFrom(a.l.Turns, 0, func(turn *lineplan.Turn) bool {
		if turn.From != from {
			return false
		}
		if isNo(row.Keep) {
			return slices.Equal(turn.Only, wanted.Never)
		}
		turn.Never = without(turn.Never, func(name string) bool { return name == to })
		return len(turn.Only)+len(turn.Never) == 0
	})
	a.l.Turns = append(a.l.Turns, wanted)
	a.written[about(turnsTable, from, to)] = true
}
