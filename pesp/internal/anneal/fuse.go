package anneal

import (
	"context"

	"github.com/taktfleet/taktfleet/pesp/internal/reduced"
)

// fuser mixes two timetables, choosing for each node the time of one or the
// other by a minimum cut (a fusion move). A link on which mixing would gain is
// priced as if it did not, so the mix may miss the best one, but it is never
// worse than either timetable.
type fuser struct {
	graph    *reduced.Graph
	capacity []int64 // left on each end, from its node to the other
	surplus  []int64 // of each node: what is left from the source, or to the sink if negative
	level    []int32
	cursor   []int32
	queue    []int32
	offered  []int32
	ticks    int64
}

const unreached = -1

func newFuser(g *reduced.Graph) fuser {
	return fuser{
		graph: g, capacity: make([]int64, len(g.Ends)), surplus: make([]int64, g.Nodes),
		level: make([]int32, g.Nodes), cursor: make([]int32, g.Nodes), offered: make([]int32, g.Nodes),
	}
}

// fuse takes into times whatever pays of the other timetable, shifted. It
// reports whether it took anything, and the work done.
func (f *fuser) fuse(ctx context.Context, times, other []int32, shift int) (changed bool, work int64) {
	copy(f.offered, other)
	for v := range int32(len(other)) {
		f.graph.Shift(f.offered, v, shift)
	}
	f.ticks = 0
	f.price(times)
	for f.layer() {
		if ctx.Err() != nil {
			return false, f.ticks / ticksPerWork
		}
		copy(f.cursor, f.graph.First)
		for v, surplus := range f.surplus {
			if surplus > 0 {
				f.surplus[v] -= f.push(int32(v), surplus)
			}
		}
	}
	for _, v := range f.queue { // the source's side of the cut
		times[v] = f.offered[v]
	}
	return len(f.queue) > 0, f.ticks/ticksPerWork + 1
}

// price states the cost of each choice as that of a cut.
func (f *fuser) price(times []int32) {
	g, offered := f.graph, f.offered
	clear(f.surplus)
	clear(f.capacity)
	for i := range g.Ends {
		e := &g.Ends[i]
		u, v := e.Node, e.Other
		if u > v || times[u] == offered[u] && times[v] == offered[v] {
			continue
		}
		neither := e.Cost.At(g.Between(times[u], times[v]))
		onlyU := e.Cost.At(g.Between(offered[u], times[v])) - neither
		onlyV := e.Cost.At(g.Between(times[u], offered[v])) - neither
		both := e.Cost.At(g.Between(offered[u], offered[v])) - neither
		shareV := min(max(both/2, both-onlyU), onlyV)
		if both > onlyU+onlyV {
			shareV = (both - onlyU + onlyV) / 2
		}
		f.surplus[u] -= both - shareV
		f.surplus[v] -= shareV
		f.capacity[i], f.capacity[e.Twin] = max(0, onlyU-both+shareV), max(0, onlyV-shareV)
		f.ticks += 80
	}
	f.ticks += int64(4 * len(g.Ends))
}

// layer numbers the nodes by their distance from the source, and reports whether
// the sink can be reached.
func (f *fuser) layer() (open bool) {
	f.queue = f.queue[:0]
	for v, surplus := range f.surplus {
		f.level[v] = unreached
		if surplus > 0 {
			f.level[v], f.queue = 0, append(f.queue, int32(v))
		}
	}
	g := f.graph
	for next := 0; next < len(f.queue); next++ {
		v := f.queue[next]
		open = open || f.surplus[v] < 0
		for end := g.First[v]; end < g.First[v+1]; end++ {
			if other := g.Ends[end].Other; f.capacity[end] > 0 && f.level[other] == unreached {
				f.level[other], f.queue = f.level[v]+1, append(f.queue, other)
			}
		}
		f.ticks += 20 * int64(g.First[v+1]-g.First[v])
	}
	f.ticks += int64(4 * g.Nodes)
	return open
}

// push sends up to limit from a node towards the sink along rising levels, as
// in Dinic's method, and returns how much arrived.
func (f *fuser) push(v int32, limit int64) int64 {
	sent := min(limit, max(0, -f.surplus[v]))
	f.surplus[v] += sent
	for g := f.graph; sent < limit && f.cursor[v] < g.First[v+1]; {
		end := f.cursor[v]
		if e := &g.Ends[end]; f.capacity[end] > 0 && f.level[e.Other] == f.level[v]+1 {
			flow := f.push(e.Other, min(limit-sent, f.capacity[end]))
			f.capacity[end] -= flow
			f.capacity[e.Twin] += flow
			sent += flow
			f.ticks += 20
		}
		if sent < limit {
			f.cursor[v]++
		}
	}
	return sent
}
