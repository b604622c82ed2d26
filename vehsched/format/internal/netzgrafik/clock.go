package netzgrafik

import (
	"math"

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
// settle its running time but for whole hours, which its travel time adds.
func events(steps []step) []int {
	var times []int
	at := 0
	for _, s := range steps {
		at += model.Mod(int(*s.departure().Time)-at, hour)
		run := model.Mod(int(*s.arrival().Time)-at, hour)
		if travel := s.travel(); travel != nil {
			run += max(int(*travel)-run+hour/2, 0) / hour * hour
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

// inEditor gives each direction the hour that the editor does, which matters
// for trainruns that are not hourly. The direction that starts on the left or
// at the top gets the offset of the frequency, and the other leaves in the hour
// that mirrors the arrival of the first.
func (n *network) inEditor(c *chain, t timing, offset int) timing {
	from, to := n.nodes[c.steps[0].start()], n.nodes[c.steps[len(c.steps)-1].end()]
	along, across := to.PositionX-from.PositionX, to.PositionY-from.PositionY
	if math.Abs(across) > math.Abs(along) {
		along = across
	}
	lead := forward
	if along < 0 {
		lead = backward
	}
	inHour := func(times []int, start int) []int { return shifted(times, start+model.Mod(times[0], hour)-times[0]) }
	t[lead] = inHour(t[lead], offset)
	arrival, interval := t[lead][len(t[lead])-1], int(c.frequency.Interval)
	past := model.Mod(arrival, interval)
	t[1-lead] = inHour(t[1-lead], (arrival+interval-2*past)/hour*hour)
	return t
}

// today returns the times that the file gives a chain.
func (n *network) today(c *chain) timing {
	steps := c.directions()
	t := n.inEditor(c, timing{events(steps[forward]), events(steps[backward])}, int(c.frequency.Offset))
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
