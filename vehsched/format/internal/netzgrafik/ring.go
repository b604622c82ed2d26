package netzgrafik

import (
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// closeRing makes the turn at the cut of a ring a dwell like any other: its
// vehicles go on round, after no turnaround but that dwell.
func (b *builder) closeRing(c *chain, line *lineplan.Line) {
	steps, today := c.directions(), b.today(c)
	line.Turnaround = nil
	for _, direction := range c.served() {
		times, last, trips := today[direction], steps[direction][len(c.steps)-1], c.trips(direction)
		last.pass = c.nonStop
		dwell := b.dwellAt(c, last, model.Mod(times[0]-times[len(times)-1], int(c.frequency.Interval))/b.unit)
		if line.Turnaround == nil || dwell.Min < *line.Turnaround {
			line.Turnaround = new(dwell.Min)
		}
		b.linePlan.Turns = append(b.linePlan.Turns, lineplan.Turn{From: trips, Only: []string{trips}})
		b.linePlan.Activities = append(b.linePlan.Activities, lineplan.Activity{
			Name: "the dwell that closes the ring " + c.id,
			From: &lineplan.Event{Trips: trips, Call: len(c.steps) + 1, Arrival: true}, To: lineplan.Event{Trips: trips, Call: 1}, Time: dwell,
		})
	}
}
