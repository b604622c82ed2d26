package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// WithTimetableOf returns a copy of the input in which today's timetable is that of another.
// A line takes the times of the line with its ID or name, its stops and its frequency, whichever
// way round that is written. A line without one becomes New. The notices name what was not matched.
func (in *Input) WithTimetableOf(other *Input) (*Input, []notice.Notice, error) {
	if in.LinePlan == nil || other == nil || other.LinePlan == nil || len(other.Timetable) == 0 {
		return nil, nil, errors.New("it has no times")
	}
	own, theirs := in.LinePlan, other.LinePlan
	if periodOf(own) != periodOf(theirs) {
		return nil, nil, fmt.Errorf("its period is %v, and that of the input %v", periodOf(theirs), periodOf(own))
	}
	result := *in
	result.LinePlan = new(*own)
	result.LinePlan.Lines = slices.Clone(own.Lines)
	result.Timetable = nil
	result.Marks.Layovers = nil // they are those of the input's own times
	match := newLineMatcher(own, other)
	var added []string
	for i, line := range own.Lines {
		if !line.RunsToday() {
			continue
		}
		trips, err := match.tripsFor(line)
		if err != nil {
			return nil, nil, err
		}
		if trips == nil {
			result.LinePlan.Lines[i].New = true
			added = append(added, line.ID)
		}
		result.Timetable = append(result.Timetable, trips...)
	}
	if result.Timetable == nil {
		return nil, nil, errors.New("none of its lines has the name, the stops and the frequency of one of the input's")
	}
	return &result, unmatchedNotices(added, match.unused()), nil
}

func periodOf(l *lineplan.LinePlan) time.Duration { return time.Duration(l.Period) * l.Unit() }

func unmatchedNotices(added, dropped []string) []notice.Notice {
	const mostNamed = 8
	var notices []notice.Notice
	if added != nil {
		notices = append(notices, notice.New(notice.Assumed,
			"these lines do not run today with their stops and frequency, so they are new and free to move: %s", words.List(added, mostNamed)))
	}
	if dropped != nil {
		notices = append(notices, notice.New(notice.Assumed,
			"these lines of today are not in the input, and today's fleet is counted without them: %s", words.List(dropped, mostNamed)))
	}
	return notices
}

// lineMatcher finds the trips of another input that run a line plan's lines.
type lineMatcher struct {
	own, theirs          *lineplan.LinePlan
	ownNames, theirNames map[string]string      // of stops, by ID
	trips                map[string][]plan.Trip // by line
	used                 map[string]bool
}

func newLineMatcher(own *lineplan.LinePlan, other *Input) *lineMatcher {
	m := &lineMatcher{
		own: own, theirs: other.LinePlan, ownNames: stopNames(own), theirNames: stopNames(other.LinePlan),
		trips: map[string][]plan.Trip{}, used: map[string]bool{},
	}
	for _, trip := range other.Timetable {
		m.trips[trip.Line] = append(m.trips[trip.Line], trip)
	}
	return m
}

func stopNames(l *lineplan.LinePlan) map[string]string {
	names := map[string]string{}
	for _, stop := range l.Stops {
		names[stop.ID] = stop.Name
	}
	return names
}

// tripsFor returns nil if no line matches. The same ID comes before the same name.
func (m *lineMatcher) tripsFor(line lineplan.Line) ([]plan.Trip, error) {
	var byID, byName []string
	for _, other := range m.theirs.Lines {
		if other.ID == line.ID {
			byID = append(byID, other.ID)
		} else if cmp.Or(other.Name, other.ID) == cmp.Or(line.Name, line.ID) {
			byName = append(byName, other.ID)
		}
	}
	for _, id := range slices.Concat(byID, byName) {
		if m.used[id] {
			continue
		}
		for _, turned := range []bool{false, true} {
			if trips := m.asTripsOf(line, m.trips[id], turned); trips != nil {
				m.used[id] = true
				return trips, m.convertUnits(trips)
			}
		}
	}
	return nil, nil
}

// asTripsOf returns copies of trips under a line's names, or nil if they are not all of its trips.
// With turned, their forward is the line's backward.
func (m *lineMatcher) asTripsOf(line lineplan.Line, given []plan.Trip, turned bool) []plan.Trip {
	calls := map[plan.Direction][]lineplan.Call{plan.Forward: line.Forward}
	if !line.OneWay {
		calls[plan.Backward] = line.Backward
	}
	if !line.OneWay && len(line.Backward) == 0 {
		calls[plan.Backward] = model.Mirrored(line.Forward)
	}
	if len(given) != len(calls)*max(line.Frequency, 1) {
		return nil
	}
	trips := slices.Clone(given)
	for i := range trips {
		trip := &trips[i]
		if turned {
			trip.Direction = map[plan.Direction]plan.Direction{plan.Forward: plan.Backward, plan.Backward: plan.Forward}[trip.Direction]
		}
		if !slices.EqualFunc(calls[trip.Direction], trip.Calls, m.sameStop) {
			return nil
		}
		trip.Line = line.ID
		trip.ID = plan.TripID(line.ID, trip.Direction, trip.Repetition)
		trip.Calls = slices.Clone(trip.Calls)
		for k, call := range calls[trip.Direction] {
			trip.Calls[k].Stop = call.Stop
		}
	}
	return trips
}

func (m *lineMatcher) sameStop(own lineplan.Call, theirs plan.Call) bool {
	return own.Stop == theirs.Stop || cmp.Or(m.ownNames[own.Stop], own.Stop) == cmp.Or(m.theirNames[theirs.Stop], theirs.Stop)
}

// convertUnits changes the times of trips from the other line plan's units to the own.
func (m *lineMatcher) convertUnits(trips []plan.Trip) error {
	for _, trip := range trips {
		for i := range trip.Calls {
			for _, event := range []**int{&trip.Calls[i].Arrival, &trip.Calls[i].Departure} {
				if *event == nil {
					continue
				}
				at := time.Duration(**event) * m.theirs.Unit()
				if at%m.own.Unit() != 0 {
					return fmt.Errorf("trip %s has a time at %s that the input's unit of %v cannot hold", trip.ID, trip.Calls[i].Stop, m.own.Unit())
				}
				*event = new(int(at / m.own.Unit()))
			}
		}
	}
	return nil
}

func (m *lineMatcher) unused() []string {
	var ids []string
	for _, line := range m.theirs.Lines {
		if line.RunsToday() && !m.used[line.ID] {
			ids = append(ids, line.ID)
		}
	}
	return ids
}
