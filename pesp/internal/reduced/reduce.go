package reduced

import (
	"context"
	"math/rand/v2"
	"slices"
)

// Activity allows durations from Lower to Lower+Span, with Span below the period.
type Activity struct {
	From, To    int
	Lower, Span int
	Weight      int64
}

// Network is a reduced network, with the way back to the full one.
type Network struct {
	Graph
	// Floor is what the activities cost beyond the graph's cost, and so a lower
	// bound. It is Penalty if the reduction found that there is no timetable.
	Floor int64
	// Unit is the length of a unit of the graph's time, and so of its cost.
	Unit int

	events  int
	ties    []tie     // fixed activities, parents first
	hanging []hanging // the parts between bridges, parents first
	part    []int32   // of each event, the event that stands for its part
	removed []removal
	kept    []int // the event of each node
}

// tie puts an event at a fixed distance after another.
type tie struct{ event, anchor, distance int }

// hanging is a bridge; its far end stands for the part that hangs on it.
type hanging struct{ near, far, distance int }

// removal is an event with the one or two arcs that left it.
type removal struct {
	event int
	arcs  []arc
}

// MaxCost returns how much the activities' weights times their spans may add up
// to, so that the engines' sums of penalties fit 64 bits.
func MaxCost(activities int) int64 { return min(1<<50, 1<<59/int64(activities+1)) - 1 }

// Reduce shrinks a network whose weights are not negative and keep to MaxCost.
// It returns nil if the context ends before a large network is done.
func Reduce(ctx context.Context, period, events int, activities []Activity) *Network {
	n := &Network{events: events, Unit: commonUnit(period, activities)}
	n.Period, n.Penalty = period/n.Unit, MaxCost(len(activities))+1
	var fixed, loose []arc
	for _, a := range activities {
		next := arc{from: a.From, to: a.To, lower: Mod(a.Lower, period) / n.Unit}
		if span := a.Span / n.Unit; span == 0 {
			fixed = append(fixed, next)
		} else {
			next.segments = []segment{{span, a.Weight}}
			loose = append(loose, next)
		}
	}
	if len(activities)+events < pollEvery {
		ctx = context.WithoutCancel(ctx)
	}
	var arcs []arc
	for _, step := range []func(){
		func() { arcs = n.contract(fixed, loose) },
		func() { arcs = n.removeBridges(arcs) },
		func() { arcs = n.removeChains(ctx, arcs) },
		func() { n.number(arcs) },
		func() { n.charge(n.link(ctx, arcs), true) },
	} {
		if step(); ctx.Err() != nil {
			return nil
		}
	}
	return n
}

// pollEvery is how many arcs or events take a few milliseconds.
const pollEvery = 4096

// cancelled looks at the context once in a while, as a loop counts its steps.
func cancelled(ctx context.Context, steps int) bool {
	return steps%pollEvery == 0 && ctx.Err() != nil
}

// commonUnit returns the greatest common divisor of the data. Some optimum has
// only multiples of it, as the vertices of difference constraints do. A free
// activity counts as a whole period long, a slack that no optimum needs.
func commonUnit(period int, activities []Activity) int {
	unit := period
	for _, a := range activities {
		unit = gcd(unit, Mod(a.Lower, period))
		if a.Span < period-1 {
			unit = gcd(unit, a.Span)
		}
	}
	return unit
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// charge adds a cost that no choice of times changes.
func (n *Network) charge(cost int64, allowed bool) {
	if n.Floor += cost; !allowed || n.Floor > n.Penalty {
		n.Floor = n.Penalty
	}
}

// matters reports whether an arc's cost depends on the times, and charges it if not.
func (n *Network) matters(a arc) bool {
	if a.from != a.to && !a.costless(n.Period) {
		return true
	}
	n.charge(a.costAt(0, n.Period))
	return false
}

// contract moves all arcs to the anchors of the events that fixed arcs tie together.
func (n *Network) contract(fixed, loose []arc) []arc {
	f := newForest(n.events, fixed)
	anchor, distance := make([]int, n.events), make([]int, n.events)
	for place, event := range f.order {
		anchor[event] = event
		if f.via[place] >= 0 {
			a := fixed[f.via[place]].leaving(f.order[f.parent[place]])
			anchor[event], distance[event] = anchor[a.from], Mod(distance[a.from]+a.lower, n.Period)
			n.ties = append(n.ties, tie{event, anchor[event], distance[event]})
		}
	}
	var arcs []arc
	for _, a := range slices.Concat(fixed, loose) {
		a.lower = Mod(a.lower+distance[a.from]-distance[a.to], n.Period)
		a.from, a.to = anchor[a.from], anchor[a.to]
		if n.matters(a) {
			arcs = append(arcs, a)
		}
	}
	return arcs
}

// removeBridges drops the arcs that lie on no cycle: they never need slack.
func (n *Network) removeBridges(arcs []arc) []arc {
	f := newForest(n.events, arcs)
	parts := NewSets(n.events)
	for i, a := range arcs {
		if from, to := f.place[a.from], f.place[a.to]; f.via[from] != i && f.via[to] != i {
			parts.CloseCycle(from, to, f.parent)
		}
	}
	n.part = make([]int32, n.events)
	for place, event := range f.order {
		top := parts.Find(int32(place))
		n.part[event] = int32(f.order[top])
		if int(top) == place && f.via[place] >= 0 {
			a := arcs[f.via[place]].leaving(f.order[f.parent[place]])
			n.hanging = append(n.hanging, hanging{a.from, event, a.cheapest()})
		}
	}
	return slices.DeleteFunc(arcs, func(a arc) bool { return n.part[a.from] != n.part[a.to] })
}

// removeChains takes out every event with one or two arcs. A shuffled order
// joins a long chain by halves and not one arc at a time.
func (n *Network) removeChains(ctx context.Context, arcs []arc) []arc {
	incident := incidence(n.events, arcs)
	degree := make([]int, n.events)
	for event := range degree {
		degree[event] = len(incident[event])
	}
	gone := make([]bool, len(arcs)+n.events) // each removal adds at most one arc
	queue := rand.New(rand.NewPCG(1, 1)).Perm(n.events)
	for done := 1; len(queue) > 0 && !cancelled(ctx, done); queue, done = queue[1:], done+1 {
		event := queue[0]
		if degree[event] == 0 || degree[event] > 2 {
			continue
		}
		r := removal{event: event}
		for _, i := range incident[event] {
			if !gone[i] {
				a := arcs[i].leaving(event)
				gone[i], r.arcs, queue = true, append(r.arcs, a), append(queue, a.to)
				degree[event]--
				degree[a.to]--
			}
		}
		n.removed = append(n.removed, r)
		if a := r.arcs[0]; len(r.arcs) == 1 {
			n.charge(a.costAt(a.cheapest(), n.Period))
		} else if joined := chain(a.leaving(a.to), r.arcs[1], n.Period); n.matters(joined) {
			for _, end := range []int{joined.from, joined.to} {
				incident[end] = append(incident[end], len(arcs))
				degree[end]++
			}
			arcs = append(arcs, joined)
		}
	}
	var left []arc
	for i, a := range arcs {
		if !gone[i] {
			left = append(left, a)
		}
	}
	return left
}

// number turns the events that still have arcs into nodes.
func (n *Network) number(arcs []arc) {
	node := make([]int, n.events)
	for event, incident := range incidence(n.events, arcs) {
		if len(incident) > 0 {
			node[event] = len(n.kept)
			n.kept = append(n.kept, event)
		}
	}
	n.Nodes = len(n.kept)
	for i := range arcs {
		arcs[i].from, arcs[i].to = node[arcs[i].from], node[arcs[i].to]
	}
}
