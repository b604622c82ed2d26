package netzgrafik

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// trips names a direction as requirements do.
func (c *chain) trips(direction int) string { return c.id + "/" + string(directions[direction]) }

// addMarks records what the planner has drawn and set, for --keep.
func (b *builder) addMarks() {
	marks := &b.in.Marks
	marks.Symmetry, marks.Platforms, marks.TurnaroundGiven = map[string]float64{}, map[string]int{}, true
	for _, c := range b.chains {
		b.markLocks(c)
		b.markSymmetry(c)
		if b.options.Headway == "" {
			b.markHeadways(c)
		}
	}
	b.markPlatforms()
	b.markConnections()
}

// markPlatforms takes each node's capacity. Only a file from another program lacks
// one, and may then have meant perronkanten, which the editor cannot edit.
func (b *builder) markPlatforms() {
	capacities := map[id]id{}
	for _, r := range b.resources {
		capacities[r.ID] = r.Capacity.value
	}
	for _, node := range b.usedNodes() {
		count := node.Platforms.value
		if capacity := capacities[node.ResourceID.value]; node.ResourceID.given && capacity > 0 {
			count = capacity
		}
		if count > 0 {
			b.in.Marks.Platforms[b.stopIDs[node.ID]] = min(int(count), lineplan.MaxTrips)
		}
	}
}

func (b *builder) markLocks(c *chain) {
	marks, steps := &b.in.Marks, c.directions()
	for _, direction := range c.served() {
		for i, s := range steps[direction] {
			departure := lineplan.Event{Trips: c.trips(direction), Call: i + 1}
			arrival := lineplan.Event{Trips: c.trips(direction), Call: i + 2, Arrival: true}
			if s.departure().Lock {
				marks.LockedTimes = append(marks.LockedTimes, departure)
			}
			if s.arrival().Lock {
				marks.LockedTimes = append(marks.LockedTimes, arrival)
			}
			if s.travel().Lock {
				marks.LockedRuns = append(marks.LockedRuns, arrival)
			}
		}
	}
}

// markSymmetry gives the axis of a line whose minutes mirror. The editor derives
// the hours of such a line from that axis, wherever the line is moved. Any other
// line that is not hourly keeps its hours only while its ends stay in them, and
// so do the parts of a trainrun, which share one offset.
func (b *builder) markSymmetry(c *chain) {
	today, interval := b.today(c), int(c.frequency.Interval)
	symmetric := !c.oneWay() && mirrors(today)
	if symmetric {
		sum := today[forward][0] + today[backward][len(today[backward])-1]
		b.in.Marks.Symmetry[c.id] = float64(model.Mod(sum, interval)/b.unit) / 2
	}
	if interval == hour || interval%hour != 0 || !c.agree(today, b.derived(c)) {
		return
	}
	lead := b.lead(c)
	keepHour := func(direction int, event lineplan.Event, from int) {
		event.Trips, from = c.trips(direction), model.Mod(model.FloorDiv(from, b.unit), b.linePlan.Period)
		b.in.Marks.Hours = append(b.in.Marks.Hours, lineplan.Activity{
			Name: "the hour in which the editor draws " + c.id, To: event, Time: lineplan.Duration{Min: from, Max: from + hour/b.unit - 1},
		})
	}
	keepStart := func(direction int) {
		keepHour(direction, lineplan.Event{Call: 1}, model.FloorDiv(today[direction][0], hour)*hour)
	}
	// An arrival on the hour belongs to the hour before, as the departure that mirrors it does to the one after.
	keepEnd := func(direction int) {
		arrival := today[direction][len(today[direction])-1]
		keepHour(direction, lineplan.Event{Call: len(c.steps) + 1, Arrival: true}, model.FloorDiv(arrival-1, hour)*hour+b.unit)
	}
	switch {
	case c.inParts && c.oneWay() && lead == backward: // the way back that is not run has the offset
		keepEnd(forward)
	case c.inParts:
		keepStart(lead)
	}
	if !c.oneWay() && !symmetric {
		keepEnd(lead)
		keepStart(1 - lead)
	}
}

// markHeadways takes the category's headway at each node, or that on its sections if it is longer.
func (b *builder) markHeadways(c *chain) {
	mark := func(node id, pass bool) {
		if time := b.units(max(c.category.nodeHeadway(pass), c.category.headway())); time > 0 {
			b.in.Marks.Headways = append(b.in.Marks.Headways, lineplan.StopHeadway{Stop: b.stopIDs[node], Line: c.id, Time: time})
		}
	}
	mark(c.steps[0].start(), false)
	for _, s := range c.steps {
		mark(s.end(), s.pass)
	}
}

// markConnections takes each as a change in both directions, as far as trains run and stop.
func (b *builder) markConnections() {
	arriving, leaving := map[end]string{}, map[end]string{}
	for _, c := range b.chains {
		for _, direction := range c.served() {
			steps := c.directions()[direction]
			for i, s := range steps {
				if i == 0 || !steps[i-1].pass {
					leaving[end{s.index, s.from}] = c.trips(direction)
				}
				if !s.pass {
					arriving[end{s.index, s.from.other()}] = c.trips(direction)
				}
			}
		}
	}
	var idle []string
	ports := b.ports()
	for _, node := range b.nodeList {
		least := b.units(node.ConnectionTime.value)
		for _, drawn := range node.Connections {
			one, oneKnown := ports[[2]id{node.ID, drawn.Port1ID}]
			other, otherKnown := ports[[2]id{node.ID, drawn.Port2ID}]
			before := len(b.in.Marks.Connections)
			for _, change := range [][2]end{{one, other}, {other, one}} {
				if from, to := arriving[change[0]], leaving[change[1]]; oneKnown && otherKnown && from != "" && to != "" {
					b.in.Marks.Connections = append(b.in.Marks.Connections,
						lineplan.Connection{Stop: b.stopIDs[node.ID], From: from, To: to, Wait: lineplan.Duration{Min: least, Max: least}})
				}
			}
			if len(b.in.Marks.Connections) == before {
				idle = append(idle, b.stopIDs[node.ID])
			}
		}
	}
	if idle != nil {
		b.in.Notef("left out connections with a train that does not stop, does not run that way or was not read, at: %s", words.List(slices.Compact(idle), mostExamples))
	}
}
