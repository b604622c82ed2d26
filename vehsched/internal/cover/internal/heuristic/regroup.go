package heuristic

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// The work of each step.
const (
	workPerPooled     = 20
	workPerPooledTrip = 8
	workPerTreeEdge   = 6
	workPerMade       = 10
	workPerMadeTrip   = 4
)

// regrouper is the one move of the annealing. It pools some circulations, takes
// them apart into loops, joins those into a random tree, and cuts the tree where
// the parts look cheap.
type regrouper struct {
	m    *model.Model
	rule plan.Rule
	// limits is tally without the demand that circulations be linked.
	tally, limits *model.Tally
	random        *rand.Rand
	apart         decomposer
	tree          spanner

	weights   *weights
	loops     []loop
	own, sums []size // by loop: its own size, and that of its subtree
	below     []bool // by loop: it is in the subtree being cut off
	lineTrips []int  // by line: its trips in the pool
	buffer    []int
	store     []int // the routes of parts
	parts     []circulation.Rated
	work      int64
}

// size adds up over loops. A line counts by the share of its pooled trips, so
// lines can be too low, and a part's true excess is checked when it is made.
type size struct {
	time, trips int
	lines       float64
}

func (s size) plus(other size, sign int) size {
	return size{s.time + sign*other.time, s.trips + sign*other.trips, s.lines + float64(sign)*other.lines}
}

func newRegrouper(m *model.Model, rule plan.Rule, random *rand.Rand) *regrouper {
	return &regrouper{
		m: m, rule: rule, random: random, apart: newDecomposer(m, random), tree: newSpanner(m, random),
		tally: m.NewTally(rule), limits: m.NewTally(plan.Rule{MaxLines: rule.MaxLines, MaxTrips: rule.MaxTrips}),
		lineTrips: make([]int, len(m.Source.Lines)),
	}
}

// regroup returns other circulations for the trips of connected circulations, and the
// work done. They are valid until the next call.
func (g *regrouper) regroup(pool []*circulation.Rated, w *weights) ([]circulation.Rated, int64) {
	g.weights, g.parts, g.store, g.work = w, g.parts[:0], g.store[:0], 0
	g.loops = g.apart.decompose(pool, g.rule.Linked || g.chance(0.6), g.chance(0.7))
	g.tree.span(g.loops)
	g.measure(pool)
	g.split(g.tree.order, len(pool) == 1 && g.chance(0.9))
	return g.parts, g.work
}

func (g *regrouper) chance(probability float64) bool {
	return g.random.Float64() < probability
}

func (g *regrouper) measure(pool []*circulation.Rated) {
	for _, p := range pool {
		for _, route := range p.Routes {
			g.lineTrips[g.m.Routes[route].Line]++
		}
		g.work += workPerPooled + workPerPooledTrip*int64(len(p.Routes))
	}
	// A bundle can exceed the trip limit and still run as several equal copies.
	asCopies := g.rule.MaxTrips > 0 && g.chance(0.5)
	g.own = g.own[:0]
	for _, l := range g.loops {
		s := size{time: l.times * tripgraph.TimeOf(g.m, l.routes), trips: len(l.routes)}
		if !asCopies {
			s.trips *= l.times
		}
		for _, route := range l.routes {
			s.lines += float64(l.times) / float64(g.lineTrips[g.m.Routes[route].Line])
		}
		g.own = append(g.own, s)
	}
	for _, route := range g.apart.distinct {
		g.lineTrips[g.m.Routes[route].Line] = 0
	}
	g.sums = append(g.sums[:0], g.own...)
	g.below = slices.Grow(g.below[:0], len(g.loops))[:len(g.loops)]
}

// split makes parts of a subtree, given with each loop after its parent.
func (g *regrouper) split(nodes []int, mustCut bool) {
	if len(nodes) == 1 {
		g.emit(nodes, true)
		return
	}
	top, worthwhile := g.bestCut(nodes)
	if !mustCut && !worthwhile && g.emit(nodes, false) {
		return
	}
	upper, lower := nodes[:0], g.buffer[:0]
	for i, node := range nodes {
		g.below[node] = node == top || i > 0 && g.below[g.tree.parent[node]]
		if g.below[node] {
			lower = append(lower, node)
		} else {
			upper = append(upper, node)
		}
	}
	g.buffer = lower
	copy(nodes[len(upper):], lower)
	g.split(upper, false)
	g.split(nodes[len(upper):], false)
}

// bestCut returns the loop to cut off from its parent, and whether that looks
// better than no cut.
func (g *regrouper) bestCut(nodes []int) (top int, worthwhile bool) {
	for _, node := range nodes {
		g.sums[node] = g.own[node]
	}
	for _, node := range slices.Backward(nodes[1:]) {
		parent := g.tree.parent[node]
		g.sums[parent] = g.sums[parent].plus(g.sums[node], 1)
	}
	whole, best := g.sums[nodes[0]], math.Inf(1)
	for _, node := range nodes[1:] {
		cost := g.estimate(g.sums[node]) + g.estimate(whole.plus(g.sums[node], -1)) + g.noise()
		if cost < best {
			top, best = node, cost
		}
	}
	g.work += workPerTreeEdge * int64(len(nodes))
	return top, best < g.estimate(whole)+g.noise()
}

func (g *regrouper) noise() float64 {
	return g.weights.noise * g.random.Float64()
}

// estimate is the energy of a part, or a guess at that of the parts it must fall into.
func (g *regrouper) estimate(s size) float64 {
	periods, parts := float64(s.time)/float64(g.m.Period), 0.0
	if g.rule.MaxTrips > 0 {
		parts = float64(s.trips) / float64(g.rule.MaxTrips)
	}
	if g.rule.MaxLines > 0 {
		parts = max(parts, s.lines/float64(g.rule.MaxLines))
	}
	if parts = math.Ceil(parts - 1e-9); parts > 1 {
		return periods + 0.3*parts + g.weights.difficulty*parts*circulation.Tightness(s.lines/parts, 0.1)
	}
	vehicles := math.Ceil(periods)
	slack := vehicles - periods
	return vehicles - g.weights.spare*slack*slack + g.weights.difficulty*circulation.Tightness(s.lines, slack)
}

// emit makes one part of the loops, or equal copies where that costs no more or
// keeps the rule. Unless forced, it refuses a part that breaks the rule.
func (g *regrouper) emit(nodes []int, forced bool) bool {
	start := len(g.store)
	for _, node := range nodes {
		for range g.loops[node].times {
			g.store = append(g.store, g.loops[node].routes...)
		}
	}
	routes := g.store[start:]
	slices.Sort(routes)
	g.work += workPerMade + workPerMadeTrip*int64(len(routes))
	part, copies := circulation.Rate(g.m, g.tally, routes), 1
	if common := circulation.CommonMultiplicity(routes); common > 1 {
		if g.chance(0.9) {
			copies = model.GCD(common, part.Least)
		}
		for copies < common && (common%copies != 0 || g.rule.MaxTrips > 0 && len(routes) > copies*g.rule.MaxTrips) {
			copies++
		}
	}
	if copies > 1 {
		part = circulation.Rate(g.m, g.tally, circulation.Divided(routes, copies))
	}
	if part.Excess > 0 && !forced && (!g.rule.Linked || g.exceedsLimits(part.Routes)) {
		return false
	}
	for range copies {
		g.parts = append(g.parts, part)
	}
	return true
}

// exceedsLimits tells a part that is too large from one that is only unlinked,
// which cutting would not mend.
func (g *regrouper) exceedsLimits(routes []int) bool {
	return g.limits.ExcessOf(routes) > 0
}
