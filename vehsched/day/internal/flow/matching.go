package flow

import (
	"context"
	"slices"
)

// matching pairs takers with givers that they can reach.
type matching struct {
	*side
	giverOf, takerOf []int32
}

func newMatching(s *side) *matching {
	return &matching{side: s, giverOf: filled(len(s.takers), int32(None)), takerOf: filled(len(s.takers), int32(None))}
}

// mirror returns the same pairs as the other side sees them.
func (m *matching) mirror(other *side) *matching {
	return &matching{side: other, giverOf: m.takerOf, takerOf: m.giverOf}
}

func (m *matching) pair(taker, giver int32) {
	m.giverOf[taker], m.takerOf[giver] = giver, taker
}

// maximise is the method of Hopcroft and Karp after a greedy start.
func (m *matching) maximise(ctx context.Context) error {
	for i, takers := range m.takersByZone() {
		free := m.takeNearest(m.zones[i], takers)
		for grown := true; grown; {
			if err := ctx.Err(); err != nil {
				return err
			}
			levels, before := m.levels(m.zones[i], free), len(free)
			free = slices.DeleteFunc(free, func(taker int32) bool { return m.augment(taker, levels) })
			grown = len(free) < before
		}
	}
	return nil
}

// takeNearest gives each taker in turn the nearest vehicle, and returns those that found none.
func (m *matching) takeNearest(zone Zone, takers []int32) (free []int32) {
	front := newFront(m.side, zone)
	for _, taker := range takers {
		t := m.takers[taker]
		from := t.place - zone.First
		if front.next[from] > t.at {
			from = None
			runs, _ := m.runsTo(t.place)
			nearest := int32(Never)
			for i, run := range runs {
				if run < nearest && front.next[i] <= t.at.Less(run) {
					from, nearest = int32(i), run
				}
			}
		}
		if from == None {
			free = append(free, taker)
		} else {
			m.pair(taker, front.pop(from))
		}
	}
	return free
}

// front walks along the time lines of a zone, whose places it counts from 0.
type front struct {
	givers []event
	rest   [][]int32
	next   []Moment // that of the first giver in rest
}

func newFront(s *side, zone Zone) *front {
	f := &front{givers: s.givers, rest: slices.Clone(s.lines[zone.First:zone.End]), next: make([]Moment, zone.End-zone.First)}
	for place := range f.rest {
		f.look(int32(place))
	}
	return f
}

func (f *front) look(place int32) {
	f.next[place] = -Dawn
	if len(f.rest[place]) > 0 {
		f.next[place] = f.givers[f.rest[place][0]].at
	}
}

func (f *front) pop(place int32) int32 {
	giver := f.rest[place][0]
	f.rest[place] = f.rest[place][1:]
	f.look(place)
	return giver
}

// level is the givers that a search from the free takers meets after so many steps.
type level struct {
	stretches []stretch
	// spent is, by place, the moment up to which a taker finds nothing here.
	spent []Moment
}

// stretch is a part of one place's time line.
type stretch struct {
	place  int32 // in the zone
	next   Moment
	givers []int32
}

// levels searches in breadth. Of the takers at a place only the latest counts,
// since it reaches all that the others do.
func (m *matching) levels(zone Zone, takers []int32) []level {
	var levels []level
	front := newFront(m.side, zone)
	latest, limit := filled(len(front.next), Dawn), filled(len(front.next), Dawn)
	for len(takers) > 0 {
		l := level{spent: slices.Clone(latest)}
		for _, taker := range takers {
			t := m.takers[taker]
			latest[t.place-zone.First] = max(latest[t.place-zone.First], t.at)
		}
		for place, at := range latest {
			if at > l.spent[place] {
				runs, _ := m.runsTo(zone.First + int32(place))
				for i, run := range runs {
					limit[i] = max(limit[i], at.Less(run))
				}
			}
		}
		takers = nil
		for place, line := range front.rest {
			count, first := 0, front.next[place]
			for ; front.next[place] <= limit[place]; count++ {
				if taker := m.takerOf[front.pop(int32(place))]; taker != None {
					takers = append(takers, taker)
				}
			}
			if count > 0 {
				l.stretches = append(l.stretches, stretch{int32(place), first, line[:count]})
			}
		}
		levels = append(levels, l)
	}
	return levels
}

// augment finds the taker a giver on the first level, moving others on to the next.
func (m *matching) augment(taker int32, levels []level) bool {
	if len(levels) == 0 {
		return false
	}
	l, t := &levels[0], m.takers[taker]
	place := t.place - m.zones[m.zoneOf[t.place]].First
	if t.at <= l.spent[place] {
		return false
	}
	runs, _ := m.runsTo(t.place)
	for i := len(l.stretches) - 1; i >= 0; i-- {
		s := &l.stretches[i]
		for limit := t.at.Less(runs[s.place]); s.next <= limit; {
			giver := s.givers[0]
			if s.givers, s.next = s.givers[1:], -Dawn; len(s.givers) > 0 {
				s.next = m.givers[s.givers[0]].at
			}
			if m.takerOf[giver] == None || m.augment(m.takerOf[giver], levels[1:]) {
				m.pair(taker, giver)
				return true
			}
		}
		if last := len(l.stretches) - 1; len(s.givers) == 0 {
			*s, l.stretches = l.stretches[last], l.stretches[:last]
		}
	}
	l.spent[place] = t.at
	return false
}
