package ean

import (
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// AddRequirements gives the line plan, after AddLines and AddStops, all that the
// activities ask beyond its runs, dwells and spacing. It prefers the headways of
// tracks and stops, and then names of whole routes, which solvers are quicker with.
func (n *Network) AddRequirements(in *source.Input, withHeadways bool) error {
	open := slices.Clone(n.narrower)
	for i := range n.Activities {
		if a := &n.Activities[i]; !a.onTrip() && n.binds(a) && (withHeadways || a.Type != Headway) {
			open = append(open, a)
		}
	}
	m := newGapMap(n, open)
	if err := m.checkClock(open); err != nil {
		return err
	}
	open = slices.DeleteFunc(open, m.spacingImplies)
	if len(open) == 0 {
		return nil
	}
	h, count := m.addHeadways(in.LinePlan), len(open)
	open = slices.DeleteFunc(open, h.imply)
	if count > len(open) {
		in.Notef("Headways apply: %s became the headways of %s and %s.", countActivities(count-len(open)),
			words.Count(len(in.LinePlan.Tracks), "track"), words.Count(len(h.stops), "stop"))
	}
	m.require(in.LinePlan, open)
	if len(open) > 0 {
		in.Notef("The line plan has requirements for %s of the network (%s); a line plan in JSON shows them.", countActivities(len(open)), typesOf(open))
	}
	return nil
}

func countActivities(count int) string {
	if count == 1 {
		return "1 activity"
	}
	return fmt.Sprintf("%d activities", count)
}

func typesOf(activities []*Activity) string {
	var types []string
	for _, a := range activities {
		if !slices.Contains(types, string(a.Type)) {
			types = append(types, string(a.Type))
		}
	}
	return strings.Join(types, ", ")
}

// checkClock allows activities to bind one event that is on no trip. That event
// stands for the clock, as the whole timetable can be turned until it has its time.
func (m *gapMap) checkClock(activities []*Activity) error {
	clock := model.None
	for _, a := range activities {
		for _, event := range []int{a.From, a.To} {
			switch {
			case m.positions[event].route != nil:
			case a.From == a.To || clock != model.None && clock != event:
				return fmt.Errorf("%s binds an event of type %q, and a line plan has only departures, arrivals and one clock; 'taktfleet pesp' solves the network as it is",
					m.nameOf(a), m.Events[event].Type)
			default:
				clock = event
			}
		}
	}
	return nil
}

func (m *gapMap) spacingImplies(a *Activity) bool {
	first, before := m.leader(a.From)
	second, after := m.leader(a.To)
	return first == second && model.Mod(after-before-a.Lower, m.Period) <= a.Upper-a.Lower
}

// require adds a requirement for each activity, or one for all that say the same
// of every repetition.
func (m *gapMap) require(linePlan *lineplan.LinePlan, activities []*Activity) {
	type statement struct {
		pair
		gap
	}
	forRoutes := map[statement]bool{}
	for _, a := range activities {
		key, g := m.onPair(a.From, a.To, m.gapOf(a))
		step := m.commonStep(a.From, a.To)
		said := statement{key, gap{g.start % step, g.length}}
		whole, seen := forRoutes[said]
		if !seen {
			whole = key[0] != key[1] && m.repeats(key, g, step)
			forRoutes[said] = whole
		}
		if !whole {
			m.addRequirement(linePlan, a, m.Period)
		} else if !seen {
			m.addRequirement(linePlan, a, step)
		}
	}
}

// addRequirement states that an activity's gap is forbidden after every step,
// in the plainest kind of requirement that can say so.
func (m *gapMap) addRequirement(linePlan *lineplan.LinePlan, a *Activity, step int) {
	first, second, lower := a.From, a.To, a.Lower
	if m.positions[second].route == nil {
		first, second, lower = second, first, -a.Upper
	}
	fromClock := m.positions[first].route == nil
	if fromClock && m.Times != nil {
		lower += m.Times[first]
	}
	lower = model.Mod(lower, step)
	time := lineplan.Duration{Min: lower, Max: lower + step - 1 - m.gapOf(a).length}
	to, stop := m.eventOf(second, step), m.Events[second].Stop
	if fromClock {
		switch {
		case !m.namedByStop(second):
			linePlan.Activities = append(linePlan.Activities, lineplan.Activity{Name: m.nameOf(a), To: to, Time: time})
		case to.Arrival:
			linePlan.FixedTimes = append(linePlan.FixedTimes, lineplan.FixedTime{Trips: to.Trips, Stop: stop, Arrival: &time})
		default:
			linePlan.FixedTimes = append(linePlan.FixedTimes, lineplan.FixedTime{Trips: to.Trips, Stop: stop, Departure: &time})
		}
		return
	}
	from := m.eventOf(first, step)
	plain := m.Events[first].Stop == stop && m.namedByStop(first) && m.namedByStop(second) && !to.Arrival && from.Trips != to.Trips
	switch {
	case plain && from.Arrival && a.Type == Change:
		linePlan.Connections = append(linePlan.Connections, lineplan.Connection{Stop: stop, From: from.Trips, To: to.Trips, Wait: time})
	case plain && !from.Arrival && a.Type == Headway && time.Min+time.Max == step:
		linePlan.Intervals = append(linePlan.Intervals, lineplan.Interval{Stop: stop, Trips: []string{from.Trips, to.Trips}, AtLeast: time.Min})
	default:
		linePlan.Activities = append(linePlan.Activities, lineplan.Activity{Name: m.nameOf(a), From: &from, To: to, Time: time})
	}
}

func (n *Network) nameOf(a *Activity) string {
	if a.Type == Fixed {
		return fmt.Sprintf("the fixed time of event %d", n.Events[a.To].ID)
	}
	return fmt.Sprintf("%s activity %d", a.Type, a.ID)
}

// eventOf names an event on its own trip, or on its whole route where a step
// below the period says that any repetition will do.
func (m *gapMap) eventOf(event, step int) lineplan.Event {
	p := m.positions[event]
	named := eventAt(plan.TripID(p.route.id, p.route.way, p.repetition+1), p.index)
	if len(p.route.trips) == 1 || step < m.Period && m.step(event) < m.Period {
		named.Trips = p.route.id + "/" + string(p.route.way)
	}
	return named
}

// eventAt names the event of some trips that has this index among their times.
func eventAt(trips string, index int) lineplan.Event {
	return lineplan.Event{Trips: trips, Call: (index+1)/2 + 1, Arrival: index%2 == 1}
}

// namedByStop reports whether an event is the only one of its type that its trip has at its stop.
func (m *gapMap) namedByStop(event int) bool {
	p := m.positions[event]
	stops := p.route.stops[p.index%2:][:len(p.route.stops)-1]
	stop := m.Events[event].Stop
	return !slices.Contains(stops[slices.Index(stops, stop)+1:], stop)
}
