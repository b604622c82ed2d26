package network

import (
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// contract gives nodes to the events that matter and makes the gaps name them.
func (n *Network) contract() {
	needed := make([][]bool, len(n.Chains))
	for i := range n.Chains {
		needed[i] = make([]bool, len(n.Chains[i].low))
		needed[i][len(needed[i])-1] = true
	}
	n.eachGap(func(gap *Gap, from, to int) {
		needed[from][gap.From], needed[to][gap.To] = true, true
	})
	for i := range n.Chains {
		n.addNodes(&n.Chains[i], needed[i])
	}
	n.eachGap(func(gap *Gap, from, to int) {
		p, q := n.Chains[from].points[gap.From], n.Chains[to].points[gap.To]
		*gap = Gap{From: p.Node, To: q.Node, Min: gap.Min + p.Offset - q.Offset}
	})
}

func (n *Network) eachGap(visit func(gap *Gap, fromChain, toChain int)) {
	for _, w := range n.Windows {
		for i := range w.Ahead {
			visit(&w.Ahead[i], w.A, w.B)
		}
		for i := range w.Behind {
			visit(&w.Behind[i], w.B, w.A)
		}
	}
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
		case needed[event]:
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
