package lineplan

import (
	"fmt"
	"math"

	"github.com/taktfleet/taktfleet/vehsched/internal/jsonfile"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
)

// requirementValidator counts the events that the names select, since one name can stand for thousands.
type requirementValidator struct {
	*validator
	names    *directory
	selected int
}

func (v *validator) requirements() {
	r := requirementValidator{validator: v, names: v.directory()}
	for i, fixed := range v.FixedTimes {
		r.fixedTime(numbered("fixed_times", "fixed time", i), fixed)
	}
	for i, connection := range v.Connections {
		at := numbered("connections", "connection", i)
		r.events(at, "from", connection.From, connection.Stop, true)
		r.events(at, "to", connection.To, connection.Stop, false)
		r.clockRange(at, "wait", connection.Wait)
	}
	for i, interval := range v.Intervals {
		r.interval(numbered("intervals", "interval", i), interval)
	}
	for i, turn := range v.Turns {
		r.turn(numbered("turns", "turn", i), turn)
	}
	for i, activity := range v.Activities {
		at := numbered("activities", "activity", i)
		if activity.From != nil {
			r.event(at, "from", *activity.From)
		}
		r.event(at, "to", activity.To)
		r.clockRange(at, "time", activity.Time)
	}
	if r.selected > MaxSelected {
		v.fail(root, "lines", fmt.Sprintf("the requirements select %d events and trips, above the limit of %d", r.selected, MaxSelected))
	}
}

func numbered(list, noun string, index int) place {
	return func() (jsonfile.Path, string) {
		return jsonfile.Path{list, jsonfile.Index(index)}, fmt.Sprintf("%s number %d", noun, index+1)
	}
}

func (r *requirementValidator) fixedTime(at place, fixed FixedTime) {
	switch {
	case (fixed.Arrival == nil) == (fixed.Departure == nil):
		r.fail(at, "departure", "it needs either arrival or departure; to fix both, write two entries")
	case fixed.Arrival != nil:
		r.events(at, "trips", fixed.Trips, fixed.Stop, true)
		r.clockRange(at, "arrival", *fixed.Arrival)
	default:
		r.events(at, "trips", fixed.Trips, fixed.Stop, false)
		r.clockRange(at, "departure", *fixed.Departure)
	}
}

func (r *requirementValidator) interval(at place, interval Interval) {
	if len(interval.Trips) == 0 {
		r.fail(at, "trips", "trips is empty")
	}
	for _, name := range interval.Trips {
		r.events(at, "trips", name, interval.Stop, false)
	}
	r.time(at, "at_least", &interval.AtLeast)
}

func (r *requirementValidator) turn(at place, turn Turn) {
	if (len(turn.Only) == 0) == (len(turn.Never) == 0) {
		r.fail(at, "only", "it needs either only or never, with at least one name")
	}
	r.trips(at, "from", turn.From)
	for _, name := range turn.Only {
		r.trips(at, "only", name)
	}
	for _, name := range turn.Never {
		r.trips(at, "never", name)
	}
}

func (r *requirementValidator) trips(at place, field, name string) (selection, bool) {
	found, why := r.names.find(name)
	if why != nil && !r.full() {
		r.fail(at, field, why())
	}
	r.selected += found.trips
	return found, why == nil
}

// events checks that a name selects an arrival, or else a departure, at a stop.
func (r *requirementValidator) events(at place, field, name, stop string, arrival bool) {
	found, known := r.trips(at, field, name)
	if !known || r.full() {
		return
	}
	switch visits := len(found.visits(stop, arrival)); {
	case visits > 0:
		r.selected += found.trips * (visits - 1)
	case len(found.at[stop]) > 0 && arrival:
		r.fail(at, field, fmt.Sprintf("%s starts at %q, and has no arrival there", name, stop))
	case len(found.at[stop]) > 0:
		r.fail(at, field, fmt.Sprintf("%s ends at %q, and has no departure there", name, stop))
	case r.usage().hasStop[stop]:
		r.fail(at, field, fmt.Sprintf("%s does not call at %q%s", name, stop, r.stopHint(stop, found.stops())))
	default:
		r.fail(at, "stop", fmt.Sprintf("unknown stop %q: no line calls there%s", stop, r.stopHint(stop, append(found.stops(), r.usage().stops...))))
	}
}

// stopHint also knows a stop by its name, which a planner may write for its ID.
func (r *requirementValidator) stopHint(stop string, ids []string) string {
	for _, entry := range r.Stops {
		if entry.Name == stop && entry.ID != stop && stop != "" {
			return fmt.Sprintf("; did you mean %q, the id of the stop with that name?", entry.ID)
		}
	}
	return suggest.Hint(stop, ids)
}

func (r *requirementValidator) event(at place, field string, event Event) {
	found, known := r.trips(at, field, event.Trips)
	switch {
	case !known:
	case event.Call < 1 || event.Call > len(found.calls):
		r.fail(at, field, fmt.Sprintf("call is %d, and %s has calls 1 to %d", event.Call, event.Trips, len(found.calls)))
	case event.Arrival && event.Call == 1:
		r.fail(at, field, fmt.Sprintf("%s starts at call 1, and has no arrival there", event.Trips))
	case !event.Arrival && event.Call == len(found.calls):
		r.fail(at, field, fmt.Sprintf("%s ends at call %d, and has no departure there", event.Trips, event.Call))
	}
}

// clockRange checks a range that is read round the clock, so it may start below 0 or pass the period.
func (v *validator) clockRange(at place, field string, d Duration) {
	if d.Min > d.Max {
		v.fail(at, field, fmt.Sprintf("%s has min %d above max %d; a range across the end of the period counts on, as in [%d, %d]",
			field, d.Min, d.Max, v.Period-2, v.Period+2))
	} else if d.Min < -MaxDuration {
		v.within(at, field, d.Min, -MaxDuration, MaxDuration)
	} else {
		v.within(at, field, d.Max, -MaxDuration, MaxDuration)
	}
}

func (v *validator) symmetry(at place, line *Line) {
	switch axis := line.Symmetry; {
	case axis == nil:
	case math.Abs(*axis) > MaxDuration:
		v.fail(at, "symmetry", fmt.Sprintf("symmetry is %g, and must lie between %d and %d", *axis, -MaxDuration, MaxDuration))
	case math.Mod(*axis, 0.5) != 0:
		v.fail(at, "symmetry", fmt.Sprintf("symmetry is %g, and must be a whole number or end in .5", *axis))
	case line.OneWay:
		v.fail(at, "symmetry", "a one_way line cannot be symmetric: it has no backward trips")
	case len(line.Backward) > 0 && len(line.Backward) != len(line.Forward):
		v.fail(at, "symmetry", fmt.Sprintf("a symmetric line needs equally many calls each way, and it has %d forward and %d backward",
			len(line.Forward), len(line.Backward)))
	}
}
