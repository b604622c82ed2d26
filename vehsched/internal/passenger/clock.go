package passenger

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
)

// clock is the timetable that a pool's paths are timed on.
type clock struct {
	net     *network.Network
	period  int
	time    []int    // by node
	face    []int    // the same in [0, period)
	rhythms []rhythm // by chain
	// untilNext holds, for each rhythm, the wait for the next trip at each moment after the first has left.
	untilNext []int32
	work      int64
}

// rhythm says when the trips of a chain run.
type rhythm struct {
	lags  []int // after the first
	table int32 // where its part of untilNext begins
}

// ride is the part of a path on one chain, and the change before it. It names no
// repetition: passengers take whichever comes next.
type ride struct {
	chain             int
	board, alight     network.Point
	transfer, penalty int
}

// hop is a change to a chain. Its least time ends lead after node from, if the
// departure were at node to. The two chains' trips meet alike every period.
type hop struct {
	from, to, table int32
	lead, period    int32
}

func newClock(net *network.Network) *clock {
	m := net.Model
	c := &clock{net: net, period: m.Period, time: make([]int, net.Nodes), face: make([]int, net.Nodes)}
	byTrips := map[int]rhythm{}
	for _, chain := range net.Chains {
		if _, known := byTrips[chain.Trips]; !known {
			byTrips[chain.Trips] = c.addRhythm(chain)
		}
		c.rhythms = append(c.rhythms, byTrips[chain.Trips])
	}
	return c
}

func (c *clock) addRhythm(chain network.Chain) rhythm {
	r := rhythm{table: int32(len(c.untilNext))}
	for i := range chain.Trips {
		r.lags = append(r.lags, c.net.Start(chain.FirstTrip+i).Offset)
	}
	for _, lag := range append(slices.Clip(r.lags), c.period) {
		for now := len(c.untilNext) - int(r.table); now <= min(lag, c.period-1); now++ {
			c.untilNext = append(c.untilNext, int32(lag-now))
		}
	}
	return r
}

func (c *clock) set(node, time int) {
	c.time[node], c.face[node] = time, model.Mod(time, c.period)
}

// wrap puts a time in [0, 2·period) on the clock, with no division or branch.
func (c *clock) wrap(time int) int {
	time -= c.period
	return time + c.period&(time>>63)
}

func (c *clock) hop(from, to ride) hop {
	return hop{
		from: int32(from.alight.Node), to: int32(to.board.Node), table: c.rhythms[to.chain].table,
		lead:   int32(model.Mod(from.alight.Offset+to.transfer-to.board.Offset, c.period)),
		period: int32(model.GCD(c.net.Chains[from.chain].Cycle, c.net.Chains[to.chain].Cycle)),
	}
}

// lags returns those repetitions of a path's first ride that can differ in travel time.
func (c *clock) lags(rides []ride) []int {
	common := c.period
	for _, r := range rides {
		common = model.GCD(common, c.net.Chains[r.chain].Trips)
	}
	lags := c.rhythms[rides[0].chain].lags
	return lags[:len(lags)/common]
}

// timeOf returns the waits of some changes in a row, after the best of some
// repetitions of the ride before them, and the time between their nodes.
func (c *clock) timeOf(hops []hop, lags []int) int {
	least := math.MaxInt
	for _, lag := range lags {
		waited := 0
		for i := range hops {
			h := &hops[i]
			ready := c.wrap(c.wrap(c.face[h.from]+int(h.lead)) + lag)
			late := c.wrap(ready - c.face[h.to] + c.period)
			wait := int(c.untilNext[int(h.table)+late])
			waited, lag = waited+wait, c.wrap(late+wait)
		}
		least = min(least, waited)
	}
	for i := 1; i < len(hops); i++ {
		least += c.time[hops[i].from] - c.time[hops[i-1].to]
	}
	c.work += int64(1 + len(hops)*len(lags)/2)
	return least
}
