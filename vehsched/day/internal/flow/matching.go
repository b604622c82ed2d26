package flow

import (
	"cmp"
	"context"
	"slices"
)

// Matching pairs as many starts as can be with ends that reach them. Jobs may
// move, and Mend then makes it largest again, at a cost that fits the move.
type Matching struct {
	*side
	// Needs is, by zone, the starts that are left without an end. Vehicles is their sum.
	Needs    []int
	Vehicles int
	// Steps counts work, in units of a few nanoseconds.
	Steps int64

	supplyOf, demandOf []int32
	demandsOf          [][]int32 // by zone, in order of their first times
	cut, saved         frontier
	strays             strays
	search             widening

	movedDemands, movedSupplies []int32
	unsorted, unmended          marks // places, and zones
}

// marks is a set of small numbers.
type marks struct {
	list []int32
	has  []bool
}

func (m *marks) add(i int32) {
	if !m.has[i] {
		m.list, m.has[i] = append(m.list, i), true
	}
}

func (m *marks) clear() {
	for _, i := range m.list {
		m.has[i] = false
	}
	m.list = m.list[:0]
}

// NewMatching returns a largest matching for the network's times.
func NewMatching(ctx context.Context, n *Network) (*Matching, error) {
	m := &Matching{side: newSide(n, false), Needs: make([]int, len(n.Zones))}
	m.supplyOf, m.demandOf, m.demandsOf = filled(len(n.Jobs), int32(None)), filled(len(n.Jobs), int32(None)), m.demandsByZone()
	m.cut = newFrontier(len(m.lines))
	m.strays = strays{heldIn: make([]int64, len(n.Jobs)), pass: make([]int64, len(n.Zones))}
	m.makeScratch()
	for zone := range m.zones {
		m.unmended.add(int32(zone))
	}
	return m, m.mendZones(ctx, true)
}

func (m *Matching) makeScratch() {
	places := len(m.lines)
	m.saved, m.movedDemands, m.movedSupplies = newFrontier(places), nil, nil
	m.unsorted, m.unmended = marks{has: make([]bool, places)}, marks{has: make([]bool, len(m.zones))}
	m.search = widening{latest: make([]int32, places), open: marks{has: make([]bool, places)}, reachedBy: make([]int32, len(m.demands))}
}

// Clone returns a copy of a mended matching, for use in another goroutine. The two share the times of empty runs.
func (m *Matching) Clone() *Matching {
	for place := 0; place < len(m.rows) && m.cachedRuns <= mostCachedRuns; place++ {
		m.runsTo(int32(place)) // from now on, nobody adds to them
	}
	c, s := *m, *m.side
	s.demands, s.supplies, s.lines = slices.Clone(s.demands), slices.Clone(s.supplies), slices.Clone(s.lines)
	for place, line := range s.lines {
		s.lines[place] = slices.Clone(line)
	}
	c.side, c.Needs, c.supplyOf, c.demandOf, c.Steps = &s, slices.Clone(m.Needs), slices.Clone(m.supplyOf), slices.Clone(m.demandOf), 0
	c.cut = newFrontier(len(m.lines))
	c.cut.copyZone(m.cut, Zone{End: int32(len(m.lines))})
	c.strays = strays{heldIn: slices.Clone(m.strays.heldIn), pass: slices.Clone(m.strays.pass)}
	c.makeScratch()
	return &c
}

// ZoneOf returns the zone of a place.
func (m *Matching) ZoneOf(place int32) int32 { return m.zoneOf[place] }

// Move makes some starts and some ends later by so many seconds.
func (m *Matching) Move(starts, ends []int32, seconds int) {
	for _, job := range starts {
		m.demands[job].at += moment(seconds) * second
		m.unmended.add(m.zoneOf[m.demands[job].place])
	}
	for _, job := range ends {
		m.supplies[job].at += moment(seconds) * second
		m.unmended.add(m.zoneOf[m.supplies[job].place])
		m.unsorted.add(m.supplies[job].place)
	}
	m.movedDemands, m.movedSupplies = append(m.movedDemands, starts...), append(m.movedSupplies, ends...)
}

// Mend makes the matching largest after moves. If it fails, the matching is of no more use.
func (m *Matching) Mend(ctx context.Context) error {
	const mostToMend, stepsPerMove = 2000, 8 // for more moves, a new start is quicker
	for _, place := range m.unsorted.list {
		m.sortLine(m.lines[place])
	}
	for _, demand := range m.movedDemands {
		m.loosen(demand, m.supplyOf[demand])
	}
	for _, supply := range m.movedSupplies {
		m.loosen(m.demandOf[supply], supply)
	}
	moves := len(m.movedDemands) + len(m.movedSupplies)
	m.movedDemands, m.movedSupplies, m.Steps = m.movedDemands[:0], m.movedSupplies[:0], m.Steps+stepsPerMove*int64(moves)
	m.unsorted.clear()
	return m.mendZones(ctx, moves > mostToMend)
}

// sortLine is an insertion sort, as moves are short.
func (m *Matching) sortLine(line []int32) {
	for i := 1; i < len(line); i++ {
		for j := i; j > 0 && m.supplies[line[j-1]].at > m.supplies[line[j]].at; j-- {
			line[j-1], line[j] = line[j], line[j-1]
		}
	}
	m.Steps += int64(len(line))
}

// loosen undoes a turn that can no longer be made.
func (m *Matching) loosen(demand, supply int32) {
	if demand == None || supply == None {
		return
	}
	if _, possible := m.join(supply, demand); !possible {
		m.supplyOf[demand], m.demandOf[supply] = None, None
	}
}

func (m *Matching) mendZones(ctx context.Context, anew bool) error {
	defer m.unmended.clear()
	for _, zone := range m.unmended.list {
		if anew {
			m.takeNearest(zone)
		}
		need, err := m.maximise(ctx, zone)
		if err != nil {
			return err
		}
		m.Vehicles, m.Needs[zone] = m.Vehicles+need-m.Needs[zone], need
	}
	return nil
}

// takeNearest starts a zone anew: each demand in turn gets the nearest vehicle that has waited longest.
func (m *Matching) takeNearest(zone int32) {
	const stepsPerDemand = 30
	z, demands := m.zones[zone], slices.Clone(m.demandsOf[zone])
	slices.SortStableFunc(demands, func(a, b int32) int { return cmp.Compare(m.demands[a].at, m.demands[b].at) })
	rest, next := slices.Clone(m.lines[z.First:z.End]), make([]moment, z.End-z.First)
	look := func(place int32) {
		if next[place] = -dawn; len(rest[place]) > 0 {
			next[place] = m.supplies[rest[place][0]].at
		}
	}
	for place, line := range rest {
		look(int32(place))
		for _, supply := range line {
			m.demandOf[supply] = None
		}
	}
	for _, demand := range demands {
		t := m.demands[demand]
		from := t.place - z.First
		if m.supplyOf[demand] = None; next[from] > t.at {
			from = m.nearestReady(t, next)
		}
		if from != None {
			m.supplyOf[demand], m.demandOf[rest[from][0]], rest[from] = rest[from][0], demand, rest[from][1:]
			look(from)
		}
	}
	m.Steps += stepsPerDemand * int64(len(demands))
}

func (m *Matching) nearestReady(t event, next []moment) int32 {
	runs, _ := m.runsTo(t.place)
	from, nearest := int32(None), int32(Never)
	for i, run := range runs {
		if run < nearest && next[i] <= t.at.less(run) {
			from, nearest = int32(i), run
		}
	}
	m.Steps += int64(len(runs)) / 2
	return from
}
