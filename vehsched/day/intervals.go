package day

import (
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

const bunched = int(keep.Bunched / time.Second)

// corridor is the departures of several ways from one terminal to the next.
type corridor struct {
	departures []halt
	least      int // today's least gap, but for those of trips that run together
}

func (w *ways) corridors() []corridor {
	if w.shared.corridors != nil {
		return w.shared.corridors
	}
	found := []corridor{}
	for _, departures := range w.halts().departures {
		for _, hop := range grouped(departures, func(h halt) int { return h.next }) {
			c := corridor{departures: hop, least: latest}
			shared := false
			for _, a := range hop {
				shared = shared || w.wayOf[a.trip] != w.wayOf[hop[0].trip]
				if later := since(hop, a.time+bunched); len(later) > 0 {
					c.least = min(c.least, later[0].time-a.time)
				}
			}
			if shared && c.least < latest {
				found = append(found, c)
			}
		}
	}
	w.shared.corridors = found
	return found
}

// eachNear visits the pairs of departures of different ways that do not run together, up to a gap.
func (w *ways) eachNear(c corridor, gap int, visit func(a, b halt)) {
	for _, a := range c.departures {
		for _, b := range during(c.departures, a.time+bunched, a.time+gap) {
			if w.wayOf[a.trip] != w.wayOf[b.trip] {
				visit(a, b)
			}
		}
	}
}

// holdIntervals keeps the trips of each corridor from bunching, and returns on how many shifts could.
func (w *ways) holdIntervals() (held int) {
	for _, c := range w.corridors() {
		atLeast := keep.LeastInterval(c.least)
		near := false
		w.eachNear(c, atLeast+2*clock.Minute*w.farthest, func(a, b halt) {
			w.hold(a.trip, b.trip, b.time-a.time-atLeast, latest)
			near = true
		})
		if near {
			held++
		}
	}
	return held
}
