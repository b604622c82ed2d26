package balance

import (
	"container/heap"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// Run is the time of an empty run between two stops, in one direction.
type Run struct {
	From, To string
	Time     int
}

// Forbidden is the time of a run that may not be made. It is so long that a cheapest flow does without, if it can.
const Forbidden = 1000 * lineplan.MaxDuration

// useKnownRuns leaves one arc from each terminal with a surplus to each that lacks vehicles.
// It takes the time of the known run, and else that of the quickest way.
func (n *network) useKnownRuns(m *model.Model, known []Run) {
	times := map[[2]string]int{}
	for _, run := range known {
		ends := [2]string{run.From, run.To}
		times[ends] = max(times[ends], run.Time)
	}
	var direct []arc
	for from := range n.stops {
		if n.surplus[from] <= 0 {
			continue
		}
		for to, way := range n.quickestFrom(from) {
			if time, listed := times[[2]string{m.Stops[n.stops[from]].ID, m.Stops[n.stops[to]].ID}]; listed {
				way = arc{from: from, to: to, time: time}
			}
			if n.surplus[to] < 0 {
				direct = append(direct, way)
			}
		}
	}
	n.arcs = nil
	clear(n.touches)
	for _, way := range direct {
		n.add(way)
	}
}

// quickestFrom returns the quickest way to each node as one arc, which is Forbidden where there is none.
func (n *network) quickestFrom(start int) []arc {
	ways := slices.Repeat([]arc{{from: start, time: Forbidden}}, len(n.stops))
	for node := range ways {
		ways[node].to = node
	}
	ways[start].time = 0
	open := &labels{{node: start}}
	for open.Len() > 0 {
		here := heap.Pop(open).(label)
		for _, i := range n.touches[here.node] {
			a := n.arcs[i]
			time := ways[here.node].time + a.time
			if a.from == here.node && time < ways[a.to].time {
				ways[a.to].time = time
				ways[a.to].estimated = a.estimated || ways[here.node].estimated
				heap.Push(open, label{node: a.to, distance: int64(time)})
			}
		}
	}
	return ways
}
