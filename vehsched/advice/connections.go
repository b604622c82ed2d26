package advice

import (
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/today"
)

// connections has an item for each requirement that is one. Keep states some as activities of that name.
func (a *adviser) connections() obstacle {
	m := a.m
	o := obstacle{kind: Connections}
	for index, r := range m.Requirements {
		if r.Kind == model.Connection || r.Kind == model.Activity && r.From != nil && m.Source.Activities[r.Entry].Name == today.ConnectionName {
			o.items = append(o.items, index)
		}
	}
	o.concede = func(items []int) problem {
		l := *m.Source
		l.Connections = slices.Clone(l.Connections)
		l.Activities = slices.Clone(l.Activities)
		for _, index := range slices.Backward(items) {
			if r := m.Requirements[index]; r.Kind == model.Connection {
				l.Connections = slices.Delete(l.Connections, r.Entry, r.Entry+1)
			} else {
				l.Activities = slices.Delete(l.Activities, r.Entry, r.Entry+1)
			}
		}
		return a.problemOf(&l, a.options.Near)
	}
	o.needs = func(s *model.Schedule) []int {
		return slices.DeleteFunc(slices.Clone(o.items), func(index int) bool {
			return a.wait(m.Requirements[index], s.Times) <= m.Requirements[index].Range.Max
		})
	}
	o.describe = a.describeConnections
	return o
}

// wait returns the shortest time for a connection that is long enough.
func (a *adviser) wait(r model.Requirement, times model.Times) int {
	eventTimes := func(selections []model.Selection) (found []int) {
		for _, s := range selections {
			first, end := a.m.TripsOf(s)
			for trip := first; trip < end; trip++ {
				found = append(found, times[trip][s.Event])
			}
		}
		return found
	}
	spare := a.m.Period
	departures := eventTimes(r.To)
	for _, arrival := range eventTimes(r.From) {
		for _, departure := range departures {
			spare = min(spare, model.Mod(departure-arrival-r.Range.Min, a.m.Period))
		}
	}
	return r.Range.Min + spare
}

func (a *adviser) describeConnections(way *Way, items []int, s *model.Schedule) {
	var phrases []string
	for _, index := range items {
		r := a.m.Requirements[index]
		from := &a.m.Routes[r.From[0].Route]
		to := &a.m.Routes[r.To[0].Route]
		stop := from.Legs[r.From[0].Event/2].To
		c := Connection{Stop: a.m.Stops[stop].ID, Before: a.wait(r, a.today.Times), After: a.wait(r, s.Times), Lost: true}
		if r.Kind == model.Connection {
			c.From = a.m.Source.Connections[r.Entry].From
			c.To = a.m.Source.Connections[r.Entry].To
		} else {
			c.From = a.m.Source.Activities[r.Entry].From.Trips
			c.To = a.m.Source.Activities[r.Entry].To.Trips
		}
		way.Connections = append(way.Connections, c)
		phrases = append(phrases, fmt.Sprintf("at %s from %s to %s (a wait of %s, not %s)",
			a.now.StopName(stop), a.lineName(from.Line), a.lineName(to.Line), a.minutes(c.After), a.minutes(c.Before)))
	}
	way.Rows = givenUpRows(way.Connections)
	switch {
	case len(items) == 1:
		way.Text = "give up the connection " + phrases[0]
	case len(items) == 2 && a.opposite(a.m.Requirements[items[0]], a.m.Requirements[items[1]]):
		way.Text = "give up the connection " + phrases[0] + ", and the one back"
	default:
		way.Text = fmt.Sprintf("give up %d connections: %s", len(items), listed(phrases))
	}
}

// opposite reports whether one connection serves the way back of another.
func (a *adviser) opposite(there, back model.Requirement) bool {
	return there.Stop == back.Stop &&
		a.m.Routes[there.From[0].Route].Opposite == back.To[0].Route && a.m.Routes[there.To[0].Route].Opposite == back.From[0].Route
}
