package advice

import (
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Apply returns a timetable with some moves made, such as those of a [Change] that is accepted.
// It goes by each move's Trips and Shifts, and one shift alone holds for all events.
// Moves of the same trip add up. It does not check the result against the line plan.
func Apply(l *lineplan.LinePlan, timetable []plan.Trip, moves ...Move) ([]plan.Trip, error) {
	if err := l.Validate(); err != nil {
		return nil, err
	}
	moved := slices.Clone(timetable)
	for _, move := range moves {
		for _, id := range move.Trips {
			i := slices.IndexFunc(moved, func(trip plan.Trip) bool { return trip.ID == id })
			if i < 0 {
				return nil, fmt.Errorf("the timetable has no trip %q", id)
			}
			calls, err := shiftedCalls(moved[i].Calls, move.Shifts, l.Period)
			if err != nil {
				return nil, fmt.Errorf("trip %s: %w", id, err)
			}
			moved[i].Calls = calls
		}
	}
	return moved, nil
}

// shiftedCalls keeps the first departure within the period.
func shiftedCalls(calls []plan.Call, shifts []int, period int) ([]plan.Call, error) {
	calls = slices.Clone(calls)
	var times []*int
	for i := range calls {
		for _, time := range []**int{&calls[i].Arrival, &calls[i].Departure} {
			if *time != nil {
				*time = new(**time)
				times = append(times, *time)
			}
		}
	}
	if len(shifts) == 1 {
		shifts = slices.Repeat(shifts, len(times))
	}
	if len(shifts) != len(times) || len(times) == 0 {
		return nil, fmt.Errorf("it has %d departures and arrivals, so give one shift or that many, not %d", len(times), len(shifts))
	}
	first := *times[0] + shifts[0]
	rounds := (first%period+period)%period - first
	for i, time := range times {
		*time += shifts[i] + rounds
		if i > 0 && *time < *times[i-1] {
			return nil, fmt.Errorf("shift %d puts a time before the one that it follows", i+1)
		}
	}
	return calls, nil
}
