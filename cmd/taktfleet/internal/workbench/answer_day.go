package workbench

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/day"
)

// dayNames calls routes and stops as a planner does.
type dayNames struct {
	*day.Service
	routes []string
}

func (n dayNames) station(stop int) day.Stop { return n.Stops[n.Stops[stop].Station] }

// end describes a trip at one of its ends, by its time there and the stop at its other end.
func (n dayNames) end(trip day.Trip, time, here int, preposition string, there int) tripEnd {
	label := fmt.Sprintf("%s %s %s %s", words.TimeOfDay(time), n.routes[trip.Route], preposition, n.station(there).Name)
	return tripEnd{Trip: trip.ID, Label: label, Stop: n.station(n.Stops[here].Terminal).Name, Time: time}
}

func (n dayNames) turns(p *day.Plan) []turn {
	var turns []turn
	for _, block := range p.Blocks {
		for i, next := range block.Trips[1:] {
			from := n.Trips[block.Trips[i]]
			to := n.Trips[next]
			turns = append(turns, turn{
				Arrival:   n.end(from, from.Arrival(), from.Destination(), "from", from.Origin()),
				Departure: n.end(to, to.Departure, to.Origin(), "to", to.Destination()),
			})
		}
	}
	sortTurns(turns)
	return turns
}

// moveTarget names the trips of a route from one station to another.
func moveTarget(s *day.Service, route, from, to int) string {
	return strings.Join([]string{s.Routes[route].ID, s.Stops[s.Stops[from].Station].ID, s.Stops[s.Stops[to].Station].ID}, "/")
}

func (n dayNames) movables() []movable {
	var all []movable
	for _, trip := range n.Trips {
		all = append(all, movable{
			Target: moveTarget(n.Service, trip.Route, trip.Origin(), trip.Destination()),
			Label:  fmt.Sprintf("%s from %s to %s", n.routes[trip.Route], n.station(trip.Origin()).Name, n.station(trip.Destination()).Name),
		})
	}
	slices.SortFunc(all, func(a, b movable) int { return cmp.Or(cmp.Compare(a.Label, b.Label), cmp.Compare(a.Target, b.Target)) })
	return slices.Compact(all)
}

// addDay offers the turns of a plan in which no step has moved a trip, since they can be fixed as they are.
func (a *answer) addDay(p, unshifted *day.Plan) {
	names := dayNames{unshifted.Service, unshifted.Service.RouteLabels()}
	a.Details.Turns = names.turns(unshifted)
	a.Details.Movables = names.movables()
	if fleets := p.FleetSizes(); len(fleets) > 1 {
		var parts []string
		for _, fleet := range fleets {
			parts = append(parts, fmt.Sprint(fleet.Fleet, " ", fleet.Vehicles))
		}
		a.addFigure("By fleet", words.SomeOf(parts, 8))
	}
	if p.Depots != nil {
		var parts []string
		for _, kind := range p.KindSizes() {
			parts = append(parts, strings.Join(strings.Fields(fmt.Sprint(kind.Depot, " ", kind.Vehicle, " ", kind.Vehicles)), " "))
		}
		a.addFigure("By depot and type", words.SomeOf(parts, 8))
	}
}

func dayFigures(p *day.Plan, todaysKnockOn *float64) []figure {
	longest := p.Hours().Longest / 60
	figures := []figure{
		{"Empty running", words.Grouped(float64((p.EmptySeconds()+59)/60)) + " min"},
		{"Longest block", fmt.Sprintf("%d h %02d", longest/60, longest%60)},
	}
	figures = append(figures, knockOnFigures(new(p.KnockOn().Minutes), todaysKnockOn)...)
	if p.PublishedTurns > 0 {
		figures = append(figures, figure{"Changed turns", fmt.Sprintf("%d of %d", p.ChangedTurns(), p.PublishedTurns)})
	}
	return figures
}

func (a *answer) addStaircase(result *job.DaySavings) {
	stairs := result.Savings
	a.Details.Today = stairs.Today
	a.Details.WrittenStep = result.Step.Vehicles
	var todaysKnockOn *float64
	if stairs.Baseline != nil {
		todaysKnockOn = new(stairs.Baseline.KnockOn().Minutes)
	}
	made := map[string]bool{} // the planner's own moves
	for _, move := range result.Input.Service.Moves {
		made[moveTarget(result.Input.Service, move.Route, move.From, move.To)] = true
	}
	for _, s := range stairs.Steps {
		shown := step{Vehicles: s.Vehicles, Proven: s.Proven, GivenUp: lossesOf(s.Plan.GivenUp), Figures: dayFigures(s.Plan, todaysKnockOn)}
		switch {
		case s.ChangedRoutes > 0:
			shown.Effort = words.Counted(s.ChangedRoutes, "route")
		case s.Plan.PublishedTurns > 0:
			shown.Effort = words.Counted(s.Plan.ChangedTurns(), "turn")
		default:
			shown.Effort = "other blocks"
		}
		offers := dayOffers{s.Plan.Service, map[string]string{}}
		for _, shift := range s.Shifts {
			if target := moveTarget(offers.Service, shift.Route, shift.From, shift.To); !made[target] {
				offers.moves[target] = job.MoveText(target, []int{shift.Minutes}, time.Minute)
			}
		}
		for _, c := range s.Plan.Changes() {
			shown.Changes = append(shown.Changes, offers.change(c))
		}
		a.Details.Steps = append(a.Details.Steps, shown)
	}
	for i, c := range stairs.Concessions {
		a.Details.Ways = append(a.Details.Ways, way{Text: c.Text, Vehicles: c.Vehicles, Take: taking(result.WayAssumptions(i), c.Settings)})
	}
}

// dayOffers says how to accept and to refuse the changes of a step.
type dayOffers struct {
	*day.Service
	// moves has the step's shifts that are not made yet, by their target.
	moves map[string]string
}

func (o dayOffers) change(c day.Change) change {
	shown := change{Number: c.Number, Text: c.Text}
	if t := c.Turn; t != nil {
		isAccepted := slices.Contains(o.Fixed, day.Link{From: t.From, To: t.To}) || slices.Contains(o.Forbidden, day.Link{From: t.From, To: t.Today})
		if !isAccepted {
			shown.Accept = o.acceptTurn(*t)
			shown.Refuse = o.turn(t.From, t.Today, true)
		}
		return shown
	}
	if move, isOpen := o.moves[moveTarget(o.Service, c.Shift.Route, c.Shift.From, c.Shift.To)]; isOpen {
		shown.Accept = &decision{Move: []string{move}}
		shown.Refuse = freezing(o.Routes[c.Shift.Route].ID)
	}
	return shown
}

func (o dayOffers) turn(from, to int, keep bool) *decision {
	return withRows(&assume.Set{Turns: []assume.Turn{{From: o.Trips[from].ID, To: o.Trips[to].ID, Keep: &keep}}})
}

// acceptTurn takes the shifts of both trips along, since the new turn may be too short without them.
func (o dayOffers) acceptTurn(t day.ChangedTurn) *decision {
	if t.To < 0 {
		return o.turn(t.From, t.Today, false)
	}
	d := o.turn(t.From, t.To, true)
	for _, trip := range []day.Trip{o.Trips[t.From], o.Trips[t.To]} {
		move, isOpen := o.moves[moveTarget(o.Service, trip.Route, trip.Origin(), trip.Destination())]
		if isOpen && !slices.Contains(d.Move, move) {
			d.Move = append(d.Move, move)
		}
	}
	return d
}
