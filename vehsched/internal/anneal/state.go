// Package anneal is the local search for a timetable on a given fleet.
//
// The fleet is fixed and the constraints are soft: the search moves trips until
// no headway is broken and no departure lacks a vehicle. Searching the other way
// round, among valid plans for a smaller fleet, fails because a vehicle is
// saved only when a whole period of scattered waiting gathers in one turn.
package anneal

import (
	"math/rand/v2"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Search is a timetable with vehicles at its terminals, and what it breaks.
type Search struct {
	net    *network.Network
	period int
	// tick is the small step in time, a minute on a clock of an hour.
	tick int
	rng  *rand.Rand

	chains    []chain
	offsets   []int // by node: the time since its chain's start
	windows   []window
	terminals []terminal
	trips     []trip
	// Under a rule, judge is set and next holds the turns. Without one the
	// turns are left implicit, and always the best for the times.
	judge *turns.Judge
	next  []int

	// faults has an entry for each window, then one for each terminal.
	faults  []fault
	broken  []int32 // the faults with an excess
	penalty float64 // the sum of excess times weight

	style style
	move  move
	steps int64
	work  int64
}

type chain struct {
	start    int
	length   int // from start until the vehicle is ready again
	from, to int32
	windows  []int32
}

type trip struct {
	chain int32
	shift int // from its chain's start
	// laps is, under a rule, the periods that pass between this trip's times and its successor's.
	laps int
}

// window holds when start[b] - start[a] - low, modulo period, is at most width.
type window struct {
	a, b               int32
	period, low, width int
}

type fault struct {
	excess   int
	weight   float64
	position int32 // in broken
	stamp    int64 // the move that last looked at it
}

// New returns a search that is ready for Load.
func New(net *network.Network, rule plan.Rule, seed uint64) *Search {
	m := net.Model
	s := &Search{
		net: net, period: m.Period, tick: max(1, m.Period/120), rng: rand.New(rand.NewPCG(seed, 1)),
		chains: make([]chain, len(net.Chains)), offsets: make([]int, net.Nodes), trips: make([]trip, len(m.Trips)),
		windows: make([]window, len(net.Windows)), faults: make([]fault, len(net.Windows)+len(m.Terminals)),
	}
	if rule != (plan.Rule{}) {
		s.judge, s.next = turns.NewJudge(m, rule), make([]int, len(m.Trips))
	}
	for i, b := range net.Chains {
		s.chains[i] = chain{from: int32(m.Routes[b.Route].From), to: int32(m.Routes[b.Route].To)}
	}
	for i := range s.trips {
		s.trips[i] = trip{chain: int32(net.ChainOf[i]), shift: net.Start(i).Offset}
	}
	for i, w := range net.Windows {
		s.windows[i] = window{a: int32(w.A), b: int32(w.B), period: w.Period}
		s.chains[w.A].windows = append(s.chains[w.A].windows, int32(i))
		if w.B != w.A {
			s.chains[w.B].windows = append(s.chains[w.B].windows, int32(i))
		}
	}
	for _, at := range net.Terminals(s.judge == nil) {
		s.terminals = append(s.terminals, terminal{Terminal: at, period: m.Period / at.Copies})
	}
	s.move.shifts = make([]shift, len(s.chains))
	return s
}

// Load starts from a schedule, which may break headways, with the vehicles
// that it needs. Most of each weight is kept, since what was hard stays hard.
func (s *Search) Load(schedule *model.Schedule) {
	nodes := s.net.NodeTimes(schedule.Times)
	for i, b := range s.net.Chains {
		for node := b.First; node <= b.Last; node++ {
			s.offsets[node] = nodes[node] - nodes[b.First]
		}
		s.chains[i].start, s.chains[i].length = nodes[b.First], s.offsets[b.Last]+b.Tail
	}
	copy(s.next, schedule.Next)
	for i, next := range s.next {
		s.trips[i].laps = model.CeilDiv(s.ready(i)-s.start(next), s.period)
	}
	s.broken, s.penalty, s.style = s.broken[:0], 0, s.drawStyle()
	for i := range s.faults {
		s.faults[i] = fault{weight: 1 + max(0, s.faults[i].weight-1)*carried}
	}
	for i := range s.windows {
		s.measure(int32(i))
		s.setExcess(int32(i), s.excess(int32(i)))
	}
	for i := range s.terminals {
		s.stockUp(&s.terminals[i])
	}
	s.work += int64(4 * len(nodes))
}

// Schedule returns the present timetable with its turns.
func (s *Search) Schedule() *model.Schedule {
	nodes := make([]int, s.net.Nodes)
	for i, b := range s.net.Chains {
		for node := b.First; node <= b.Last; node++ {
			nodes[node] = s.chains[i].start + s.offsets[node]
		}
	}
	s.work += int64(20 * len(nodes))
	times := s.net.Times(nodes)
	if s.judge == nil {
		return &model.Schedule{Times: times, Next: turns.Match(s.net.Model, times)}
	}
	return &model.Schedule{Times: times, Next: append([]int(nil), s.next...)}
}

// Work returns the work done so far.
func (s *Search) Work() int64 {
	return s.work
}

func (s *Search) start(i int) int {
	return s.chains[s.trips[i].chain].start + s.trips[i].shift
}

func (s *Search) ready(i int) int {
	b := &s.chains[s.trips[i].chain]
	return b.start + b.length + s.trips[i].shift
}

// measure sums up a window's gaps for the present shapes of its chains.
func (s *Search) measure(id int32) {
	gaps, w := &s.net.Windows[id], &s.windows[id]
	w.low = -network.Room(gaps.Ahead, s.offsets)
	w.width = network.Room(gaps.Behind, s.offsets) - w.low
	s.work += int64(1 + (len(gaps.Ahead)+len(gaps.Behind))/4)
}

// excess returns the time by which a constraint is broken.
func (s *Search) excess(id int32) int {
	if int(id) >= len(s.windows) {
		return s.shortage(&s.terminals[int(id)-len(s.windows)])
	}
	s.work++
	w := &s.windows[id]
	x := model.Mod(s.chains[w.b].start-s.chains[w.a].start-w.low, w.period)
	return max(0, min(x-w.width, max(w.period-x, -w.width)))
}

func (s *Search) setExcess(id int32, excess int) {
	f := &s.faults[id]
	switch {
	case f.excess == 0 && excess > 0:
		f.position, s.broken = int32(len(s.broken)), append(s.broken, id)
	case f.excess > 0 && excess == 0:
		last := s.broken[len(s.broken)-1]
		s.broken[f.position], s.faults[last].position = last, f.position
		s.broken = s.broken[:len(s.broken)-1]
	}
	s.penalty += f.weight * float64(excess-f.excess)
	f.excess = excess
}

func (s *Search) terminalFault(terminal int32) int32 {
	return int32(len(s.windows)) + terminal
}
