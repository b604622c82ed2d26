package plan

import (
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// EulerBound returns the vehicles that a line plan needs under any rule and any timetable.
// Like [Verify] it works from the line plan alone, so it confirms a solver's bound that is no higher.
//
// A vehicle stays among the terminals that its fleet's lines join, and runs one trip at a time. So each
// such part needs the shortest time of all its trips and turnarounds, over the period, rounded up.
func EulerBound(l *lineplan.LinePlan) (int, error) {
	if err := l.Validate(); err != nil {
		return 0, fmt.Errorf("the line plan is not valid: %w", err)
	}
	type terminal struct{ stop, fleet string }
	n := newNetwork(l)
	touching := map[terminal][]*route{}
	ends := func(r *route) [2]terminal {
		return [2]terminal{{r.legs[0].from, r.source.Fleet}, {r.legs[len(r.legs)-1].to, r.source.Fleet}}
	}
	for _, r := range n.routes {
		for _, end := range ends(r) {
			touching[end] = append(touching[end], r)
		}
	}
	bound, counted := 0, map[*route]bool{}
	for _, first := range n.routes {
		time := 0
		for waiting := []*route{first}; len(waiting) > 0; waiting = waiting[1:] {
			r := waiting[0]
			if counted[r] {
				continue
			}
			counted[r] = true
			time += len(r.trips) * r.shortest()
			for _, end := range ends(r) {
				waiting = append(waiting, touching[end]...)
				delete(touching, end)
			}
		}
		bound += (time + n.period - 1) / n.period
	}
	return bound, nil
}

// shortest returns the least time from a trip's departure until its vehicle can leave again.
func (r *route) shortest() int {
	time := r.turnaround
	for i, leg := range r.legs {
		time += leg.run.Min
		if i < len(r.legs)-1 {
			time += leg.dwell.Min
		}
	}
	return time
}
