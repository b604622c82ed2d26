package ean

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Trip is a trip of the line plan on the network.
type Trip struct {
	Events     []int
	Activities []*Activity // between the events
}

// Trips returns the trips that AddLines found, by their IDs.
func (n *Network) Trips() map[string]Trip {
	trips := map[string]Trip{}
	for _, r := range n.placed {
		for k, c := range r.trips {
			trip := Trip{Activities: c}
			for i := range len(c) + 1 {
				trip.Events = append(trip.Events, c.event(i))
			}
			trips[plan.TripID(r.id, r.way, k+1)] = trip
		}
	}
	return trips
}

// TripsOf returns the trips of a line plan that was read from the network, but
// for the empty runs that were added after them.
func (n *Network) TripsOf(m *model.Model) ([]Trip, error) {
	byID := n.Trips()
	trips := make([]Trip, len(byID))
	for i := range trips {
		if i < len(m.Trips) {
			trips[i] = byID[m.TripID(i)]
		}
		if i >= len(m.Trips) || len(trips[i].Events) != 2*len(m.RouteOf(i).Legs) {
			return nil, errors.New("the line plan no longer has the trips of the network that it was read from")
		}
	}
	return trips, nil
}

// EventTimes returns the time of each event, given those of the trips.
func (n *Network) EventTimes(trips []Trip, times model.Times) []int {
	events := make([]int, len(n.Events))
	copy(events, n.Times) // for those on no trip
	for k, trip := range trips {
		for i, time := range times[k] {
			events[trip.Events[i]] = model.Mod(time, n.Period)
		}
	}
	return events
}

// TimetableFile returns the times of all events as a file, which warns if they break an activity.
func (n *Network) TimetableFile(name, header string, times []int) source.File {
	text := bytes.NewBufferString(header)
	for _, row := range n.Rows(times) {
		fmt.Fprintf(text, "%d; %d\n", row.ID, row.Time)
	}
	return source.File{Name: name, Data: text.Bytes(), Warnings: n.Breaches(times)}
}

// Untouched returns the trips to write. Lines that run as today, which Level
// gave, get the network's own times back, as long as the plan holds with those.
func (n *Network) Untouched(m *model.Model, out source.Output, today []plan.Trip) (trips []plan.Trip, warnings []string) {
	trips = out.Trips()
	times, timesErr := m.TimesOf(trips)
	level, levelErr := m.TimesOf(today)
	if n.Times == nil || timesErr != nil || levelErr != nil {
		return trips, nil
	}
	var given []plan.Trip
	for _, r := range n.placed {
		given = append(given, n.trips(r)...)
	}
	own, err := m.TimesOf(given)
	if err != nil {
		return trips, nil
	}
	changed, levelled := make([]bool, len(m.Source.Lines)), make([]bool, len(m.Source.Lines))
	for trip := range m.Trips {
		line := m.RouteOf(trip).Line
		changed[line] = changed[line] || !slices.Equal(times[trip], level[trip])
		levelled[line] = levelled[line] || !slices.Equal(own[trip], level[trip])
	}
	for line := range changed {
		if changed[line] || !levelled[line] {
			continue
		}
		restored := slices.Clone(times)
		for trip := range m.Trips {
			if m.RouteOf(trip).Line == line {
				restored[trip] = own[trip]
			}
		}
		if out.Plan == nil || faultsWith(m, out.Plan, restored) <= faultsWith(m, out.Plan, times) {
			times = restored
		} else {
			warnings = append(warnings, fmt.Sprintf("line %s departs as today, but the plan needs its arrivals evenly spaced", m.Source.Lines[line].ID))
		}
	}
	return m.PlanTrips(times), warnings
}

// faultsWith counts what a plan breaks with other times, apart from spacing.
func faultsWith(m *model.Model, p *plan.Plan, times model.Times) int {
	other := *p
	other.Trips = m.PlanTrips(times)
	return len(slices.DeleteFunc(plan.Verify(m.Source, &other), func(fault plan.Fault) bool { return fault.Kind == plan.SpacingFault }))
}
