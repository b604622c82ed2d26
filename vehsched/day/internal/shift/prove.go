package shift

import (
	"context"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
)

// bounds are what has been proven.
type bounds struct {
	vehicles int
	changed  map[int]int // by fleet: the fewest changed routes that can reach it
	// settled holds the fleets, routes and minutes of the steps whose minutes are not worth more work.
	settled map[[3]int]bool
}

// changedFor uses that what reaches a fleet also reaches any larger.
func (b *bounds) changedFor(vehicles int) (least int) {
	for fleet, changed := range b.changed {
		if fleet >= vehicles {
			least = max(least, changed)
		}
	}
	return least
}

func (b *bounds) clone() *bounds {
	return &bounds{b.vehicles, maps.Clone(b.changed), maps.Clone(b.settled)}
}

func (b *bounds) merge(other *bounds) {
	b.vehicles = max(b.vehicles, other.vehicles)
	for fleet, changed := range other.changed {
		b.changed[fleet] = max(b.changed[fleet], changed)
	}
	maps.Copy(b.settled, other.settled)
}

func (l *layout) leastVehicles() (least int) {
	for _, need := range l.least {
		least += need
	}
	return least
}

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

// stepProver asks, fleet by fleet, for fewer changed routes than the best known, and then for fewer minutes.
type stepProver struct {
	*model
	vehicles, changes, minutes counter // the first is above the least
	turn                       int
}

func newStepProver(l *layout, unshifted int) *stepProver {
	p := &stepProver{model: newModel(l)}
	if length := unshifted - l.leastVehicles(); affordable(p.extra, length) {
		p.vehicles = p.sum(p.extra, length)
	} else {
		p.clauses = mostClauses + 1
	}
	return p
}

// affordable reports whether a sum takes only a share of a model's clauses.
func affordable(parts []counter, length int) bool {
	lits := 0
	for _, part := range parts {
		lits += len(part)
	}
	return lits*min(length, lits) < mostClauses/8
}

// extend makes a counter long enough to be limited to most, and reports whether it is.
func (p *stepProver) extend(c *counter, parts []counter, most int) bool {
	if most >= len(*c) && affordable(parts, most+1) {
		*c = p.sum(parts, 2*most+2)
	}
	return most < len(*c)
}

func (p *stepProver) run(ctx context.Context, work int64, f *front, known *bounds) {
	for until := p.work() + work; p.work() < until && ctx.Err() == nil; {
		fleets := known.openFleets(*f)
		if p.full() || len(fleets) == 0 {
			return
		}
		// The largest fleets are the easiest, and get every other turn.
		vehicles := fleets[p.turn%2*(p.turn/2)%len(fleets)]
		if !p.ask(ctx, until, vehicles, f, known) {
			p.turn++
			return
		}
	}
}

// openFleets lists those for which a better step may exist, the largest first.
func (b *bounds) openFleets(f front) (fleets []int) {
	var minutesOnly []int
	for vehicles := f[0].Vehicles - 1; vehicles >= f.best().Vehicles; vehicles-- {
		if s := f.at(vehicles); s.Changed > b.changedFor(vehicles) {
			fleets = append(fleets, vehicles)
		} else if s.Vehicles == vehicles && !b.settled[s.key()] {
			minutesOnly = append(minutesOnly, vehicles)
		}
	}
	return append(fleets, minutesOnly...)
}

func (s Step) key() [3]int { return [3]int{s.Vehicles, s.Changed, s.Minutes} }

// ask reports whether it found a better step for a fleet, or showed that there is none.
func (p *stepProver) ask(ctx context.Context, until int64, vehicles int, f *front, known *bounds) bool {
	s, fleet := *f.at(vehicles), p.vehicles.atMost(vehicles-p.leastVehicles())
	if s.Changed > known.changedFor(vehicles) {
		if !p.extend(&p.changes, singles(p.routes), s.Changed-1) {
			return false
		}
		status := p.solve(ctx, until, f, fleet, p.changes.atMost(s.Changed-1))
		if status == exact.Infeasible {
			known.changed[vehicles] = s.Changed
		}
		return status != exact.Stopped
	}
	fits := p.extend(&p.changes, singles(p.routes), min(s.Changed, p.Routes-1)) &&
		p.extend(&p.minutes, slices.Concat(p.later, p.earlier), s.Minutes-1)
	if !fits {
		known.settled[s.key()] = true
		return true
	}
	status := p.solve(ctx, until, f, fleet, p.changes.atMost(s.Changed), p.minutes.atMost(s.Minutes-1))
	known.settled[s.key()] = status == exact.Infeasible
	return status != exact.Stopped
}
