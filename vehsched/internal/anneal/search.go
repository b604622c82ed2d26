package anneal

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/stock"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Search is a timetable with vehicles at its terminals, and what it breaks. It
// is not safe for concurrent use.
type Search struct {
	net    *network.Network
	period int
	// tick is the small step in time, a minute on a clock of an hour.
	tick int
	rng  dice

	chains []chain // the network's, and then the origin
	// offsets has, by node, the time since its chain's base; wasOffsets is that before the move.
	offsets, wasOffsets []int
	chainOf             []int32 // by node
	trips               []trip

	windows  []window
	choices  [][]span // the windows of each option
	stations []station
	fleet    fleet
	stretch  stretch
	today    *today // nil without a limit on change
	faults

	objectives  []objective
	temperature float64
	mix         mix
	repair      repair
	region      region
	links       [][]link // by chain
	move        move
	visits      []stock.Visit
	work        int64
}

const none = -1

type chain struct {
	position
	was      position // before the move
	moved    int64    // the last move that held it
	reshaped bool     // by that move
	mended   int      // how often that move has made it follow a rigid window
	from, to int32    // terminals
	// windows holds all of the chain's, anchors those that tie it to the clock,
	// and rigid those that tie it to another chain with no play.
	windows, anchors, rigid []int32
	stations                []int32
}

// position says when a chain runs.
type position struct {
	base          int
	leaves, ready int // of its first trip
}

type trip struct {
	chain            int32
	startsAt, endsAt int32 // stands
	shift            int   // from its chain's first trip
	before, after    turn  // where its stand is matched
}

// span is the indices from first up to, but not including, end.
type span struct{ first, end int32 }

// New returns a search that is ready for Load.
func New(net *network.Network, rule plan.Rule, seed uint64) *Search {
	m := net.Model
	s := &Search{
		net: net, period: m.Period, tick: max(1, m.Period/120), rng: dice{seed},
		chains: make([]chain, len(net.Chains)+1), trips: make([]trip, len(m.Trips)),
		offsets: make([]int, net.Nodes), wasOffsets: make([]int, net.Nodes), chainOf: make([]int32, net.Nodes),
	}
	for i, c := range net.Chains {
		s.chains[i] = chain{from: int32(m.Routes[c.Route].From), to: int32(m.Routes[c.Route].To)}
		for node := c.First; node <= c.Last; node++ {
			s.chainOf[node] = int32(i)
		}
	}
	for i := range s.trips {
		s.trips[i] = trip{chain: int32(net.ChainOf[i]), shift: net.Start(i).Offset}
	}
	s.addWindows()
	s.addStands(rule)
	s.addStretch()
	s.addStations()
	s.addToday()
	return s
}

// origin returns the chain that stands for the clock, and never moves.
func (s *Search) origin() int32 {
	return int32(len(s.net.Chains))
}

// Load starts from a schedule with the vehicles that it needs. It may break any
// constraint but the rule, and lack turns if there is none.
func (s *Search) Load(schedule *model.Schedule) {
	s.load(s.net.NodeTimes(schedule.Times), schedule.Next)
}

func (s *Search) load(nodes, next []int) {
	copy(s.offsets, nodes)
	copy(s.wasOffsets, nodes)
	for i := range s.origin() {
		c := &s.chains[i]
		c.base = 0
		s.locate(i)
		c.was = c.position
	}
	for i := range s.windows {
		w := &s.windows[i]
		s.measure(w)
		w.was = w.extent
	}
	s.loadStands(next)
	if s.today != nil {
		s.today.recount()
	}
	s.loadFaults()
	s.repair.ready = false
	s.work += int64(4 * len(nodes))
}

// nodes returns the time of each node.
func (s *Search) nodes() []int {
	nodes := make([]int, s.net.Nodes)
	for i, c := range s.net.Chains {
		for node := c.First; node <= c.Last; node++ {
			nodes[node] = s.chains[i].base + s.offsets[node]
		}
	}
	s.work += int64(len(nodes) / 4)
	return nodes
}

// Schedule returns the present timetable with its turns.
func (s *Search) Schedule() *model.Schedule {
	return s.scheduleOf(s.nodes(), s.fleet.next)
}

func (s *Search) scheduleOf(nodes, next []int) *model.Schedule {
	s.work += int64(20 * len(nodes))
	schedule := &model.Schedule{Times: s.net.Times(nodes)}
	if s.fleet.judge == nil {
		schedule.Next = turns.Match(s.net.Model, schedule.Times)
	}
	if schedule.Next == nil {
		schedule.Next = slices.Clone(next)
	}
	return schedule
}

// Work returns the work done so far.
func (s *Search) Work() int64 {
	return s.work
}

// locate works out a chain's ends from its base and offsets.
func (s *Search) locate(index int32) {
	c, nodes := &s.chains[index], &s.net.Chains[index]
	c.leaves, c.ready = c.base+s.offsets[nodes.First], c.base+s.offsets[nodes.Last]+nodes.Tail
}

func (s *Search) time(node int) int {
	return s.chains[s.chainOf[node]].base + s.offsets[node]
}

func (s *Search) leaves(trip int) int {
	return s.chains[s.trips[trip].chain].leaves + s.trips[trip].shift
}

func (s *Search) ready(trip int) int {
	return s.chains[s.trips[trip].chain].ready + s.trips[trip].shift
}

func (s *Search) coin() bool {
	return s.rng.Uint64()&1 == 0
}

func (s *Search) chance(p float64) bool {
	return p > 0 && s.rng.Float64() < p
}

func (s *Search) oneOf(list []int) int {
	return list[s.rng.IntN(len(list))]
}

// nearest returns the shortest shift that has the same effect on a clock.
func nearest(by, period int) int {
	return model.Mod(by+period/2, period) - period/2
}

func abs(x int) int {
	return max(x, -x)
}
