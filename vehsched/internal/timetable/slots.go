package timetable

import (
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
)

// slot is a trip's place in the unrolled time of its circulation.
type slot struct {
	start, ready point
	leaves       point // after its turn, if it has a choice of them
	options      []option
	// trips are those that it may take, where literals choose among them.
	trips []option
}

// place gives a trip its slot. The first trip of a chain uses the chain's own
// nodes. The others lie in other stretches of unrolled time, so they get copies
// that agree with the nodes on the clock.
func (c *Cycles) place(trip int, siblings, before []int) {
	start, ready := c.Net.Start(trip), c.Net.Ready(trip)
	chain, period := &c.Net.Chains[c.Net.ChainOf[trip]], c.Net.Model.Period
	if len(siblings) == 0 && !c.listsRepetitions(chain) {
		c.slots[trip] = slot{start: start, ready: ready}
		return
	}
	laps := 0
	if len(before) > 0 {
		laps = period * model.CeilDiv(c.at(c.slots[before[len(before)-1]].ready)-c.at(start), period)
	}
	own := slot{start: c.newTime(c.at(start)+laps, period), ready: c.newTime(c.at(ready)+laps, period)}
	c.slots[trip] = own
	c.tie(own.start, own.ready, c.Net.Model.RouteOf(trip).MinTime, c.Net.Chains[c.Net.ChainOf[trip]].Longest())
	if c.listsRepetitions(chain) {
		c.listRepetitions(trip, siblings)
		return
	}
	repeat := period
	if c.picksRepetitions(chain) {
		repeat = chain.Cycle
		for _, sibling := range siblings {
			other := c.slots[sibling].start
			c.Window(exact.Always, period, []exact.Gap{gap(other, own.start, repeat)}, []exact.Gap{gap(own.start, other, repeat-period)})
		}
	}
	c.Window(exact.Always, repeat,
		[]exact.Gap{gap(start, own.start, 0), gap(ready, own.ready, 0)},
		[]exact.Gap{gap(own.start, start, 0), gap(own.ready, ready, 0)})
}

// picksRepetitions reports whether a chain's slots may take any of its trips. Its
// first slot keeps the first, which is as good as any unless the chain is named.
func (c *Cycles) picksRepetitions(chain *network.Chain) bool {
	return c.reorder && !chain.Named && chain.Cycle < c.Net.Model.Period && chain.Trips <= mostAlternatives
}

// mostListed is the most repetitions that get a literal for each slot.
const mostListed = 8

// listsRepetitions reports whether literals choose the trips of a chain's slots.
// That is for repetitions that no shift maps onto each other: those whose frequency
// does not divide the period, and those that a requirement names.
func (c *Cycles) listsRepetitions(chain *network.Chain) bool {
	return c.reorder && !c.conditional && chain.Trips > 1 && chain.Trips <= mostListed && !c.picksRepetitions(chain)
}

// listRepetitions lets a slot take any trip of its chain that no other slot does.
func (c *Cycles) listRepetitions(trip int, siblings []int) {
	own, chain, period := &c.slots[trip], &c.Net.Chains[c.Net.ChainOf[trip]], c.Net.Model.Period
	if len(siblings) == 0 {
		// Nothing else ties the chain's nodes to a stretch of unrolled time.
		c.tie(c.Net.Start(chain.FirstTrip), own.start, 0, period-1)
	}
	var lits []exact.Lit
	for taken := chain.FirstTrip; taken < chain.FirstTrip+chain.Trips; taken++ {
		start, ready, chosen := c.Net.Start(taken), c.Net.Ready(taken), c.NewLit()
		c.Window(chosen, period,
			[]exact.Gap{gap(start, own.start, 0), gap(ready, own.ready, 0)},
			[]exact.Gap{gap(own.start, start, 0), gap(own.ready, ready, 0)})
		own.trips, lits = append(own.trips, option{taken, chosen}), append(lits, chosen)
	}
	c.Choose(lits...)
	c.setup += int64(workPerTurn * chain.Trips)
	if len(siblings) < chain.Trips-1 {
		return
	}
	for repetition, last := range own.trips {
		takers := []exact.Lit{last.chosen}
		for _, sibling := range siblings {
			takers = append(takers, c.slots[sibling].trips[repetition].chosen)
		}
		c.Choose(takers...)
	}
}

// orderSiblings has a vehicle run the slots of one chain in the order in which they
// were made. Where each may take any repetition, other orders only rename them.
func (c *Cycles) orderSiblings(trip int, before []int) {
	chain := &c.Net.Chains[c.Net.ChainOf[trip]]
	if c.conditional || !c.picksRepetitions(chain) && !c.listsRepetitions(chain) {
		return
	}
	for _, earlier := range slices.Backward(before) {
		if c.Net.ChainOf[earlier] == c.Net.ChainOf[trip] {
			c.Require(exact.Always, gap(c.slots[earlier].ready, c.slots[trip].start, 0))
			return
		}
	}
}

// tripIn returns the trip that a slot has taken, which need not be the one that it was made for.
func (c *Cycles) tripIn(trip int) int {
	s, chain := &c.slots[trip], &c.Net.Chains[c.Net.ChainOf[trip]]
	switch period := c.Net.Model.Period; {
	case s.trips != nil:
		return c.taken(s.trips).next
	case chain.Cycle < period:
		return chain.FirstTrip + model.Mod(c.at(s.start)-c.at(point{Node: chain.First}), period)/chain.Cycle
	}
	return trip
}

// addSuccessors lets a slot's vehicle go on to one of some slots. The turn to the
// cycle's first slot ends the loop.
func (c *Cycles) addSuccessors(l *loop, trip int, successors []int, first int) {
	own := &c.slots[trip]
	if len(successors) == 1 {
		own.options = []option{{successors[0], exact.Always}}
		if successors[0] != first {
			c.Require(exact.Always, gap(own.ready, c.slots[successors[0]].start, 0))
		}
		return
	}
	own.leaves, l.reordered = c.newTime(c.at(own.ready), c.Net.Model.Period), append(l.reordered, trip)
	c.tie(own.ready, own.leaves, 0, l.longest)
	lits := make([]exact.Lit, len(successors))
	for i, next := range successors {
		lits[i] = c.NewLit()
		own.options = append(own.options, option{next, lits[i]})
		if next != first {
			c.Require(lits[i], gap(own.ready, c.slots[next].start, 0))
			c.Require(lits[i], gap(c.slots[next].start, own.leaves, 0))
		} else {
			c.Require(lits[i], gap(l.end, own.leaves, 0))
		}
	}
	c.Choose(lits...)
}
