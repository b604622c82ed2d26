package workbench

import (
	"fmt"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/day"
)

func stationName(s *day.Service, stop int) string { return s.Stops[s.Stops[stop].Station].Name }

func dayTurn(s *day.Service, from, to day.Trip) turn {
	end := func(trip day.Trip, time, here int, preposition string, there int) tripEnd {
		label := fmt.Sprintf("%s %s %s %s", words.TimeOfDay(time), s.Routes[trip.Route].Name, preposition, stationName(s, there))
		return tripEnd{Trip: trip.ID, Label: label, Stop: s.Stops[s.Stops[here].Terminal].Name, Time: time}
	}
	return turn{
		Arrival:   end(from, from.Arrival(), from.Destination(), "from", from.Origin()),
		Departure: end(to, to.Departure, to.Origin(), "to", to.Destination()),
	}
}

func emptyRunning(p *day.Plan) string {
	return words.Grouped(float64((p.EmptySeconds()+59)/60)) + " min"
}

func (a *answer) addDay(result *job.DayResult) {
	p := result.Plan
	s := p.Service
	for _, block := range p.Blocks {
		for i, next := range block.Trips[1:] {
			a.Details.Turns = append(a.Details.Turns, dayTurn(s, s.Trips[block.Trips[i]], s.Trips[next]))
		}
	}
	sortTurns(a.Details.Turns)
	if fleets := p.FleetSizes(); len(fleets) > 1 {
		var parts []string
		for _, fleet := range fleets {
			parts = append(parts, fmt.Sprint(fleet.Fleet, " ", fleet.Vehicles))
		}
		a.addFigure("By fleet", words.SomeOf(parts, 8))
	}
	a.addFigure("Empty running", emptyRunning(p))
	a.addFigure("Changes of route", fmt.Sprint(p.RouteChanges))
	if p.PublishedTurns > 0 {
		a.addFigure("Published turns kept", fmt.Sprintf("%d of %d", p.KeptTurns, p.PublishedTurns))
	}
}

func (a *answer) addStaircase(result *job.DaySavings, settings job.Settings) {
	a.Details.Today = result.Savings.Today
	a.Details.WrittenStep = result.Step.Vehicles
	for _, s := range result.Savings.Steps {
		a.Details.Steps = append(a.Details.Steps, step{Vehicles: s.Vehicles, Effort: words.Counted(s.ChangedRoutes, "route"), Proven: s.Proven})
	}
}
