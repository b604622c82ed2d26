package network

import (
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// Network holds the constraints on times. Turns are left to the caller, who
// ties Ready of one trip to Start of another, as Terminals allows.
type Network struct {
	Model   *model.Model
	Nodes   int
	Chains  []Chain
	ChainOf []int // by trip
	// Zero is the node of the Origin, whose time is always 0. It is the last, or
	// model.None where the whole timetable may be rotated.
	Zero int

	Windows []Window
	Choices []Choice
	// Unchanged has, by line, the windows that all hold when the line keeps today's
	// times. It is nil without today's times, and so is the entry of an empty line.
	Unchanged [][]Window
	// MostChanged is how many lines may break a window of Unchanged.
	MostChanged int
	Stations    []Station

	detailed       bool // every event has a node
	meetingWindows int  // how many of the Windows, at their start, keep trips apart at places
}

// Origin stands in a window for the clock, in place of a chain.
const Origin = -1

// Chain is a set of trips that move as one: all repetitions of an even route,
// or one repetition of a free route.
type Chain struct {
	Route     int
	FirstTrip int
	Trips     int
	// Cycle is the least shift that maps the chain's trips onto each other.
	Cycle int
	// Named says that a requirement tells the route's repetitions apart, so that
	// they are not interchangeable and a shift by Cycle does change something.
	Named bool
	// First is the node of the first departure and Last that of the last
	// arrival; the nodes between them are the chain's too.
	First, Last int
	// Steps[i] bounds the time from node First+i to the next node.
	Steps []lineplan.Duration
	// Tail is the time from node Last until the vehicle can leave again.
	Tail int

	low, high []int   // by event: the least and the most time since the first departure
	points    []Point // by event; Node is model.None where no node stands for it
}

// Point is a time: a node's, plus an offset.
type Point struct {
	Node, Offset int
}

// Gap asks that time[To] - time[From] be at least Min.
type Gap struct {
	From, To, Min int
}

// Window ties the times of two chains round the clock. It holds when, for one integer k,
// every gap in Ahead holds with k·Period added to its Min, and every gap in
// Behind with k·Period taken from it. Ahead leads from chain A to chain B, and
// Behind leads back; neither is empty, and A may equal B or be the Origin.
type Window struct {
	A, B          int
	Period        int
	Ahead, Behind []Gap
	// Mirrored says that the times of B count negated, so the gaps bound sums.
	Mirrored bool
	// Required says that it stems from a requirement, and not from a headway.
	Required bool
}

// Choice holds when all windows of at least one of its options do.
type Choice struct {
	Options [][]Window
}

// New builds the network of a model.
func New(m *model.Model) *Network {
	return withChains(m).constrained()
}

func (n *Network) constrained() *Network {
	n.addWindows()
	n.meetingWindows = len(n.Windows)
	n.addRequirements()
	n.contract()
	return n
}

// withChains returns a network that has no nodes or constraints yet.
func withChains(m *model.Model) *Network {
	n := &Network{Model: m, ChainOf: make([]int, len(m.Trips)), Zero: model.None, MostChanged: len(m.Source.Lines)}
	slowest := make([]int, len(m.Tracks))
	for _, route := range m.Routes {
		for _, leg := range route.Legs {
			slowest[leg.Track] = max(slowest[leg.Track], leg.Run.Min)
		}
	}
	for index := range m.Routes {
		n.addChains(index, slowest)
	}
	return n
}

func (n *Network) addChains(index int, slowest []int) {
	m := n.Model
	route := &m.Routes[index]
	chain := Chain{Route: index, Trips: 1, Cycle: m.Period}
	if route.Even {
		chain.Trips = route.Frequency
		if m.Period%route.Frequency == 0 {
			chain.Cycle = m.Period / route.Frequency
		}
	}
	chain.low, chain.high = eventBounds(m, route, m.Period/chain.Trips, slowest)
	for chain.FirstTrip = route.FirstTrip; chain.FirstTrip < route.FirstTrip+route.Frequency; chain.FirstTrip += chain.Trips {
		for i := range chain.Trips {
			n.ChainOf[chain.FirstTrip+i] = len(n.Chains)
		}
		n.Chains = append(n.Chains, chain)
	}
}

// eventBounds sums a route's durations, with their maxima cut down. A period
// more changes nothing on the clock, and only costs a vehicle or a platform. Without
// overtaking, runs stay within a period of each other, so the track's slowest
// least run counts. A trip must clear a single track before the chain's next
// trip, spacing later, enters it.
func eventBounds(m *model.Model, route *model.Route, spacing int, slowest []int) (low, high []int) {
	low, high = make([]int, 2*len(route.Legs)+1), make([]int, 2*len(route.Legs)+1)
	for i, leg := range route.Legs {
		longest := leg.Run.Min + m.Period - 1
		if track := m.Tracks[leg.Track]; track.Single {
			longest = max(leg.Run.Min, spacing-track.Headway)
		} else if !track.Overtaking {
			longest = slowest[leg.Track] + 2*m.Period - 1
		}
		low[2*i+1], high[2*i+1] = low[2*i]+leg.Run.Min, high[2*i]+min(leg.Run.Max, longest)
		low[2*i+2], high[2*i+2] = low[2*i+1]+leg.Dwell.Min, high[2*i+1]+min(leg.Dwell.Max, leg.Dwell.Min+m.Period-1)
	}
	return low[:len(low)-1], high[:len(high)-1]
}

// between bounds the time from one event of a chain to another, in either order.
func (b *Chain) between(from, to int) (low, high int) {
	low, high = b.low[to]-b.low[from], b.high[to]-b.high[from]
	return min(low, high), max(low, high)
}

// Longest returns the most time from a trip's start until its vehicle is ready.
func (b *Chain) Longest() int {
	total := b.Tail
	for _, step := range b.Steps {
		total += step.Max
	}
	return total
}

// shift returns how long after its chain's nodes a trip runs.
func (n *Network) shift(trip int) int {
	if n.Model.RouteOf(trip).Even {
		return n.Model.Offset(trip)
	}
	return 0
}

// Start returns a trip's first departure.
func (n *Network) Start(trip int) Point {
	return Point{n.Chains[n.ChainOf[trip]].First, n.shift(trip)}
}

// Ready returns when a trip's vehicle can leave again, after its turnaround.
func (n *Network) Ready(trip int) Point {
	chain := &n.Chains[n.ChainOf[trip]]
	return Point{chain.Last, chain.Tail + n.shift(trip)}
}

// At returns the point's time, given the nodes' times.
func (p Point) At(nodes []int) int {
	return nodes[p.Node] + p.Offset
}
