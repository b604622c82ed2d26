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

// TakeCut makes the cut of a matching with the same places this one's, until the next Mend.
func (m *Matching) TakeCut(other *Matching) {
	m.cut.copyZone(other.cut, Zone{End: int32(len(m.lines))})
}

// Tighten lets the cut of a zone hold the starts at each place for as long as no end outside
// it can be there. So it demands more of times that move, and is still a cut.
func (m *Matching) Tighten(zone int32) {
	z := m.zones[zone]
	for place := z.First; place < z.End; place++ {
		runs, first := m.runsTo(place)
		latest := -dawn
		for i, run := range runs {
			from := first + int32(i)
			if run != Never && len(m.lines[from]) > 0 {
				latest = min(latest, m.cut.ends[from].more(run))
			}
		}
		m.cut.starts[place] = max(m.cut.starts[place], latest)
		m.Steps += int64(len(runs)) / 2
	}
}

// strays are the supplies that the searches of a zone's last pass reached by a listed turn.
type strays struct {
	heldIn []int64 // by supply: the number of that pass
	pass   []int64 // by zone
	added  []int32 // by the present search
}

func (m *Matching) isStray(supply int32) bool {
	return m.strays.heldIn[supply] == m.strays.pass[m.zoneOf[m.supplies[supply].place]]
}

// HoldsStart reports whether a job's start would lie in the cut, were it later by so many seconds.
func (m *Matching) HoldsStart(job int32, seconds int) bool {
	return m.demands[job].at+moment(seconds)*second <= m.cut.starts[m.demands[job].place]
}

// HoldsEnd is HoldsStart for a job's end.
func (m *Matching) HoldsEnd(job int32, seconds int) bool {
	return m.supplies[job].at+moment(seconds)*second <= m.cut.ends[m.supplies[job].place]
}

// Leaks reports whether a turn would lead into the cut, were its end and its start later by so many seconds.
func (m *Matching) Leaks(turn Turn, end, start int) bool {
	return m.HoldsStart(turn.To, start) && !m.HoldsEnd(turn.From, end) && turn.Allows(m.gap(turn)+start-end)
}

// Cover names the start or the end of a turn, with None for the other. Those named
// for the turns that leak now are as few as can cover them, as each has a partner of its own in the matching.
func (m *Matching) Cover(turn Turn) Pair {
	partner := m.supplyOf[turn.To]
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
		if holds(m.demands[job], m.cut.starts) {
			excess++
		}
	}
	for _, job := range ends {
		if holds(m.supplies[job], m.cut.ends) {
			excess--
		}
	}
	m.Steps += int64(len(starts) + len(ends))
	return excess
}

// widening is a search for an augmenting path. Of the demands that it meets at a
// place only the latest counts, since it reaches all that the others do.
type widening struct {
	latest    []int32 // by place
	open      marks   // the places whose latest has not been followed
	reachedBy []int32 // by supply: a demand that can take it
	listed    []int32 // the demands whose listed turns have not been followed
}

// maximise searches from each free demand, and returns how many stay free. What a search
// met in vain can never lead to a free supply, so it stays in the cut, and the next goes on from there.
func (m *Matching) maximise(ctx context.Context, zone int32) (need int, err error) {
	z := m.zones[zone]
	for place := z.First; place < z.End; place++ {
		m.cut.starts[place], m.cut.ends[place], m.cut.passed[place] = dawn, dawn, 0
	}
	m.strays.pass[zone]++
	m.Steps += int64(len(m.demandsOf[zone]))/2 + 10
	for _, demand := range m.demandsOf[zone] {
		if m.supplyOf[demand] != None {
			continue
		}
		if t := m.demands[demand]; t.at <= m.cut.starts[t.place] && m.turns[demand] == nil {
			need++
			continue
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		m.saved.copyZone(m.cut, z)
		supply := m.findFree(demand)
		if supply == None {
			need++
			continue
		}
		for supply != None {
			by := m.search.reachedBy[supply]
			m.demandOf[supply], m.supplyOf[by], supply = by, supply, m.supplyOf[by]
		}
		m.cut.copyZone(m.saved, z)
		for _, stray := range m.strays.added {
			m.strays.heldIn[stray] = 0
		}
	}
	return need, nil
}

// findFree widens the cut from a demand until it meets a free supply, which it returns, or
// cannot go on. It follows the latest demand first, since supplies are left free at the end of the day.
func (m *Matching) findFree(demand int32) int32 {
	open := &m.search.open
	defer open.clear()
	m.search.listed = m.search.listed[:0]
	m.strays.added = m.strays.added[:0]
	m.meet(demand)
	for {
		if supply := m.followListed(); supply != None || len(open.list) == 0 {
			return supply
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
		if supply := m.widen(m.search.latest[place]); supply != None {
			return supply
		}
	}
}

// followListed adds the supplies that the listed turns reach from the demands met. It stops at a free one, and returns that.
func (m *Matching) followListed() int32 {
	const stepsPerTurn = 2
	for s := &m.search; len(s.listed) > 0; {
		demand := s.listed[len(s.listed)-1]
		s.listed = s.listed[:len(s.listed)-1]
		m.Steps += stepsPerTurn * int64(len(m.turns[demand]))
		for _, turn := range m.turns[demand] {
			supply := turn.From
			if m.HoldsEnd(supply, 0) || m.isStray(supply) || !turn.Allows(m.gap(turn)) {
				continue
			}
			m.strays.heldIn[supply] = m.strays.pass[m.zoneOf[m.supplies[supply].place]]
			m.strays.added = append(m.strays.added, supply)
			s.reachedBy[supply] = demand
			if m.demandOf[supply] == None {
				return supply
			}
			m.meet(m.demandOf[supply])
		}
	}
	return None
}

func (m *Matching) meet(demand int32) {
	if m.turns[demand] != nil {
		m.search.listed = append(m.search.listed, demand)
	}
	if t := m.demands[demand]; t.at > m.cut.starts[t.place] {
		m.cut.starts[t.place], m.search.latest[t.place] = t.at, demand
		m.search.open.add(t.place)
	}
}

// widen adds the supplies that a demand can take to the cut. It stops at a free one, and returns that.
func (m *Matching) widen(demand int32) int32 {
	const stepsPerSupply = 3
	t := m.demands[demand]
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
		for ; int(*passed) < len(line) && m.supplies[line[*passed]].at <= limit; *passed++ {
			supply := line[*passed]
			if m.strays.heldIn[supply] == pass {
				continue
			}
			m.search.reachedBy[supply] = demand
			if m.demandOf[supply] == None {
				return supply
			}
			m.meet(m.demandOf[supply])
			m.Steps += stepsPerSupply
		}
	}
	return None
}
