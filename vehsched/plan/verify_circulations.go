package plan

import (
	"fmt"
	"slices"
)

func (v *verifier) checkCirculations() {
	v.turns = make([]turn, 0, len(v.trips))
	served := make(map[string]int, len(v.byID))
	for i, circulation := range v.plan.Circulations {
		name := fmt.Sprintf("circulation %d", i+1)
		trips := make([]*timedTrip, len(circulation.Trips))
		for k, id := range circulation.Trips {
			trip, known := v.byID[id]
			if served[id]++; !known {
				v.add(CirculationFault, fmt.Sprintf("%s names trip %s, which the plan does not have", name, id))
			} else if served[id] == 2 {
				v.add(CirculationFault, fmt.Sprintf("%s serves trip %s, which is served already", name, id))
			}
			trips[k] = trip
		}
		if len(trips) == 0 {
			v.add(CirculationFault, name+" has no trips")
		} else if !slices.Contains(trips, nil) {
			v.checkTurns(name, trips, circulation.Vehicles)
			v.checkRule(name, trips)
		}
	}
	for _, trip := range v.trips {
		if served[trip.ID] == 0 {
			v.add(CirculationFault, fmt.Sprintf("trip %s is in no circulation", trip.ID))
		}
	}
}

func (v *verifier) checkTurns(name string, trips []*timedTrip, vehicles int) {
	total := 0
	for i, trip := range trips {
		next, last := trips[(i+1)%len(trips)], len(trip.route.legs)-1
		if end, start := trip.route.legs[last].to, next.route.legs[0].from; end != start {
			v.add(CirculationFault, fmt.Sprintf("%s: trip %s ends at %s, but the next, %s, starts at %s", name, trip.ID, end, next.ID, start))
		}
		if own, other := trip.route.source.Fleet, next.route.source.Fleet; own != other && i+1 < len(trips) {
			v.add(CirculationFault, fmt.Sprintf("%s mixes fleets: trip %s has %q, and %s has %q", name, trip.ID, own, next.ID, other))
		}
		took := trip.route.turnaround + v.onClock(next.departure(0)-trip.arrival(last)-trip.route.turnaround)
		total += trip.arrival(last) - trip.departure(0) + took
		v.turns = append(v.turns, turn{trip, next, took})
	}
	if needed := total / v.period; needed != vehicles {
		v.add(CirculationFault, fmt.Sprintf("%s needs %d vehicles, not %d", name, needed, vehicles))
	}
}

func (v *verifier) checkRule(name string, trips []*timedTrip) {
	if v.plan.Rule == (Rule{}) {
		return
	}
	var lines []string
	surplus := map[string]int{} // of forward over backward trips
	for _, trip := range trips {
		if _, seen := surplus[trip.Line]; !seen {
			lines, surplus[trip.Line] = append(lines, trip.Line), 0
		}
		if trip.Direction == Backward {
			surplus[trip.Line]--
		} else if !trip.route.source.OneWay {
			surplus[trip.Line]++
		}
	}
	rule := v.plan.Rule
	if rule.MaxLines > 0 && len(lines) > rule.MaxLines {
		v.add(RuleFault, fmt.Sprintf("%s has %d lines, and the rule allows %d", name, len(lines), rule.MaxLines))
	}
	if rule.MaxTrips > 0 && len(trips) > rule.MaxTrips {
		v.add(RuleFault, fmt.Sprintf("%s has %d trips, and the rule allows %d", name, len(trips), rule.MaxTrips))
	}
	for _, line := range lines {
		if rule.Linked && surplus[line] != 0 {
			v.add(RuleFault, fmt.Sprintf("%s is not linked: its forward and backward trips of line %s differ in number", name, line))
		}
	}
}
