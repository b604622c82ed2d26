package flow

import "context"

// frontier is a cut through the day: by place, the last moments of the starts and
// of the ends that it holds. A start in it can take an end outside only by a listed
// turn, a leak. So whatever the times are, a zone needs a vehicle for each start in the
// cut, less one for each end, and less one for each of any starts and ends that cover
// all leaks. After Mend, and with the cover of [Matching.Cover], that is exactly what the zone needs.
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

// strays are the givers that the searches of a zone's last pass reached by a listed turn.
type strays struct {
	heldIn []int64 // by giver: the number of that pass
	pass   []int64 // by zone
	added  []int32 // by the present search
}

func (m *Matching) isStray(giver int32) bool {
	return m.strays.heldIn[giver] == m.strays.pass[m.zoneOf[m.givers[giver].place]]
}

// HoldsStart reports whether a job's start would lie in the cut, were it later by so many seconds.
func (m *Matching) HoldsStart(job int32, seconds int) bool {
	return m.takers[job].at+moment(seconds)*second <= m.cut.starts[m.takers[job].place]
}

// HoldsEnd is HoldsStart for a job's end.
func (m *Matching) HoldsEnd(job int32, seconds int) bool {
	return m.givers[job].at+moment(seconds)*second <= m.cut.ends[m.givers[job].place]
}

// Leaks reports whether a turn would lead into the cut, were its end and its start later by so many seconds.
func (m *Matching) Leaks(turn Turn, end, start int) bool {
	return m.HoldsStart(turn.To, start) && !m.HoldsEnd(turn.From, end) && turn.Allows(m.gap(turn)+start-end)
}

// Cover names the start or the end of a turn, with None for the other. Those named
// for the turns that leak now are as few as can cover them, as each has a partner of its own in the matching.
func (m *Matching) Cover(turn Turn) Pair {
	partner := m.giverOf[turn.To]
	if !m.isStray(turn.From) && partner != None && !m.isStray(partner) && !m.HoldsEnd(partner, 0) && m.HoldsStart(turn.To, 0) {
		return Pair{End: None, Start: turn.To}
	}
	return Pair{End: turn.From, Start: None}
}

// Excess returns what some starts and ends add to the vehicles that the cut demands,
// were they later by so many seconds, leaks aside. It counts one zone, or all if that is None.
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
	listed    []int32 // the takers whose listed turns have not been followed
}

// maximise searches from each free taker, and returns how many stay free. What a search
// met in vain can never lead to a free giver, so it stays in the cut, and the next goes on from there.
func (m *Matching) maximise(ctx context.Context, zone int32) (need int, err error) {
	z := m.zones[zone]
	for place := z.First; place < z.End; place++ {
		m.cut.starts[place], m.cut.ends[place], m.cut.passed[place] = dawn, dawn, 0
	}
	m.strays.pass[zone]++
	m.Steps += int64(len(m.takersOf[zone]))/2 + 10
	for _, taker := range m.takersOf[zone] {
		if m.giverOf[taker] != None {
			continue
		}
		if t := m.takers[taker]; t.at <= m.cut.starts[t.place] && m.turns[taker] == nil {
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
		for _, stray := range m.strays.added {
			m.strays.heldIn[stray] = 0
		}
	}
	return need, nil
}

// findFree widens the cut from a taker until it meets a free giver, which it returns, or
// cannot go on. It follows the latest taker first, since givers are left free at the end of the day.
func (m *Matching) findFree(taker int32) int32 {
	open := &m.search.open
	defer open.clear()
	m.search.listed = m.search.listed[:0]
	m.strays.added = m.strays.added[:0]
	m.meet(taker)
	for {
		if giver := m.followListed(); giver != None || len(open.list) == 0 {
			return giver
		}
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
}

// followListed adds the givers that the listed turns reach from the takers met. It stops at a free one, and returns that.
func (m *Matching) followListed() int32 {
	const stepsPerTurn = 2
	for s := &m.search; len(s.listed) > 0; {
		taker := s.listed[len(s.listed)-1]
		s.listed = s.listed[:len(s.listed)-1]
		m.Steps += stepsPerTurn * int64(len(m.turns[taker]))
		for _, turn := range m.turns[taker] {
			giver := turn.From
			if m.HoldsEnd(giver, 0) || m.isStray(giver) || !turn.Allows(m.gap(turn)) {
				continue
			}
			m.strays.heldIn[giver] = m.strays.pass[m.zoneOf[m.givers[giver].place]]
			m.strays.added = append(m.strays.added, giver)
			s.reachedBy[giver] = taker
			if m.takerOf[giver] == None {
				return giver
			}
			m.meet(m.takerOf[giver])
		}
	}
	return None
}

func (m *Matching) meet(taker int32) {
	if m.turns[taker] != nil {
		m.search.listed = append(m.search.listed, taker)
	}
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
	pass := m.strays.pass[m.zoneOf[t.place]]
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
			if m.strays.heldIn[giver] == pass {
				continue
			}
			m.search.reachedBy[giver] = taker
			if m.takerOf[giver] == None {
				return giver
			}
			m.meet(m.takerOf[giver])
			m.Steps += stepsPerGiver
		}
	}
	return None
}
