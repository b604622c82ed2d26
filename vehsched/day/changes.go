package day

import (
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/names"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// Change is one thing that a plan does otherwise than today: a shift, or a published turn that it gives up.
type Change struct {
	// Number counts from 1, and is the same wherever the plan is shown.
	Number int
	Text   string
	// One of these is set.
	Shift *Shift
	Turn  *ChangedTurn
}

// ChangedTurn is a published turn, from trip From to trip Today, that a plan gives up.
type ChangedTurn struct {
	From, Today int
	// To is the trip that follows From instead, and Before the one that Today follows. Each is -1 if there is none.
	To, Before int
}

// ChangedTurns counts the published turns that the plan gives up.
func (p *Plan) ChangedTurns() int { return p.PublishedTurns - p.KeptTurns }

// Shifts returns how the plan's times differ from today's.
func (p *Plan) Shifts() []Shift {
	if p == nil || p.rules == nil {
		return nil
	}
	return p.rules.shifts
}

// Changes lists the plan's shifts. If turns are kept, those that it gives up follow in order of time.
func (p *Plan) Changes() []Change {
	r := p.ruleSet()
	if r == nil {
		return nil
	}
	say := r.wording()
	var changes []Change
	for _, shift := range r.shifts {
		changes = append(changes, Change{Number: len(changes) + 1, Text: say.shift(shift), Shift: &shift})
	}
	if !r.keeps(keep.Turns) {
		return changes
	}
	next, previous := r.noTrips(), r.noTrips()
	for _, turn := range turnsOf(p.tripsOfBlocks()) {
		next[turn.From] = turn.To
		previous[turn.To] = turn.From
	}
	for _, trip := range r.tripsByArrival() {
		if today := r.publishedTo[trip]; today != none && today != next[trip] {
			turn := ChangedTurn{From: trip, Today: today, To: next[trip], Before: previous[today]}
			changes = append(changes, Change{Number: len(changes) + 1, Text: say.turn(turn), Turn: &turn})
		}
	}
	return changes
}

// RouteLabels returns what to call each route: its name, with its termini if that is empty or shared.
func (s *Service) RouteLabels() []string {
	lines := make([]names.Line, len(s.Routes))
	for i, route := range s.Routes {
		lines[i] = names.Line{ID: route.ID, Name: route.Name}
	}
	type ends struct{ route, from, to int }
	uses, most := map[ends]int{}, make([]int, len(s.Routes))
	for _, t := range s.Trips {
		if !within(s.Routes, t.Route) || !within(s.Stops, t.Origin(), t.Destination()) {
			continue
		}
		key := ends{t.Route, t.Origin(), t.Destination()}
		uses[key]++
		if uses[key] > most[t.Route] {
			most[t.Route] = uses[key]
			lines[t.Route].From = s.Stops[key.from].Name
			lines[t.Route].To = s.Stops[key.to].Name
		}
	}
	return names.Lines(lines)
}

// wording says things as a planner would.
type wording struct {
	*Service
	labels []string // by route
}

func (s *Service) wording() wording { return wording{s, s.RouteLabels()} }

func (w wording) shift(s Shift) string {
	when := fmt.Sprintf("%d min later", s.Minutes)
	if s.Minutes < 0 {
		when = fmt.Sprintf("%d min earlier", -s.Minutes)
	}
	return fmt.Sprintf("Route %s: %s from %s to %s", w.labels[s.Route], when, w.Stops[s.From].Name, w.Stops[s.To].Name)
}

// arrival names the vehicle of a trip that has ended.
func (w wording) arrival(trip int) string {
	t := w.Trips[trip]
	return fmt.Sprintf("route %s arriving %s at %s", w.labels[t.Route], clock.Format(t.Arrival()), w.Stops[t.Destination()].Name)
}

// departure names a trip, with its first stop unless that is where another has ended.
func (w wording) departure(trip, after int) string {
	t := w.Trips[trip]
	text := fmt.Sprintf("route %s at %s", w.labels[t.Route], clock.Format(t.Departure))
	if from := w.Stops[t.Origin()]; from.Terminal != w.Stops[w.Trips[after].Destination()].Terminal {
		text += " from " + from.Name
	}
	return text
}

func (w wording) turn(t ChangedTurn) string {
	instead := "ends its day"
	if t.To != none {
		instead = "goes on as " + w.departure(t.To, t.From)
	}
	takenOver := "which then starts a block"
	if t.Before != none {
		takenOver = "which then follows " + w.arrival(t.Before)
	}
	return fmt.Sprintf("The vehicle of %s %s. Today it runs %s, %s", w.arrival(t.From), instead, w.departure(t.Today, t.From), takenOver)
}
