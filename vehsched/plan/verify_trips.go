package plan

import (
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// timedTrip is a trip that has its route's stops, and times for each leg.
type timedTrip struct {
	*Trip
	route *route
}

func (t *timedTrip) departure(leg int) int { return *t.Calls[leg].Departure }
func (t *timedTrip) arrival(leg int) int   { return *t.Calls[leg+1].Arrival }

func (v *verifier) matchTrips() {
	for i := range v.plan.Trips {
		trip := &v.plan.Trips[i]
		if _, taken := v.byID[trip.ID]; taken {
			v.add(StructureFault, fmt.Sprintf("two trips have the id %s", trip.ID))
			continue
		}
		v.byID[trip.ID] = nil
		r := v.byName[routeName{trip.Line, trip.Direction}]
		if cause := mismatch(trip, r); cause != "" {
			v.add(StructureFault, fmt.Sprintf("trip %s %s", trip.ID, cause))
			continue
		}
		timed := &timedTrip{trip, r}
		v.byID[trip.ID], r.trips[trip.Repetition-1] = timed, timed
		v.trips = append(v.trips, timed)
	}
	for _, r := range v.routes {
		for k, given := range r.given {
			if !given {
				v.add(StructureFault, fmt.Sprintf("trip %s is missing", TripID(r.line, r.direction, k+1)))
			}
		}
	}
}

// mismatch marks a trip as given, and says how it differs from its route, if it does.
func mismatch(trip *Trip, r *route) string {
	switch {
	case r == nil:
		return fmt.Sprintf("is not in the line plan, which has no line %q in direction %q", trip.Line, trip.Direction)
	case trip.Repetition < 1 || trip.Repetition > len(r.given):
		return fmt.Sprintf("is repetition %d of a line with frequency %d", trip.Repetition, len(r.given))
	case r.given[trip.Repetition-1]:
		return "repeats the line, direction and repetition of another trip"
	}
	r.given[trip.Repetition-1] = true
	return callsMismatch(trip, r)
}

func callsMismatch(trip *Trip, r *route) string {
	if len(trip.Calls) != len(r.legs)+1 {
		return fmt.Sprintf("has %d calls, and its line has %d", len(trip.Calls), len(r.legs)+1)
	}
	for i, leg := range r.legs {
		from, to := trip.Calls[i], trip.Calls[i+1]
		switch {
		case from.Stop != leg.from:
			return fmt.Sprintf("starts at stop %q, and its line at %q", from.Stop, leg.from)
		case to.Stop != leg.to:
			return fmt.Sprintf("has stop %q as call %d, and its line has %q", to.Stop, i+2, leg.to)
		case from.Departure == nil:
			return "has no departure at " + leg.from
		case to.Arrival == nil:
			return "has no arrival at " + leg.to
		}
	}
	return ""
}

func (v *verifier) checkBounds(trip *timedTrip) {
	if first := trip.departure(0); first < 0 || first >= v.period {
		v.add(BoundsFault, fmt.Sprintf("trip %s first departs at %d, outside the period of %d", trip.ID, first, v.period))
	}
	for i, leg := range trip.route.legs {
		if run := trip.arrival(i) - trip.departure(i); outside(run, leg.run) {
			v.add(BoundsFault, fmt.Sprintf("trip %s: the run from %s to %s is %d, outside [%d, %d]",
				trip.ID, leg.from, leg.to, run, leg.run.Min, leg.run.Max))
		}
		if i+1 == len(trip.route.legs) {
			break
		}
		if dwell := trip.departure(i+1) - trip.arrival(i); outside(dwell, leg.dwell) {
			v.add(BoundsFault, fmt.Sprintf("trip %s: the dwell at %s is %d, outside [%d, %d]",
				trip.ID, leg.to, dwell, leg.dwell.Min, leg.dwell.Max))
		}
	}
}

func outside(t int, bounds lineplan.Duration) bool {
	return t < bounds.Min || t > bounds.Max
}

func (v *verifier) checkSpacing(trip *timedTrip) {
	first := trip.route.trips[0]
	if !trip.route.even || first == nil {
		return
	}
	shift, due := trip.departure(0)-first.departure(0), (trip.Repetition-1)*v.period/len(trip.route.trips)
	if v.onClock(shift) != due {
		v.add(SpacingFault, fmt.Sprintf("trip %s is not evenly spaced: it departs %d after %s, not %d",
			trip.ID, v.onClock(shift), first.ID, due))
		return
	}
	for i, leg := range trip.route.legs {
		if trip.departure(i)-first.departure(i) != shift || trip.arrival(i)-first.arrival(i) != shift {
			v.add(SpacingFault, fmt.Sprintf("trip %s is not evenly spaced: from %s to %s it is not %d after %s",
				trip.ID, leg.from, leg.to, due, first.ID))
			return
		}
	}
}
