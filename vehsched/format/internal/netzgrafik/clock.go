package netzgrafik

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// The two directions of a chain.
const (
	forward = iota
	backward
)

// timing holds the events of both directions in seconds: departure, arrival,
// departure and so on.
type timing [2][]int

// events counts on from the minute of the first departure. A section's minutes
// settle its running time but for whole hours, which are those of its travel time.
func events(steps []step) []int {
	var times []int
	at := 0
	for _, s := range steps {
		at += model.Mod(int(*s.departure().Time)-at, hour)
		run := model.Mod(int(*s.arrival().Time)-at, hour)
		if travel := s.travel().Time; travel != nil {
			run += max(int(*travel), 0) / hour * hour
		}
		times = append(times, at, at+run)
		at += run
	}
	return times
}

func shifted(times []int, by int) []int {
	moved := make([]int, len(times))
	for i, t := range times {
		moved[i] = t + by
	}
	return moved
}

// lead returns the direction that the editor starts with: the one from the left
// or the top, or where both ends are at one node, from the first port there.
func (n *network) lead(c *chain) int {
	first, last := c.steps[0], c.steps[len(c.steps)-1]
	from, to := n.nodes[first.start()], n.nodes[last.end()]
	along, across := float64(to.PositionX-from.PositionX), float64(to.PositionY-from.PositionY)
	if math.Abs(across) > math.Abs(along) {
		along = across
	}
	if from == to && !c.ring {
		rank := func(port id) int {
			return slices.IndexFunc(from.Ports, func(p struct{ ID id }) bool { return p.ID == port })
		}
		if along = float64(rank(last.port(last.from.other())) - rank(first.port(first.from))); n.portless {
			along = float64(last.index - first.index)
		}
	}
	if along < 0 {
		return backward
	}
	return forward
}

// inEditor gives each direction the hour that the editor does, which matters
// for trainruns that are not hourly. The leading direction gets the offset of the
// frequency, and the other leaves in the hour that mirrors the arrival of the first.
func (n *network) inEditor(c *chain, t timing, offset int) timing {
	lead := n.lead(c)
	inHour := func(times []int, start int) []int { return shifted(times, start+model.Mod(times[0], hour)-times[0]) }
	t[lead] = inHour(t[lead], offset)
	arrival, interval := t[lead][len(t[lead])-1], int(c.frequency.Interval)
	past := model.Mod(arrival, interval)
	t[1-lead] = inHour(t[1-lead], (arrival+interval-2*past)/hour*hour)
	return t
}

// derived returns the times that the editor gives a chain. A first departure at
// minute 60 is an hour later there than one at minute 0.
func (n *network) derived(c *chain) timing {
	steps, lead := c.directions(), n.lead(c)
	hours := func(direction int) int {
		return model.FloorDiv(int(*steps[direction][0].departure().Time), hour) * hour
	}
	t := n.inEditor(c, timing{events(steps[forward]), events(steps[backward])}, int(c.frequency.Offset)+hours(lead))
	t[1-lead] = shifted(t[1-lead], hours(1-lead))
	return t
}

// mirrors reports whether the minutes of the two directions are symmetric about 0.
func mirrors(t timing) bool {
	for i, time := range t[forward] {
		if (time+t[backward][len(t[backward])-1-i])%hour != 0 {
			return false
		}
	}
	return true
}

// today returns the times that the file gives a chain.
func (n *network) today(c *chain) timing {
	steps, t := c.directions(), n.derived(c)
	for direction := range t {
		if stored, ok := storedEvents(steps[direction], t[direction]); ok && c.markedAsymmetric() {
			t[direction] = stored
		}
	}
	return t
}

func (c *chain) directions() [2][]step { return [2][]step{c.steps, reversed(c.steps)} }

// markedAsymmetric reports whether the hours in consecutiveTime count. Only we
// write other hours there than the editor derives, and then with this mark.
func (c *chain) markedAsymmetric() bool {
	for _, s := range c.steps {
		if isOff(s.SourceSymmetry) || isOff(s.TargetSymmetry) {
			return true
		}
	}
	return false
}

func isOff(flag *bool) bool { return flag != nil && !*flag }

// storedEvents returns the consecutive times, if they are the derived ones moved by whole hours.
func storedEvents(steps []step, derived []int) (stored []int, ok bool) {
	for _, s := range steps {
		for _, m := range []moment{s.departure(), s.arrival()} {
			if m.ConsecutiveTime == nil {
				return nil, false
			}
			stored = append(stored, int(*m.ConsecutiveTime))
			if i := len(stored) - 1; stored[i]-derived[i] != stored[0]-derived[0] {
				return nil, false
			}
		}
	}
	return stored, (stored[0]-derived[0])%hour == 0
}

// served returns the directions that trains run in.
func (c *chain) served() []int {
	if c.oneWay() {
		return []int{forward}
	}
	return []int{forward, backward}
}
