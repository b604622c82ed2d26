package search

import (
	"context"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
)

// prover raises the bound. It asks of each component, taken alone, whether it
// can do with the vehicles of its bound: no raises the bound, and yes is a
// draft. It also asks of the whole line plan whether it can do with a vehicle
// less, which makes the search complete. Each question is put in two ways, with
// the turns at a hub named or counted, as either can be far the quicker. Where
// requirements tie the components, the second keeps the others' constraints too.
type prover struct {
	parts  []*proof
	wholes []*proof // none if there is one component
}

type proof struct {
	component int // or wholePlan
	// amongOthers says that the other components keep their constraints.
	amongOthers bool
	counted     bool // stated as timetable.Peaks
	timetabler  *timetable.Timetabler
	problem     *timetable.Free
	limit       int
	known       int   // the components' bounds when it was stated
	spent       int64 // work, times pace
	pace        int64
	settled     bool // there is nothing more to learn from it
}

// maxTurns is the most possible turns for which a proof is tried; each takes half a kilobyte.
const maxTurns = 200_000

// headStart is the work that named turns get first where no requirement ties the trips at a hub.
const headStart = 100_000_000

func newProver(p *problem) *prover {
	proofs := func(component int) []*proof {
		named, counted := &proof{component: component}, &proof{component: component, counted: true, settled: p.ruled()}
		named.pace, counted.pace = 1, 1
		switch {
		case len(p.Requirements) == 0:
			counted.spent = headStart
		case !p.ruled():
			named.pace, counted.amongOthers = 8, true
		}
		return []*proof{named, counted}
	}
	v := &prover{}
	for index := range p.components {
		v.parts = append(v.parts, proofs(index)...)
	}
	if len(p.components) > 1 {
		v.wholes = proofs(wholePlan)
	}
	return v
}

// next returns the open proof that has had the least work, or nil.
func (v *prover) next(b *board) *proof {
	part, whole := leastTried(b, v.parts), leastTried(b, v.wholes)
	// The whole is far harder than its parts, so it gets little while they are open.
	const handicap = 16
	if whole != nil && (part == nil || handicap*(whole.spent+longestRound) < part.spent) {
		return whole
	}
	return part
}

func leastTried(b *board, proofs []*proof) (next *proof) {
	for _, p := range proofs {
		if p.component != wholePlan && !b.open(p.component) {
			p.problem = nil
		} else if !p.settled && (next == nil || p.spent < next.spent) {
			next = p
		}
	}
	return next
}

// share falls as the easiest open proof drags on.
func (v *prover) Share(b *board) float64 {
	next := v.next(b)
	if next == nil || b.Schedule == nil {
		return 0
	}
	first, patience := 1.0, 100_000_000.0
	if len(b.Requirements) > 0 {
		// No other task sees what they cost.
		first, patience = 2, 20*patience
	}
	share := max(0.15, first*patience/(patience+float64(next.spent)))
	if b.ruled() {
		// The exact search learns of the rule only by breaking it.
		return share / 3
	}
	return share
}

func (v *prover) Run(ctx context.Context, b *board, work int64) (spent int64) {
	// Short turns let small components finish before a large one takes its time.
	turn := max(firstRound/4, work/4)
	for spent < work && !b.Done() && ctx.Err() == nil {
		p := v.next(b)
		if p == nil {
			break
		}
		took := v.advance(ctx, p, b, min(work-spent, turn)) + int64(len(v.parts))
		p.spent += p.pace * took
		spent += took
	}
	return spent
}

// settle ends the proofs of a component that can do with the vehicles of its bound: alone, or even among the others.
func (v *prover) settle(component int, amongOthers bool) {
	for _, p := range v.parts {
		if p.component == component && (amongOthers || !p.amongOthers) {
			p.settled, p.problem = true, nil
		}
	}
}

// advance works on a proof and returns the work that it took. A refuted limit raises a
// bound, because the problem admits every plan within the limit, or its part of one.
func (v *prover) advance(ctx context.Context, p *proof, b *board, work int64) int64 {
	limit, before := b.Vehicles-1, int64(0)
	if p.component != wholePlan {
		limit = b.bounds[p.component]
	}
	// A limit can only fall, so a higher one needs a new problem.
	if p.problem == nil || limit > p.limit || p.counted && p.component == wholePlan && sum(b.bounds) > p.known {
		if p.problem = p.state(b, limit); p.problem == nil {
			p.settled = true
			return 0
		}
		p.limit, p.known = math.MaxInt, sum(b.bounds)
	} else {
		before = p.problem.Work()
	}
	if limit < p.limit {
		p.problem.LimitVehicles(limit)
	}
	p.limit = limit
	schedule, status := p.problem.Search(ctx, work)
	spent := p.problem.Work() - before
	switch {
	case status == exact.Infeasible && p.component == wholePlan:
		b.Bound = max(b.Bound, limit+1)
	case status == exact.Infeasible:
		b.raise(p.component, limit+1)
	case status != exact.Feasible:
	case p.component == wholePlan || len(b.components) == 1:
		b.offer(schedule)
	case p.timetabler == b.timetabler:
		b.offer(schedule)
		b.drafts = append(b.drafts, b.partOf(schedule, p.component))
		v.settle(p.component, true)
	default:
		b.drafts = append(b.drafts, draft{p.component, limit, schedule})
		v.settle(p.component, false)
	}
	return spent
}

// state makes the problem, or returns nil if it is too large.
func (p *proof) state(b *board, limit int) *timetable.Free {
	times, bounds := b.Schedule.Times, b.bounds
	switch {
	case len(b.components) == 1 || p.component == wholePlan:
		p.timetabler = b.timetabler
	case p.amongOthers:
		p.timetabler, bounds = b.timetabler, slices.Repeat([]int{timetable.Unlimited}, len(bounds))
		bounds[p.component] = limit
	default:
		times, bounds = b.partOf(b.Schedule, p.component).schedule.Times, []int{limit}
		if p.timetabler == nil {
			p.timetabler = timetable.New(network.New(b.Restrict(b.components[p.component].routes)))
		}
	}
	switch {
	case p.counted:
		// It is asked mostly to refute, which goes faster from times that are near no plan.
		return p.timetabler.Peaks(layOut(p.timetabler.Net, nil), bounds, limit)
	case p.timetabler.FreeSize(b.rule) <= maxTurns:
		return p.timetabler.Free(b.rule, p.timetabler.Net.NodeTimes(times))
	}
	return nil
}
