package ean

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// gap is the times, from start on, that may not pass between two events.
type gap struct{ start, length int }

func (g gap) end() int { return g.start + g.length }

// pair is two events in rising order. The first repetition of an even route
// stands for the others, which lie a fixed time after it.
type pair [2]int

// gapMap holds all that the activities forbid between each pair of events, so
// that it can tell where many of them together say one simple thing.
type gapMap struct {
	*Network
	positions []position
	// forbidden holds sorted gaps that do not touch, over three periods.
	forbidden map[pair][]gap
}

func newGapMap(n *Network, activities []*Activity) *gapMap {
	m := &gapMap{n, n.positions(n.placed), map[pair][]gap{}}
	for _, a := range activities {
		key, g := m.onPair(a.From, a.To, n.gapOf(a))
		m.forbidden[key] = append(m.forbidden[key], gap{g.start - n.Period, g.length}, g, gap{g.start + n.Period, g.length})
	}
	for key, gaps := range m.forbidden {
		slices.SortFunc(gaps, func(a, b gap) int { return cmp.Compare(a.start, b.start) })
		merged := gaps[:1]
		for _, g := range gaps[1:] {
			if last := &merged[len(merged)-1]; g.start <= last.end() {
				last.length = max(last.end(), g.end()) - last.start
			} else {
				merged = append(merged, g)
			}
		}
		m.forbidden[key] = merged
	}
	return m
}

func (n *Network) gapOf(a *Activity) gap {
	return gap{a.Upper + 1, n.Period - 1 - (a.Upper - a.Lower)}
}

// leader returns the event that stands for another, and how long before it that lies.
func (m *gapMap) leader(event int) (leader, offset int) {
	p := m.positions[event]
	if p.route == nil || !p.route.even {
		return event, 0
	}
	return p.route.trips[0].event(p.index), p.repetition * m.Period / len(p.route.trips)
}

// step returns the time after which an event comes again on its route, as far as that is sure.
func (m *gapMap) step(event int) int {
	if r := m.positions[event].route; r != nil && r.even && m.Period%len(r.trips) == 0 {
		return m.Period / len(r.trips)
	}
	return m.Period
}

// commonStep returns the step of the times from the repetitions of one event to those of another.
func (m *gapMap) commonStep(from, to int) int { return model.GCD(m.step(from), m.step(to)) }

// onPair restates a gap between two events as one between their leaders.
func (m *gapMap) onPair(from, to int, g gap) (pair, gap) {
	first, before := m.leader(from)
	second, after := m.leader(to)
	if g.start += before - after; first > second {
		first, second, g.start = second, first, 1-g.end()
	}
	return pair{first, second}, gap{model.Mod(g.start, m.Period), g.length}
}

// around returns the whole gap that a time lies in, which is empty if the time is allowed.
func (m *gapMap) around(key pair, time int) gap {
	gaps := m.forbidden[key]
	i, _ := slices.BinarySearchFunc(gaps, time+1, func(g gap, time int) int { return cmp.Compare(g.start, time) })
	if i == 0 || gaps[i-1].end() <= time {
		return gap{start: time}
	}
	return gaps[i-1]
}

// repeats reports whether a gap is forbidden again after every step.
func (m *gapMap) repeats(key pair, g gap, step int) bool {
	for start := g.start % step; start < m.Period; start += step {
		if m.around(key, start).end() < start+g.length {
			return false
		}
	}
	return g.length < step
}

// clearance returns how far apart two events are sure to be, round the clock.
func (m *gapMap) clearance(a, b int) int {
	key, together := m.onPair(a, b, gap{0, 1})
	if key[0] == key[1] {
		return min(together.start, m.Period-together.start)
	}
	g := m.around(key, together.start)
	return min(together.start-g.start+1, g.end()-together.start, m.Period/2)
}
