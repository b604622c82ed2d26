package network

import (
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// contract gives nodes to the events that matter and makes the constraints name them.
func (n *Network) contract() {
	needed, anchored := make([][]bool, len(n.Chains)), n.Model.Today != nil
	for i := range n.Chains {
		needed[i] = make([]bool, len(n.Chains[i].low))
		needed[i][len(needed[i])-1] = true
	}
	need := func(chain, event int) {
		if chain != Origin {
			needed[chain][event] = true
		}
	}
	for w := range n.allWindows {
		anchored = anchored || w.A == Origin || w.Mirrored
		for _, gap := range w.Ahead {
			need(w.A, gap.From)
			need(w.B, gap.To)
		}
		for _, gap := range w.Behind {
			need(w.B, gap.From)
			need(w.A, gap.To)
		}
	}
	for dwell := range n.allDwells {
		need(n.ChainOf[dwell.Trip], dwell.Arrival.Node)
		need(n.ChainOf[dwell.Trip], dwell.Departure.Node)
	}
	for i := range n.Chains {
		n.addNodes(&n.Chains[i], needed[i])
	}
	if anchored {
		n.Zero, n.Nodes = n.Nodes, n.Nodes+1
	}
	for w := range n.allWindows {
		n.nameNodes(w)
	}
	for dwell := range n.allDwells {
		dwell.Arrival, dwell.Departure = n.Event(dwell.Trip, dwell.Arrival.Node), n.Event(dwell.Trip, dwell.Departure.Node)
	}
}

// allWindows visits every window, whether it must hold or not.
func (n *Network) allWindows(yield func(*Window) bool) {
	lists := append([][]Window{n.Windows}, n.Unchanged...)
	for _, choice := range n.Choices {
		lists = append(lists, choice.Options...)
	}
	for _, windows := range lists {
		for i := range windows {
			if !yield(&windows[i]) {
				return
			}
		}
	}
}

// nameNodes turns a window's gaps between events into gaps between nodes.
func (n *Network) nameNodes(w *Window) {
	inA := func(event int) Point {
		if w.A == Origin {
			return Point{Node: n.Zero}
		}
		return n.Chains[w.A].points[event]
	}
	inB := func(event int) Point {
		p := n.Chains[w.B].points[event]
		if w.Mirrored {
			p.Offset = -p.Offset
		}
		return p
	}
	w.Ahead, w.Behind = betweenNodes(w.Ahead, inA, inB), betweenNodes(w.Behind, inB, inA)
}

// betweenNodes rewrites gaps in place, and joins neighbours that come to name the same nodes.
func betweenNodes(gaps []Gap, from, to func(event int) Point) []Gap {
	joined := gaps[:0]
	for _, gap := range gaps {
		p, q := from(gap.From), to(gap.To)
		gap = Gap{From: p.Node, To: q.Node, Min: gap.Min + p.Offset - q.Offset}
		if last := len(joined) - 1; last >= 0 && joined[last].From == gap.From && joined[last].To == gap.To {
			joined[last].Min = max(joined[last].Min, gap.Min)
		} else {
			joined = append(joined, gap)
		}
	}
	return joined
}

// Event returns the time of a trip's event. Its node is model.None if no constraint touches it.
func (n *Network) Event(trip, event int) Point {
	p := n.Chains[n.ChainOf[trip]].points[event]
	return Point{p.Node, p.Offset + n.shift(trip)}
}

func (n *Network) addNodes(chain *Chain, needed []bool) {
	chain.First, chain.Last = n.Nodes, n.Nodes
	chain.points = make([]Point, len(needed))
	base := 0 // the event at which the latest node lies
	for event := range needed {
		low, high := chain.between(base, event)
		switch {
		case low == high:
			chain.points[event] = Point{chain.Last, low}
		case needed[event] || n.detailed:
			chain.Steps = append(chain.Steps, lineplan.Duration{Min: low, Max: high})
			chain.Last++
			chain.points[event], base = Point{Node: chain.Last}, event
		default:
			chain.points[event].Node = model.None
		}
	}
	n.Nodes = chain.Last + 1
	chain.Tail = chain.points[len(needed)-1].Offset + n.Model.Routes[chain.Route].Turnaround
}

// Times spreads the nodes' times over all events of all trips.
func (n *Network) Times(nodes []int) model.Times {
	times := make(model.Times, len(n.Model.Trips))
	for i := range n.Chains {
		chain := &n.Chains[i]
		events := chain.eventTimes(nodes)
		for trip := chain.FirstTrip; trip < chain.FirstTrip+chain.Trips; trip++ {
			shift := n.shift(trip)
			times[trip] = make([]int, len(events))
			for event, time := range events {
				times[trip][event] = time + shift
			}
		}
	}
	return times
}

// eventTimes puts each event without a node as early as the next node allows.
func (b *Chain) eventTimes(nodes []int) []int {
	events := make([]int, len(b.points))
	next := 0
	for event, point := range b.points {
		if point.Node != model.None {
			events[event] = point.At(nodes)
			continue
		}
		for next < event || b.points[next].Node == model.None {
			next++
		}
		shortest, _ := b.between(event-1, event)
		_, longest := b.between(event, next)
		events[event] = max(events[event-1]+shortest, b.points[next].At(nodes)-longest)
	}
	return events
}

// NodeTimes reads the nodes' times off each chain's first trip, bringing runs
// and dwells within their bounds.
func (n *Network) NodeTimes(times model.Times) []int {
	nodes := make([]int, n.Nodes)
	for i := range n.Chains {
		chain := &n.Chains[i]
		events := times[chain.FirstTrip]
		nodes[chain.First] = events[0]
		node := chain.First
		for event, point := range chain.points {
			if point.Node > node {
				step := chain.Steps[node-chain.First]
				nodes[node+1] = min(max(events[event], nodes[node]+step.Min), nodes[node]+step.Max)
				node++
			}
		}
	}
	return nodes
}

// Fastest returns node times at which every chain starts at the given time and
// takes no longer than it must.
func (n *Network) Fastest(start func(chain int) int) []int {
	nodes := make([]int, n.Nodes)
	for i, chain := range n.Chains {
		nodes[chain.First] = start(i)
		for j, step := range chain.Steps {
			nodes[chain.First+j+1] = nodes[chain.First+j] + step.Min
		}
	}
	return nodes
}
