package ean

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// position says where on which trip an event lies.
type position struct {
	route             *route
	repetition, index int
}

// syncs sums up the sync activities between the repetitions of a route.
type syncs struct {
	even   bool // some fix an even interval
	loose  bool // some allow an even interval among others
	uneven bool // some forbid it
}

// spacings returns Free for the routes that their sync activities do not space
// evenly, and nothing for the others.
func (n *Network) spacings(lines [][]*route, in *source.Input) map[*route]lineplan.Spacing {
	routes := slices.Concat(lines...)
	found, others := n.syncsOf(routes)
	spacings := map[*route]lineplan.Spacing{}
	var freed, tightened []string
	for _, r := range routes {
		switch s := found[r]; {
		case len(r.trips) == 1:
		case s == syncs{}:
			spacings[r] = lineplan.Free
		case s.uneven || s.loose && !n.departsEvenly(r):
			spacings[r], freed = lineplan.Free, append(freed, r.line)
		case s.loose:
			tightened = append(tightened, r.line)
		}
	}
	if len(freed) > 0 {
		in.Notef("These lines are not evenly spaced, so their sync activities do not apply and their spacing is free: %s.",
			source.List(slices.Compact(freed), mostNamed))
	}
	if len(tightened) > 0 {
		in.Notef("These lines are spaced exactly evenly, although their sync activities leave some play: %s.",
			source.List(slices.Compact(tightened), mostNamed))
	}
	if others > 0 {
		in.Notef("A line plan ties only the repetitions of one line and direction, so %d other sync activities do not apply.", others)
	}
	return spacings
}

// syncsOf also counts the sync activities that join anything else.
func (n *Network) syncsOf(routes []*route) (found map[*route]syncs, others int) {
	positions := make([]position, len(n.Events))
	for _, r := range routes {
		for k, trip := range r.trips {
			for i := range len(trip) + 1 {
				positions[trip.event(i)] = position{r, k, i}
			}
		}
	}
	found = map[*route]syncs{}
	for _, a := range n.Activities {
		if a.Type != Sync {
			continue
		}
		from, to := positions[a.From], positions[a.To]
		if from.route == nil || from.route != to.route || from.index != to.index {
			others++
			continue
		}
		// Where the frequency does not divide the period, programs round differently.
		s, play := found[from.route], min(n.Period%len(from.route.trips), 1)
		interval := n.offset(to.route, to.repetition) - n.offset(from.route, from.repetition)
		switch {
		case model.Mod(interval-a.Lower+play, n.Period) > a.Upper-a.Lower+2*play:
			s.uneven = true
		case a.Upper-a.Lower > play:
			s.loose = true
		default:
			s.even = true
		}
		found[from.route] = s
	}
	return found, others
}

func (n *Network) offset(r *route, repetition int) int {
	return repetition * n.Period / len(r.trips)
}

// departsEvenly is true too where there is no timetable.
func (n *Network) departsEvenly(r *route) bool {
	for k, trip := range r.trips {
		for i := 0; i < len(trip) && n.Times != nil; i += 2 {
			if model.Mod(n.Times[trip[i].From]-n.Times[r.trips[0][i].From], n.Period) != n.offset(r, k) {
				return false
			}
		}
	}
	return true
}
