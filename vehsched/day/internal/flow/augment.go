package flow

import "context"

// frontier is a cut through the day: by place, the last moments of the starts and
// of the ends that it holds. No start in it can take an end outside. So whatever the
// times are, a zone needs a vehicle for each start in the cut, less one for each end.
// After Mend that is exactly what the zone needs.
type frontier struct {
	starts, ends []moment
	passed       []int32 // the ends that it holds
}

func newFrontier(places int) frontier {
	return frontier{make([]moment, places), make([]moment, places), make([]int32, places)}
}

func (f frontier) copyZone(from frontier, z Zone) {
	copy(f.starts[z.First:z.End], from.starts[z.First:])
	copy(f.ends[z.First:z.End], from.ends[z.First:])
	copy(f.passed[z.First:z.End], from.passed[z.First:])
}

// Excess returns what some starts and ends add to the vehicles that the cut demands,
// were they later by so many seconds. It counts one zone, or all if that is None.
func (m *Matching) Excess(zone int32, starts, ends []int32, seconds int) (excess int) {
	holds := func(e event, limits []moment) bool {
		return e.at+moment(seconds)*second <= limits[e.place] && (zone == None || m.zoneOf[e.place] == zone)
	}
	for _, job := range starts {
		if holds(m.takers[job], m.cut.starts) {
			excess++
		}
	}
	for _, job := range ends {
		if holds(m.givers[job], m.cut.ends) {
			excess--
		}
	}
	m.Steps += int64(len(starts) + len(ends))
	return excess
}

// widening is a search for an augmenting path. Of the takers that it meets at a
// place only the latest counts, since it reaches all that the others do.
type widening struct {
	latest    []int32 // by place
	open      marks   // the places whose latest has not been followed
	reachedBy []int32 // by giver: a taker that can take it
}

// maximise searches from each free taker, and returns how many stay free. What a search
// met in vain can never lead to a free giver, so it stays in the cut, and the next goes on from there.
func (m *Matching) maximise(ctx context.Context, zone int32) (need int, err error) {
	z := m.zones[zone]
	for place := z.First; place < z.End; place++ {
		m.cut.starts[place], m.cut.ends[place], m.cut.passed[place] = dawn, dawn, 0
	}
	m.Steps += int64(len(m.takersOf[zone]))/2 + 10
	for _, taker := range m.takersOf[zone] {
		if m.giverOf[taker] != None {
			continue
		}
		if t := m.takers[taker]; t.at <= m.cut.starts[t.place] {
			need++
			continue
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		m.saved.copyZone(m.cut, z)
		giver := m.findFree(taker)
		if giver == None {
			need++
			continue
		}
		for giver != None {
			by := m.search.reachedBy[giver]
			m.takerOf[giver], m.giverOf[by], giver = by, giver, m.giverOf[by]
		}
		m.cut.copyZone(m.saved, z)
	}
	return need, nil
}

// findFree widens the cut from a taker until it meets a free giver, which it returns, or
// cannot go on. It follows the latest taker first, since givers are left free at the end of the day.
func (m *Matching) findFree(taker int32) int32 {
	open := &m.search.open
	defer open.clear()
	for m.meet(taker); len(open.list) > 0; {
		best, last := 0, len(open.list)-1
		for i, place := range open.list {
			if m.cut.starts[place] > m.cut.starts[open.list[best]] {
				best = i
			}
		}
		place := open.list[best]
		open.list[best], open.has[place] = open.list[last], false
		open.list = open.list[:last]
		if giver := m.widen(m.search.latest[place]); giver != None {
			return giver
		}
	}
	return None
}

func (m *Matching) meet(taker int32) {
	if t := m.takers[taker]; t.at > m.cut.starts[t.place] {
		m.cut.starts[t.place], m.search.latest[t.place] = t.at, taker
		m.search.open.add(t.place)
	}
}

// widen adds the givers that a taker can take to the cut. It stops at a free one, and returns that.
func (m *Matching) widen(taker int32) int32 {
	const stepsPerGiver = 3
	t := m.takers[taker]
	runs, first := m.runsTo(t.place)
	ends := m.cut.ends[first:][:len(runs)]
	m.Steps += int64(len(runs)+len(m.search.open.list))/2 + 10
	for i, run := range runs {
		limit := t.at.less(run)
		if limit <= ends[i] {
			continue
		}
		ends[i] = limit
		line, passed := m.lines[int(first)+i], &m.cut.passed[int(first)+i]
		for ; int(*passed) < len(line) && m.givers[line[*passed]].at <= limit; *passed++ {
			giver := line[*passed]
			if m.search.reachedBy[giver] = taker; m.takerOf[giver] == None {
				return giver
			}
			m.meet(m.takerOf[giver])
			m.Steps += stepsPerGiver
		}
	}
	return None
}
