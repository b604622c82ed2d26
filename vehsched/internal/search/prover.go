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
	parts []*proof // by component
	whole *proof   // nil if there is one component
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
		v.whole = &proof{component: wholePlan, timetabler: p.timetabler}
	}
	return v
}

// next returns the open proof that has had the least work, or nil.
func (v *prover) next(b *board) *proof {
	var next *proof
	for _, p := range v.parts {
		if !b.open(p.component) {
			p.problem = nil
		} else if !p.settled && (next == nil || p.spent < next.spent) {
			next = p
		}
	}
	// The whole is far harder than its parts, so it gets little while they are open.
	const handicap = 16
	if w := v.whole; w != nil && !w.settled && (next == nil || handicap*(w.spent+longestRound) < next.spent) {
		return w
	}
	return next
}

// share falls as the easiest open proof drags on.
func (v *prover) share(b *board) float64 {
	next := v.next(b)
	if next == nil || b.Schedule == nil {
		return 0
	}
	const patience = 100_000_000
	share := max(0.15, patience/float64(patience+next.spent))
	if b.ruled() {
		// The exact search learns of the rule only by breaking it.
		return share / 3
	}
	return share
}

func (v *prover) run(ctx context.Context, b *board, work int64) error {
	// Short turns let small components finish before a large one takes its time.
	turn := max(firstRound/4, work/4)
	for work > 0 && !b.done() && ctx.Err() == nil {
		p := v.next(b)
		if p == nil {
			break
		}
		spent := p.advance(ctx, b, min(work, turn)) + int64(len(v.parts))
		p.spent, work = p.spent+spent, work-spent
	}
	return nil
}

// advance works on a proof and returns the work that it took.
func (p *proof) advance(ctx context.Context, b *board, work int64) int64 {
	limit, before := b.Vehicles-1, int64(0)
	if p.component != wholePlan {
		limit = b.bounds[p.component]
	}
	// A limit can only fall, so a higher one needs a new problem.
	if p.problem == nil || limit > p.limit {
		if p.settled = !p.state(b); p.settled {
			return 0
		}
		p.limit = math.MaxInt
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
	case p.timetabler == b.timetabler:
		b.offer(schedule)
	default:
		b.drafts = append(b.drafts, draft{p.component, limit, schedule})
		p.settled, p.problem = true, nil
	}
	return spent
}

// state makes the problem, and reports false if it is too large.
func (p *proof) state(b *board) bool {
	if len(b.components) == 1 {
		p.timetabler = b.timetabler
	}
	times := b.Schedule.Times
	if p.timetabler != b.timetabler {
		c := b.components[p.component]
		times = nil
		for _, trip := range c.trips {
			times = append(times, b.Schedule.Times[trip])
		}
		if p.timetabler == nil {
			p.timetabler = timetable.New(network.New(b.Restrict(c.routes)))
		}
	}
	if p.timetabler.FreeSize(b.rule) > maxTurns {
		return false
	}
	p.problem = p.timetabler.Free(b.rule, p.timetabler.Net.NodeTimes(times))
	return true
}
