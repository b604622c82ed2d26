package search

import (
	"context"
	"math"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
)

// prover raises the bound. It asks of each component, taken alone, whether it
// can do with the vehicles of its bound: no raises the bound, and yes is a
// draft. It also asks of the whole line plan whether it can do with a vehicle
// less, which makes the search complete.
type prover struct {
	parts []*proof
	whole *proof // nil if there is one component
}

type proof struct {
	component  int // or wholePlan
	timetabler *timetable.Timetabler
	problem    *timetable.Free
	limit      int
	spent      int64
	settled    bool // there is nothing more to learn from it
}

// maxTurns is the most possible turns for which a proof is tried; each takes half a kilobyte.
const maxTurns = 200_000

func newProver(p *problem) *prover {
	v := &prover{}
	for index := range p.components {
		v.parts = append(v.parts, &proof{component: index})
	}
	if len(p.components) > 1 {
		v.whole = &proof{component: wholePlan}
	}
	return v
}

// next returns the open proof that has had the least work, or nil.
func (v *prover) next(b *board) (next *proof) {
	for _, p := range v.parts {
		if !b.open(p.component) {
			p.problem = nil
		} else if !p.settled && (next == nil || p.spent < next.spent) {
			next = p
		}
	}
	// The whole is far harder than its parts, so it gets little while they are open.
	const handicap = 16
	if v.whole != nil && !v.whole.settled && (next == nil || handicap*(v.whole.spent+longestRound) < next.spent) {
		return v.whole
	}
	return next
}

// Share falls as the easiest open proof drags on.
func (v *prover) Share(b *board) float64 {
	next := v.next(b)
	if next == nil || b.Schedule == nil {
		return 0
	}
	patience := 100_000_000.0
	if len(b.Requirements) > 0 && !b.ruled() {
		// The stock provers do better wherever this one takes long.
		patience /= 50
	}
	share := max(0.15, patience/(patience+float64(next.spent)))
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
		took := p.advance(ctx, b, min(work-spent, turn)) + int64(len(v.parts))
		p.spent += took
		spent += took
	}
	return spent
}

// advance works on a proof and returns the work that it took. A refuted limit raises a
// bound, because the problem admits every plan within the limit, or its part of one.
func (p *proof) advance(ctx context.Context, b *board, work int64) int64 {
	limit := b.Vehicles - 1
	if p.component != wholePlan {
		limit = b.bounds[p.component]
	}
	var before int64
	// A limit can only fall, so a higher one needs a new problem.
	if p.problem == nil || limit > p.limit {
		p.problem = p.state(b)
		p.limit = math.MaxInt
	} else {
		before = p.problem.Work()
	}
	if p.problem == nil {
		p.settled = true
		return 0
	}
	if limit < p.limit {
		p.problem.LimitVehicles(limit)
		p.limit = limit
	}
	schedule, status := p.problem.Search(ctx, work)
	spent := p.problem.Work() - before
	switch {
	case status == exact.Infeasible && p.component == wholePlan:
		b.Bound = max(b.Bound, limit+1)
	case status == exact.Infeasible:
		b.raise(p.component, limit+1)
	case status != exact.Feasible:
	case p.timetabler == b.timetabler:
		b.offer(schedule)
	default:
		b.drafts = append(b.drafts, draft{p.component, limit, schedule})
		p.settled = true
		p.problem = nil
	}
	return spent
}

// state makes the problem, or returns nil if it is too large.
func (p *proof) state(b *board) *timetable.Free {
	times := b.Schedule.Times
	if len(b.components) == 1 || p.component == wholePlan {
		p.timetabler = b.timetabler
	} else {
		times = b.partOf(b.Schedule, p.component).schedule.Times
	}
	if p.timetabler == nil {
		p.timetabler = timetable.New(network.New(b.Restrict(b.components[p.component].routes)))
	}
	if p.timetabler.FreeSize(b.rule) > maxTurns {
		return nil
	}
	return p.timetabler.Free(b.rule, p.timetabler.Net.NodeTimes(times))
}
