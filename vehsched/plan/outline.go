package plan

import (
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// Outline is a circulation in brief.
type Outline struct {
	Lines []string // IDs, in the order in which they are first served
	Fleet string
	// Slack is the time in one round that vehicles stand beyond their turnarounds.
	Slack int
}

// Outlines describes each circulation. A trip that is not among trips counts
// with its shortest time, so circulations need no timetable.
func Outlines(l *lineplan.LinePlan, circulations []Circulation, trips []Trip) ([]Outline, error) {
	if err := l.Validate(); err != nil {
		return nil, err
	}
	uses := tripUses(newNetwork(l), trips)
	outlines := make([]Outline, len(circulations))
	lastIn := map[string]int{} // by line, the number of the latest circulation that has it
	for i, circulation := range circulations {
		outline := Outline{Slack: circulation.Vehicles * l.Period}
		for _, id := range circulation.Trips {
			use, known := uses[id]
			if !known {
				return nil, fmt.Errorf("circulation %d names trip %s, which is not in the line plan", i+1, id)
			}
			outline.Fleet = use.route.source.Fleet
			outline.Slack -= use.time + use.route.turnaround
			if line := use.route.line; lastIn[line] != i+1 {
				outline.Lines, lastIn[line] = append(outline.Lines, line), i+1
			}
		}
		outlines[i] = outline
	}
	return outlines, nil
}

// tripUse is how long a trip occupies a vehicle, its turn not counted.
type tripUse struct {
	route *route
	time  int
}

func tripUses(n *network, trips []Trip) map[string]tripUse {
	uses := make(map[string]tripUse, len(trips))
	for _, r := range n.routes {
		shortest := -r.legs[len(r.legs)-1].dwell.Min
		for _, leg := range r.legs {
			shortest += leg.run.Min + leg.dwell.Min
		}
		for k := range r.trips {
			uses[TripID(r.line, r.direction, k+1)] = tripUse{r, shortest}
		}
	}
	for i := range trips {
		trip := timedTrip{&trips[i], n.byName[routeName{trips[i].Line, trips[i].Direction}]}
		if mismatch(trip.Trip, trip.route) == "" {
			uses[trip.ID] = tripUse{trip.route, trip.arrival(len(trip.route.legs)-1) - trip.departure(0)}
		}
	}
	return uses
}
