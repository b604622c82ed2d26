package vehsched

import (
	"errors"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/passenger"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Travel is what a timetable means for a line plan's demand in one period.
type Travel struct {
	// Total is the travel time of all passengers who have a path, in the line
	// plan's units and with the change penalties.
	Total float64 `json:"total"`
	// Passengers counts all of them, and Unserved those among them whom no
	// timetable of these lines can take to their destination.
	Passengers float64 `json:"passengers"`
	Unserved   float64 `json:"unserved"`
}

// TravelTime sends every passenger on a quickest path through a timetable, as
// TimPassLib does: from boarding at the origin to alighting at the destination,
// where a change takes at least the transfer time and costs the penalty on top.
// The timetable may lack the trips of empty lines, and need not keep the line
// plan's constraints. Without demand the result is zero.
func TravelTime(linePlan *lineplan.LinePlan, timetable []plan.Trip) (Travel, error) {
	if linePlan == nil {
		return Travel{}, errors.New("no line plan given")
	}
	if err := linePlan.Validate(); err != nil {
		return Travel{}, err
	}
	m := model.New(linePlan)
	times, err := timesInService(m, timetable)
	if err != nil {
		return Travel{}, err
	}
	return Travel(passenger.TravelTime(m, times)), nil
}

// maxGivenTime keeps sums of a given timetable's times far from overflowing.
const maxGivenTime = 1 << 30

// timesInService reads a timetable that has every trip but those of empty lines.
func timesInService(m *model.Model, timetable []plan.Trip) (model.Times, error) {
	if len(timetable) == 0 {
		return nil, errors.New("the input holds no timetable")
	}
	times, err := m.TimesOf(timetable)
	if err != nil {
		return nil, fmt.Errorf("timetable: %w", err)
	}
	for trip, events := range times {
		switch {
		case events == nil && !m.Source.Lines[m.RouteOf(trip).Line].RunsToday():
		case events == nil:
			return nil, fmt.Errorf("timetable: trip %s has no times", m.TripID(trip))
		case !slices.IsSorted(events):
			return nil, fmt.Errorf("timetable: the times of trip %s run backwards; they must count on past the end of the period", m.TripID(trip))
		case events[0] < -maxGivenTime || events[len(events)-1] > maxGivenTime:
			return nil, fmt.Errorf("timetable: trip %s has a time beyond ±%d", m.TripID(trip), maxGivenTime)
		}
	}
	return times, checkStops(m, timetable)
}

// checkStops fails if a trip, whose calls are known to be the right number,
// calls at other stops than its line.
func checkStops(m *model.Model, timetable []plan.Trip) error {
	index := m.TripIndex()
	for _, given := range timetable {
		id := plan.TripID(given.Line, given.Direction, given.Repetition)
		legs := m.RouteOf(index[id]).Legs
		for i, call := range given.Calls {
			stop := legs[0].From
			if i > 0 {
				stop = legs[i-1].To
			}
			if want := m.Stops[stop].ID; call.Stop != want {
				return fmt.Errorf("timetable: call %d of trip %s is at %q, and its line's is at %q", i+1, id, call.Stop, want)
			}
		}
	}
	return nil
}
