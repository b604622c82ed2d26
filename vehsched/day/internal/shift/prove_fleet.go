package shift

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/sat"
)

// fleetProver raises the bound on the fleet by cores, as in the method OLL for
// MaxSAT. It assumes that every zone needs only its least. Where some assumptions
// cannot all hold, one of them costs a vehicle: the bound rises, each may rise by
// one, and a new assumption says that only one of them does.
type fleetProver struct {
	*model
	bound  int
	limits []limit
}

// limit is the assumption that a counter is at most so much.
type limit struct {
	sat.Counter
	most int
}

func newFleetProver(l *layout) *fleetProver {
	p := &fleetProver{model: newModel(l), bound: l.leastVehicles()}
	for _, extra := range p.extra {
		p.limits = append(p.limits, limit{extra, 0})
	}
	return p
}

func (p *fleetProver) Share(known *knowledge) float64 {
	if p.full() && known.stalled || !known.fleetOpen() {
		return 0
	}
	const longStalled = 100_000_000
	if p.work() > longStalled {
		return 0.5
	}
	return 1
}

func (p *fleetProver) Run(ctx context.Context, known *knowledge, work int64) int64 {
	const patience = 3_000_000
	start := p.work()
	for p.bound < known.best().Vehicles && !known.Done() {
		p.limits = slices.DeleteFunc(p.limits, func(l limit) bool { return l.most >= len(l.Counter) })
		var assumptions []exact.Lit
		for _, l := range p.limits {
			assumptions = append(assumptions, l.AtMost(l.most))
		}
		if p.solve(ctx, start+work, known, assumptions...) != exact.Infeasible {
			break
		}
		p.relax(p.smallCore(ctx))
		known.Bound = max(known.Bound, p.bound)
	}
	known.stalled = known.stalled || p.work() > patience || p.full()
	return p.work() - start
}

func (p *fleetProver) smallCore(ctx context.Context) []exact.Lit {
	const workPerTry = 200_000
	return sat.Shrink(slices.Clone(p.Core()), func(rest []exact.Lit) ([]exact.Lit, bool) {
		if p.Solve(ctx, workPerTry, rest...) != exact.Infeasible {
			return nil, false
		}
		return slices.Clone(p.Core()), true
	})
}

func (p *fleetProver) relax(core []exact.Lit) {
	var broken []exact.Lit
	for i := range p.limits {
		if l := &p.limits[i]; slices.Contains(core, l.AtMost(l.most)) {
			broken = append(broken, l.Counter[l.most])
			l.most++
		}
	}
	p.Clause(broken...)
	p.limits = append(p.limits, limit{sat.Count(sums{p.model}, broken, len(broken)), 1})
	p.bound++
}
