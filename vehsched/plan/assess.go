package plan

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// Finding says how a plan fares with one requirement.
type Finding struct {
	Kind        FaultKind // of the fault that it is if not met
	Requirement string    // such as "1/forward must leave A at 10 to 14"
	Outcome     string    // such as "it leaves at 12"
	Met         bool
}

// Assess returns a finding for each of the line plan's requirements, met or
// not, kind by kind. The plan must have the line plan's trips.
func Assess(l *lineplan.LinePlan, p *Plan) ([]Finding, error) {
	if l != nil && !hasRequirements(l) {
		return nil, nil
	}
	v, err := newVerifier(l, p)
	if err != nil {
		return nil, err
	}
	if len(v.faults) > 0 {
		return nil, errors.New(v.faults[0].Message)
	}
	v.checkCirculations()
	return v.assess(l), nil
}

// hasRequirements spares a large plan without any the indices that judging them needs.
func hasRequirements(l *lineplan.LinePlan) bool {
	return len(l.FixedTimes)+len(l.Connections)+len(l.Intervals)+len(l.Activities)+len(l.Turns) > 0 ||
		slices.ContainsFunc(l.Lines, func(line lineplan.Line) bool { return line.Symmetry != nil }) ||
		slices.ContainsFunc(l.Stops, func(stop lineplan.Stop) bool { return stop.MaxTurn != nil || stop.Platforms != nil })
}

// assessor judges requirements once all trips are known to fit their routes.
type assessor struct {
	*verifier
	named    map[string][]*timedTrip
	visits   map[*route]map[string][]int // the calls at each stop
	findings []Finding
}

func (v *verifier) assess(l *lineplan.LinePlan) []Finding {
	if !hasRequirements(l) {
		return nil
	}
	a := assessor{verifier: v, named: map[string][]*timedTrip{}, visits: map[*route]map[string][]int{}}
	a.nameTrips()
	for _, fixed := range l.FixedTimes {
		a.fixedTime(fixed)
	}
	for _, connection := range l.Connections {
		a.connection(connection)
	}
	for _, interval := range l.Intervals {
		a.interval(interval)
	}
	for _, activity := range l.Activities {
		a.activity(activity)
	}
	for _, line := range l.Lines {
		if line.Symmetry != nil {
			a.symmetry(line.ID, *line.Symmetry)
		}
	}
	a.allowedTurns(l.Turns)
	a.longestTurns(l.Stops)
	a.platforms(l.Stops)
	return a.findings
}

func (a *assessor) nameTrips() {
	for _, r := range a.routes {
		a.named[r.name()] = slices.Clone(r.trips)
	}
	for _, trip := range a.trips {
		if trip.ID != trip.route.name() {
			a.named[trip.ID] = append(a.named[trip.ID], trip)
		}
	}
}

func (r routeName) name() string {
	return r.line + "/" + string(r.direction)
}

func (a *assessor) report(kind FaultKind, met bool, requirement, outcome string) {
	a.findings = append(a.findings, Finding{kind, requirement, outcome, met})
}

// event is a trip's time at a call, on the clock face.
type event struct {
	trip *timedTrip
	time int
}

// events returns the arrivals, or else the departures, of the named trips at a stop, by time.
func (a *assessor) events(stop string, arrival bool, names ...string) []event {
	var events []event
	seen := map[*timedTrip]bool{}
	for _, name := range names {
		for _, trip := range a.named[name] {
			if !seen[trip] {
				events = a.appendEvents(events, trip, arrival, a.callsAt(trip, stop)...)
			}
			seen[trip] = true
		}
	}
	return byTime(events)
}

func (a *assessor) eventsAtCall(e lineplan.Event) []event {
	var events []event
	for _, trip := range a.named[e.Trips] {
		events = a.appendEvents(events, trip, e.Arrival, e.Call-1)
	}
	return byTime(events)
}

func (a *assessor) appendEvents(events []event, trip *timedTrip, arrival bool, calls ...int) []event {
	for _, call := range calls {
		if arrival && 0 < call && call < len(trip.Calls) {
			events = append(events, event{trip, a.onClock(trip.arrival(call - 1))})
		} else if !arrival && call < len(trip.Calls)-1 {
			events = append(events, event{trip, a.onClock(trip.departure(call))})
		}
	}
	return events
}

func (a *assessor) callsAt(trip *timedTrip, stop string) []int {
	if a.visits[trip.route] == nil {
		calls := map[string][]int{}
		for i, call := range trip.Calls {
			calls[call.Stop] = append(calls[call.Stop], i)
		}
		a.visits[trip.route] = calls
	}
	return a.visits[trip.route][stop]
}

func byTime(events []event) []event {
	slices.SortStableFunc(events, func(a, b event) int { return a.time - b.time })
	return events
}

// stopWords adds a stop's name to an ID that does not show it.
func (n *network) stopWords(id string) string {
	if name := n.stops[id].Name; name != "" && name != id {
		return name + " (" + id + ")"
	}
	return id
}

func rangeWords(d lineplan.Duration) string {
	if d.Min == d.Max {
		return strconv.Itoa(d.Min)
	}
	return fmt.Sprintf("%d to %d", d.Min, d.Max)
}

// someOf lists the first few items, and counts the rest.
func someOf(items []string) string {
	const shown = 6
	if len(items) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
	}
	return strings.Join(items, ", ")
}
