package search

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// problem is what all tasks read and none changes.
type problem struct {
	*model.Model
	rule       plan.Rule
	net        *network.Network
	timetabler *timetable.Timetabler
	components []component
	// componentOf is by route.
	componentOf []int
}

// component is a connected part of the trip graph. Only headways and requirements join it to the others.
type component struct {
	routes, trips, terminals []int
}

func newProblem(m *model.Model, rule plan.Rule) *problem {
	net := network.New(m)
	p := &problem{Model: m, rule: rule, net: net, timetabler: timetable.New(net), componentOf: make([]int, len(m.Routes))}
	for index, routes := range tripgraph.Components(m) {
		c := component{routes: routes, terminals: tripgraph.TerminalsOf(m, routes)}
		for _, r := range routes {
			route := &m.Routes[r]
			p.componentOf[r] = index
			for i := range route.Frequency {
				c.trips = append(c.trips, route.FirstTrip+i)
			}
		}
		p.components = append(p.components, c)
	}
	return p
}

func (p *problem) ruled() bool {
	return p.rule != plan.Rule{}
}

// board is what the tasks know. What its fields point to is replaced, never changed, but for bounds.
type board struct {
	*problem
	Result
	used   []int // by component: the vehicles of the best schedule
	bounds []int // by component
	// times and next are a timetable and a cover that wait for each other to make a first plan.
	times  model.Times
	next   []int
	drafts []draft
	// proposal lays out the latest of LinToVeh's covers that the timetabler left undecided, or is nil.
	proposal *draft
	// age is the work that each thread has done.
	age   int64
	cores []sharedCore // of the stock provers
	err   error        // of LinToVeh, if the rule admits no cover

	// In a fork, what the board had when that was made.
	draftsBefore   int
	coresBefore    int
	proposalBefore *draft
}

func newBoard(p *problem) *board {
	b := &board{problem: p, bounds: make([]int, len(p.components))}
	for index, c := range p.components {
		b.bounds[index] = tripgraph.EulerBound(p.Model, c.routes)
		b.Bound += b.bounds[index]
	}
	return b
}

// Fork returns a copy for one task's turn.
func (b *board) Fork() *board {
	fork := *b
	fork.bounds = slices.Clone(b.bounds)
	fork.drafts = slices.Clip(b.drafts)
	fork.draftsBefore = len(b.drafts)
	fork.cores = slices.Clip(b.cores)
	fork.coresBefore = len(b.cores)
	fork.proposalBefore = b.proposal
	return &fork
}

// Merge adds what a fork has learnt.
func (b *board) Merge(fork *board) {
	b.err = cmp.Or(b.err, fork.err)
	if fork.Schedule != nil && b.improvedBy(fork.Vehicles) {
		b.Schedule, b.Vehicles, b.used = fork.Schedule, fork.Vehicles, fork.used
	}
	for index, bound := range fork.bounds {
		b.raise(index, bound)
	}
	b.Bound, b.Infeasible = max(b.Bound, fork.Bound), b.Infeasible || fork.Infeasible
	b.drafts = append(b.drafts, fork.drafts[fork.draftsBefore:]...)
	b.cores = append(b.cores, fork.cores[fork.coresBefore:]...)
	if fork.proposal != fork.proposalBefore {
		b.proposal = fork.proposal
	}
	b.offerParts(fork.times, fork.next)
}

func (b *board) improvedBy(vehicles int) bool {
	return b.Schedule == nil || vehicles < b.Vehicles
}

// Done reports whether the result is proven.
func (b *board) Done() bool {
	return b.err != nil || b.Infeasible || b.Schedule != nil && b.Vehicles <= b.Bound
}

// open reports whether a component may still do with fewer vehicles than the best schedule gives it.
func (b *board) open(component int) bool {
	return b.Schedule == nil || b.used[component] > b.bounds[component]
}

// rematched gives a schedule the best turns for its times, unless a rule binds them.
func (p *problem) rematched(s *model.Schedule) *model.Schedule {
	if p.ruled() {
		return s
	}
	return &model.Schedule{Times: s.Times, Next: turns.Match(p.Model, s.Times)}
}

// offer takes a schedule if it is valid and the best so far.
func (b *board) offer(s *model.Schedule) {
	vehicles := b.Model.Vehicles(s)
	if s.Next == nil || !b.improvedBy(vehicles) || len(b.Requirements) > 0 && !b.net.Holds(s) {
		return
	}
	used := make([]int, len(b.components))
	for _, cycle := range model.Cycles(s.Next) {
		if !b.Obeys(b.rule, cycle) {
			return
		}
		used[b.componentOf[b.Trips[cycle[0]].Route]] += b.CycleVehicles(s.Times, cycle)
	}
	b.Schedule, b.Vehicles, b.used = s, vehicles, used
}

// offerParts takes a valid timetable or turns that keep the rule; either may be nil.
func (b *board) offerParts(times model.Times, next []int) {
	if b.times == nil {
		b.times = times
	}
	if b.next == nil {
		b.next = next
	}
	if b.Schedule == nil && b.times != nil && (b.next != nil || !b.ruled()) {
		b.offer(b.rematched(&model.Schedule{Times: b.times, Next: b.next}))
	}
}

// raise records a bound on one component's vehicles.
func (b *board) raise(component, bound int) {
	if bound <= b.bounds[component] {
		return
	}
	b.bounds[component] = bound
	b.Bound = max(b.Bound, sum(b.bounds))
}

func sum(values []int) int {
	total := 0
	for _, value := range values {
		total += value
	}
	return total
}
