package shift

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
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
	counter
	most int
}

func newFleetProver(l *layout) *fleetProver {
	p := &fleetProver{model: newModel(l), bound: l.leastVehicles()}
	for _, extra := range p.extra {
		p.limits = append(p.limits, limit{extra, 0})
	}
	return p
}

func (p *fleetProver) run(ctx context.Context, work int64, f *front, known *bounds) {
	for until := p.work() + work; p.bound < f.best().Vehicles; {
		p.limits = slices.DeleteFunc(p.limits, func(l limit) bool { return l.most >= len(l.counter) })
		var assumptions []exact.Lit
		for _, l := range p.limits {
			assumptions = append(assumptions, l.atMost(l.most))
		}
		if p.solve(ctx, until, f, assumptions...) != exact.Infeasible {
			return
		}
		p.relax(p.smallCore(ctx))
		known.vehicles = max(known.vehicles, p.bound)
	}
}

// smallCore drops what it can with little work, since small cores keep later proofs short.
func (p *fleetProver) smallCore(ctx context.Context) []exact.Lit {
	const workPerTry = 200_000
	core := slices.Clone(p.Core())
	for i := 0; i < len(core) && len(core) > 1; {
		rest := slices.Delete(slices.Clone(core), i, i+1)
		if p.Solve(ctx, workPerTry, rest...) == exact.Infeasible {
			core = slices.DeleteFunc(rest, func(l exact.Lit) bool { return !slices.Contains(p.Core(), l) })
		} else {
			i++
		}
	}
	return core
}

func (p *fleetProver) relax(core []exact.Lit) {
	var broken []exact.Lit
	for i := range p.limits {
		if l := &p.limits[i]; slices.Contains(core, l.atMost(l.most)) {
			broken = append(broken, l.counter[l.most])
			l.most++
		}
	}
	p.add(broken...)
	p.limits = append(p.limits, limit{p.sum(singles(broken), len(broken)), 1})
	p.bound++
}
