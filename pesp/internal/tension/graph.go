// Package tension keeps integer times that satisfy a changing set of
// difference constraints at the least linear cost.
//
// The times are the potentials of a minimum-cost flow. Adding a constraint
// pushes on the times that must move (Cotton and Maler's incremental check);
// where the push comes back round a cycle, flow is sent along it and the cost
// rises. A cycle that can take any flow is a contradiction.
//
// One time often has arcs to most others, such as a clock's zero. No push goes
// through that hub, since it would look at them all: one that gets there is
// finished from the constraint's other end.
package tension

import "math"

// Label names the reason for a constraint. Zero is for those that always hold.
type Label int32

// unlimited is the capacity of a constraint's own direction. Flow never uses it up.
const unlimited = math.MaxInt64 / 2

// none stands for no time.
const none = -1

// arc asks that time[to] >= time[from] + length while it has capacity. Arcs
// 2i and 2i+1 are a constraint and its reverse, whose capacity is the flow.
type arc struct {
	to       int32
	label    Label
	length   int64
	capacity int64
}

// augmentation is one arc's share of a flow change, kept so that it can be undone.
type augmentation struct {
	arc    int32
	amount int64
}

// Mark is a state that Undo can return to.
type Mark struct {
	arcs, flows int
	cost        int64
}

// Graph is a set of times and constraints. The zero value is not usable; call New.
type Graph struct {
	Time []int64
	// Cost is the least cost of any times that keep the constraints; Time has it.
	Cost int64
	// Limit is the highest cost allowed.
	Limit int64
	// Moved lists the times that changed since ClearMoved.
	Moved []int32
	// Work counts the arcs looked at.
	Work int64

	arcs     []arc
	out      [][]int32
	hub      int32 // the time that last had the most arcs
	flows    []augmentation
	rootCost int64
	hasMoved []bool
	conflict []Label
	push     pusher
	cycles   cycleFinder

	// leastHubArcs is how many arcs it takes to be treated as a hub.
	leastHubArcs int
}

// New returns a graph with no times and no limit on the cost.
func New() *Graph {
	return &Graph{Limit: unlimited, leastHubArcs: 128}
}

// AddTime adds a time with a starting value.
func (g *Graph) AddTime(value int64) int32 {
	g.Time = append(g.Time, value)
	g.out = append(g.out, nil)
	g.hasMoved = append(g.hasMoved, false)
	g.push.grow()
	return int32(len(g.Time) - 1)
}

// Add asks that time[to] - time[from] be at least length. If that contradicts
// the other constraints or the limit, it returns false, Conflict says why, and
// the graph must be taken back with Undo before it is used again.
func (g *Graph) Add(from, to int32, length int64, label Label) bool {
	id := int32(len(g.arcs))
	g.arcs = append(g.arcs, arc{to, label, length, unlimited}, arc{from, label, -length, 0})
	g.out[from] = append(g.out[from], id)
	g.out[to] = append(g.out[to], id+1)
	if len(g.out[from]) > len(g.out[g.hub]) {
		g.hub = from
	}
	g.Work++
	return g.repair(id)
}

// Charge is Add for a constraint that always holds, where each unit beyond
// length costs weight. It cannot be undone.
func (g *Graph) Charge(from, to int32, length, weight int64) bool {
	if !g.Add(from, to, length, 0) {
		return false
	}
	reverse := int32(len(g.arcs) - 1)
	g.arcs[reverse].capacity += weight
	return g.repair(reverse)
}

// Conflict returns the labels of constraints that cannot hold together.
func (g *Graph) Conflict() []Label {
	return g.conflict
}

// Settle declares that nothing added so far will be undone or needs explaining.
func (g *Graph) Settle() {
	g.flows, g.rootCost = g.flows[:0], g.Cost
}

// Mark returns the present state.
func (g *Graph) Mark() Mark {
	return Mark{len(g.arcs), len(g.flows), g.Cost}
}

// Undo removes what was added since a mark. The times stay where they are, as
// far as least cost allows: they are the search's memory of what has worked.
func (g *Graph) Undo(mark Mark) {
	undone := g.flows[mark.flows:]
	for _, change := range undone {
		g.arcs[change.arc].capacity += change.amount
		g.arcs[change.arc^1].capacity -= change.amount
	}
	for id := len(g.arcs) - 1; id >= mark.arcs; id-- {
		from := g.arcs[id^1].to
		g.out[from] = g.out[from][:len(g.out[from])-1]
	}
	g.Work += int64(len(g.arcs)-mark.arcs) / 2
	g.arcs, g.flows, g.Cost = g.arcs[:mark.arcs], g.flows[:mark.flows], mark.cost
	g.tighten(undone)
}

// tighten restores the arcs that got capacity back. The flow is optimal, so
// they close no cycle of positive length.
func (g *Graph) tighten(undone []augmentation) {
	queue := g.push.ties[:0]
	relax := func(from int32, a *arc) {
		if a.capacity > 0 && g.Time[from]+a.length > g.Time[a.to] {
			g.move(a.to, g.Time[from]+a.length-g.Time[a.to])
			queue = append(queue, a.to)
		}
	}
	for _, change := range undone {
		if int(change.arc) < len(g.arcs) {
			relax(g.arcs[change.arc^1].to, &g.arcs[change.arc])
		}
	}
	for head := 0; head < len(queue); head++ { //nolint:intrange // relax appends to the queue
		node := queue[head]
		g.Work += int64(len(g.out[node]))
		for _, id := range g.out[node] {
			relax(node, &g.arcs[id])
		}
	}
	g.push.ties = queue
}

func (g *Graph) move(node int32, by int64) {
	g.Time[node] += by
	if !g.hasMoved[node] {
		g.hasMoved[node] = true
		g.Moved = append(g.Moved, node)
	}
}

// ClearMoved empties Moved.
func (g *Graph) ClearMoved() {
	for _, node := range g.Moved {
		g.hasMoved[node] = false
	}
	g.Moved = g.Moved[:0]
}
