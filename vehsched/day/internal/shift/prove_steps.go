package shift

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/sat"
)

// stepProver asks, fleet by fleet, for fewer changed routes than the best known, and then for fewer minutes.
type stepProver struct {
	*model
	vehicles, changes, minutes sat.Counter // the first is above the least
	turn                       int
	workOnMinutes              map[size]int64
}

func newStepProver(l *layout) *stepProver {
	p := &stepProver{model: newModel(l), workOnMinutes: map[size]int64{}}
	if length := l.unshifted.Vehicles - l.leastVehicles(); affordable(p.extra, length) {
		p.vehicles = sat.Sum(sums{p.model}, p.extra, length)
	} else {
		p.giveUp()
	}
	return p
}

// extend makes a counter long enough to be limited to most, and reports whether it is.
func (p *stepProver) extend(c *sat.Counter, parts []sat.Counter, most int) bool {
	if most >= len(*c) && affordable(parts, most+1) {
		*c = sat.Sum(sums{p.model}, parts, 2*most+2)
	}
	return most < len(*c)
}

func (p *stepProver) Share(known *knowledge) float64 {
	if p.full() || len(known.openFleets()) == 0 {
		return 0
	}
	if known.fleetOpen() {
		return 0.5
	}
	// Its work takes longer than a walker's, so with a larger share the other threads would wait for it.
	return 0.75
}

func (p *stepProver) Run(ctx context.Context, known *knowledge, work int64) int64 {
	start := p.work()
	for p.work() < start+work && ctx.Err() == nil && !p.full() {
		fleets := known.openFleets()
		if len(fleets) == 0 {
			break
		}
		// The largest fleets are the easiest, and get every other turn.
		vehicles := fleets[p.turn%2*(p.turn/2)%len(fleets)]
		ask := p.askRoutes
		if known.Settled(vehicles) {
			ask = p.askMinutes
		}
		if !ask(ctx, start+work, vehicles, known) {
			p.turn++
			break
		}
	}
	return p.work() - start
}

func (p *stepProver) atMostVehicles(vehicles int) exact.Lit {
	return p.vehicles.AtMost(vehicles - p.leastVehicles())
}

// askRoutes reports whether it found a step with fewer routes for a fleet, or showed that there is none.
func (p *stepProver) askRoutes(ctx context.Context, until int64, vehicles int, known *knowledge) bool {
	changed := known.At(vehicles).Changed
	if !p.extend(&p.changes, sat.Singles(p.routes), changed-1) {
		return false
	}
	status := p.solve(ctx, until, known, p.atMostVehicles(vehicles), p.changes.AtMost(changed-1))
	if status == exact.Infeasible {
		known.Prove(vehicles, changed)
	}
	return status != exact.Stopped
}

// askMinutes is askRoutes for the minutes of a step whose routes are the fewest.
func (p *stepProver) askMinutes(ctx context.Context, until int64, vehicles int, known *knowledge) bool {
	const mostWork = 200_000_000 // the minutes are only a tie-break
	s := *known.At(vehicles)
	fits := p.extend(&p.changes, sat.Singles(p.routes), min(s.Changed, p.Routes-1)) &&
		p.extend(&p.minutes, slices.Concat(p.later, p.earlier), s.Minutes-1)
	if !fits || p.workOnMinutes[s.size()] > mostWork {
		known.settled[s.size()] = true
		return true
	}
	before := p.work()
	status := p.solve(ctx, until, known, p.atMostVehicles(vehicles), p.changes.AtMost(s.Changed), p.minutes.AtMost(s.Minutes-1))
	p.workOnMinutes[s.size()] += p.work() - before
	if status == exact.Infeasible {
		known.settled[s.size()] = true
	}
	return status != exact.Stopped
}
