package search

import (
	"context"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/savings"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
)

// stockProver finds plans and bounds by the terminals' stocks: for the whole line
// plan, and for each component alone. The whole sees what the components cost each
// other, and a component alone is not held up by the others' constraints.
//
// All stock provers of a search state the same problems, so they share their cores.
type stockProver struct {
	seed, stream uint64
	hint         []int
	parts        []*stockPart
}

// mostStockProvers bounds the memory: each has its own statements.
const mostStockProvers = 4

type stockPart struct {
	component int // or wholePlan
	descent   *savings.Descent
	spent     int64
	// reached is the fleet of its best schedule, which may break what it leaves out, or 0.
	reached  int
	tooLarge bool
}

// sharedCore is a core of the stocks of a component, or of the whole plan.
type sharedCore struct {
	component int
	savings.Core
}

func newStockProver(p *problem, seed, stream uint64, hint []int) *stockProver {
	v := &stockProver{seed: seed, stream: stream, hint: hint, parts: []*stockPart{{component: wholePlan}}}
	if len(p.components) > 1 && p.Today == nil {
		for index := range p.components {
			v.parts = append(v.parts, &stockPart{component: index})
		}
	}
	return v
}

// fleet returns the vehicles that the best schedule gives a part, or 0, and their bound.
func (p *stockPart) fleet(b *board) (vehicles, bound int) {
	switch {
	case p.component == wholePlan:
		return b.Vehicles, b.Bound
	case b.Schedule == nil:
		return 0, b.bounds[p.component]
	}
	return b.used[p.component], b.bounds[p.component]
}

// open reports whether a part may still raise its bound.
func (p *stockPart) open(b *board) bool {
	vehicles, bound := p.fleet(b)
	if p.component != wholePlan && vehicles <= bound {
		return false
	}
	return !p.tooLarge && (p.reached == 0 || p.reached > bound)
}

// next returns the open part that has had the least work, or nil.
func (v *stockProver) next(b *board) (next *stockPart) {
	for _, p := range v.parts {
		if p.open(b) && (next == nil || p.spent < next.spent) {
			next = p
		}
	}
	return next
}

func (v *stockProver) Share(b *board) float64 {
	// Without requirements few times are tied closely, and the other tasks mostly do better.
	const headStart = 100_000_000
	switch {
	case v.next(b) == nil:
		return 0
	case len(b.Requirements) > 0 && b.ruled() && b.Today == nil:
		// Its plans break the rule, and its bounds know nothing of it.
		return 0.5
	case len(b.Requirements) > 0:
		return 2
	case b.age >= headStart && v.stream == 0 && !b.ruled():
		return 0.3
	}
	return 0
}

func (v *stockProver) Run(ctx context.Context, b *board, work int64) (spent int64) {
	for spent < work && !b.Done() && ctx.Err() == nil {
		p := v.next(b)
		if p == nil {
			break
		}
		var took int64
		if p.descent == nil {
			took = v.state(b, p)
		} else {
			took = p.advance(ctx, b, work-spent)
			p.spent += took
		}
		spent += took + int64(len(v.parts))
	}
	return spent
}

// state makes a part's problem, and returns the work that this took.
func (v *stockProver) state(b *board, p *stockPart) int64 {
	var stocks *timetable.Stocks
	switch {
	case b.Today != nil:
		stocks = b.timetabler.Near(b.rule)
	case p.component == wholePlan:
		stocks = b.timetabler.Anywhere(v.hint)
	default:
		c := b.components[p.component]
		net := network.New(b.Restrict(c.routes))
		all := b.net.Times(v.hint)
		var times model.Times
		for _, trip := range c.trips {
			times = append(times, all[trip])
		}
		stocks = timetable.New(net).Anywhere(net.NodeTimes(times))
	}
	if stocks == nil {
		p.tooLarge = true
		return 0
	}
	p.descent = savings.NewDescent(stocks, v.seed, v.stream)
	return stocks.Work()
}

// advance works on a part and returns the work that it took. The part's problem
// admits every plan, or its share of one, so its bounds hold for the search.
func (p *stockPart) advance(ctx context.Context, b *board, work int64) int64 {
	var known savings.Fleet
	known.Vehicles, known.Bound = p.fleet(b)
	for _, shared := range b.cores {
		if shared.component == p.component {
			known.Cores = append(known.Cores, shared.Core)
		}
	}
	known.Floors = b.floors(p.component)
	coresBefore := len(known.Cores)
	better, spent := p.descent.Advance(ctx, &known, work)

	for _, core := range known.Cores[coresBefore:] {
		b.cores = append(b.cores, sharedCore{p.component, core})
	}
	// If the rule admits no cover, that is an error for LinToVeh to report.
	b.Infeasible = known.Infeasible && (!b.ruled() || b.next != nil)
	if p.component == wholePlan {
		b.Bound = known.Bound
	} else {
		b.raise(p.component, known.Bound)
	}
	if better != nil && (p.reached == 0 || known.Vehicles < p.reached) {
		p.reached = known.Vehicles
		p.post(b, better)
	}
	return spent
}

// floors returns the bound of a component, or of each.
func (b *board) floors(component int) (floors []savings.Floor) {
	for index, c := range b.components {
		if component == wholePlan || component == index {
			floors = append(floors, savings.Floor{Terminals: c.terminals, Vehicles: b.bounds[index]})
		}
	}
	return floors
}

func (p *stockPart) post(b *board, s *model.Schedule) {
	switch {
	case p.component == wholePlan:
		b.offer(s)
	case !b.ruled():
		b.drafts = append(b.drafts, draft{p.component, p.reached, s})
	}
}
