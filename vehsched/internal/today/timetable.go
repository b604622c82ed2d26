// Package today reads what is good about an existing timetable: it turns that
// into requirements, and says how much of it another timetable gives up.
package today

import (
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Given is today's timetable, and what the input and the user say about it.
type Given struct {
	Times   model.Times // nil for a trip of an empty line that has none
	Next    []int       // the turns, or nil if they are not known
	Marks   lineplan.Marks
	Changes Changes
	Rule    plan.Rule // that the timetable must be able to run under
}

// Timetable is today's timetable, with its trips in series.
type Timetable struct {
	*model.Model
	Given
	Namer
	series [][]*series // by route; none for an empty line
	named  map[string][]*series
}

// series is trips that a requirement names together: a whole route whose trips
// repeat exactly, or else one trip. Its times are those of its first trip, and
// recur every step.
type series struct {
	name  string
	route int
	trip  int
	step  int
}

// New takes times for every trip but those of empty lines, and marks whose names are in the line plan.
func New(m *model.Model, given Given) *Timetable {
	t := &Timetable{Model: m, Given: given, Namer: NewNamer(m), series: make([][]*series, len(m.Routes)), named: map[string][]*series{}}
	for r, route := range m.Routes {
		if !m.Source.Lines[route.Line].RunsToday() {
			continue
		}
		for trip := route.FirstTrip; trip < route.FirstTrip+route.Frequency; trip++ {
			single := &series{m.TripID(trip), r, trip, m.Period}
			t.series[r] = append(t.series[r], single)
			t.named[single.name] = []*series{single}
		}
		if t.repeatsExactly(route) {
			t.series[r] = []*series{{m.RouteName(r), r, route.FirstTrip, m.Period / route.Frequency}}
		}
		t.named[m.RouteName(r)] = t.series[r]
	}
	return t
}

func (t *Timetable) repeatsExactly(route model.Route) bool {
	if !route.Even || t.Period%route.Frequency != 0 {
		return false
	}
	for trip := route.FirstTrip; trip < route.FirstTrip+route.Frequency; trip++ {
		for event, first := range t.Times[route.FirstTrip] {
			if model.Mod(t.Times[trip][event]-first, t.Period) != t.Offset(trip) {
				return false
			}
		}
	}
	return true
}

// units returns a length of time in the line plan's units, rounded down.
func (t *Timetable) units(d time.Duration) int {
	return int(d / t.Source.Unit())
}

// event is a series' departure or arrival, by its index in a trip's times.
type event struct {
	*series
	index int
}

func (e event) arrival() bool { return e.index%2 == 1 }

// following returns the trip's next event.
func (e event) following() event { return event{e.series, e.index + 1} }

// runAfter returns the length of the run that begins with a departure.
func runAfter(times model.Times, departure event) int {
	return times[departure.trip][departure.index+1] - times[departure.trip][departure.index]
}

func (e event) named() lineplan.Event {
	return lineplan.Event{Trips: e.name, Call: (e.index+1)/2 + 1, Arrival: e.arrival()}
}

func (t *Timetable) leg(e event) model.Leg {
	return t.Routes[e.route].Legs[e.index/2]
}

func (t *Timetable) stop(e event) int {
	if e.arrival() {
		return t.leg(e).To
	}
	return t.leg(e).From
}

func (t *Timetable) stopIndex(id string) int {
	return slices.IndexFunc(t.Stops, func(s model.Stop) bool { return s.ID == id })
}

// unique reports whether the event's trips and stop select no other event of its kind.
func (t *Timetable) unique(e event) bool {
	return len(t.eventsAt(e.series, t.stop(e), e.arrival())) == 1
}

func (t *Timetable) eventsAt(s *series, stop int, arrival bool) []event {
	var events []event
	for i, leg := range t.Routes[s.route].Legs {
		if arrival && leg.To == stop {
			events = append(events, event{s, 2*i + 1})
		} else if !arrival && leg.From == stop {
			events = append(events, event{s, 2 * i})
		}
	}
	return events
}

// gap returns the least time from a to b. All others exceed it by a multiple of the step.
func gap(times model.Times, a, b event) (least, step int) {
	step = model.GCD(a.step, b.step)
	return model.Mod(times[b.trip][b.index]-times[a.trip][a.index], step), step
}

// apart returns how close two events come, whichever is first.
func apart(times model.Times, a, b event) int {
	least, step := gap(times, a, b)
	if a == b {
		return step
	}
	return min(least, step-least)
}

// departuresByWay lists the departures onto each track in each direction. Single
// tracks are left out, since they keep all trips apart and in order already.
func (t *Timetable) departuresByWay() [][]event {
	ways := make([][]event, 2*len(t.Tracks))
	for _, s := range slices.Concat(t.series...) {
		for i, leg := range t.Routes[s.route].Legs {
			if !t.Tracks[leg.Track].Single {
				ways[t.Way(leg)] = append(ways[t.Way(leg)], event{s, 2 * i})
			}
		}
	}
	return ways
}
