package network

import (
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// contract gives nodes to the events that matter and makes the gaps name them.
func (n *Network) contract() {
	needed := make([][]bool, len(n.Blocks))
	for i := range n.Blocks {
		needed[i] = make([]bool, len(n.Blocks[i].low))
		needed[i][len(needed[i])-1] = true
	}
	n.eachGap(func(gap *Gap, from, to int) {
		needed[from][gap.From], needed[to][gap.To] = true, true
	})
	for i := range n.Blocks {
		n.addNodes(&n.Blocks[i], needed[i])
	}
	n.eachGap(func(gap *Gap, from, to int) {
		p, q := n.Blocks[from].points[gap.From], n.Blocks[to].points[gap.To]
		*gap = Gap{From: p.Node, To: q.Node, Min: gap.Min + p.Offset - q.Offset}
	})
}

func (n *Network) eachGap(visit func(gap *Gap, fromBlock, toBlock int)) {
	for _, w := range n.Windows {
		for i := range w.Ahead {
			visit(&w.Ahead[i], w.A, w.B)
		}
		for i := range w.Behind {
			visit(&w.Behind[i], w.B, w.A)
		}
	}
}

func (n *Network) addNodes(block *Block, needed []bool) {
	block.First, block.Last = n.Nodes, n.Nodes
	block.points = make([]Point, len(needed))
	base := 0 // the event at which the latest node lies
	for event := range needed {
		low, high := block.between(base, event)
		switch {
		case low == high:
			block.points[event] = Point{block.Last, low}
		case needed[event]:
			block.Steps = append(block.Steps, lineplan.Duration{Min: low, Max: high})
			block.Last++
			block.points[event], base = Point{Node: block.Last}, event
		default:
			block.points[event].Node = model.None
		}
	}
	n.Nodes = block.Last + 1
	block.Tail = block.points[len(needed)-1].Offset + n.Model.Routes[block.Route].Turnaround
}

// Times spreads the nodes' times over all events of all trips.
func (n *Network) Times(nodes []int) model.Times {
	times := make(model.Times, len(n.Model.Trips))
	for i := range n.Blocks {
		block := &n.Blocks[i]
		events := block.eventTimes(nodes)
		for trip := block.FirstTrip; trip < block.FirstTrip+block.Trips; trip++ {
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
func (b *Block) eventTimes(nodes []int) []int {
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

// NodeTimes reads the nodes' times off each block's first trip, bringing runs
// and dwells within their bounds.
func (n *Network) NodeTimes(times model.Times) []int {
	nodes := make([]int, n.Nodes)
	for i := range n.Blocks {
		block := &n.Blocks[i]
		events := times[block.FirstTrip]
		nodes[block.First] = events[0]
		node := block.First
		for event, point := range block.points {
			if point.Node > node {
				step := block.Steps[node-block.First]
				nodes[node+1] = min(max(events[event], nodes[node]+step.Min), nodes[node]+step.Max)
				node++
			}
		}
	}
	return nodes
}

// Fastest returns node times at which every block starts at the given time and
// takes no longer than it must.
func (n *Network) Fastest(start func(block int) int) []int {
	nodes := make([]int, n.Nodes)
	for i, block := range n.Blocks {
		nodes[block.First] = start(i)
		for j, step := range block.Steps {
			nodes[block.First+j+1] = nodes[block.First+j] + step.Min
		}
	}
	return nodes
}
