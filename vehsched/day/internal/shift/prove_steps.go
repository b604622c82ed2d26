package shift

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
)

// stepProver asks, fleet by fleet, for fewer changed routes than the best known, and then for fewer minutes.
type stepProver struct {
	*model
	vehicles, changes, minutes counter // the first is above the least
	turn                       int
	workOnMinutes              map[[3]int]int64
}

func newStepProver(l *layout, unshifted int) *stepProver {
	p := &stepProver{model: newModel(l), workOnMinutes: map[[3]int]int64{}}
	if length := unshifted - l.leastVehicles(); affordable(p.extra, length) {
		p.vehicles = p.sum(p.extra, length)
	} else {
		p.giveUp()
	}
	return p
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
	const mostWork = 200_000_000 // the minutes are only a tie-break
	if !fits || p.workOnMinutes[s.key()] > mostWork {
		known.settled[s.key()] = true
		return true
	}
	before := p.work()
	status := p.solve(ctx, until, f, fleet, p.changes.atMost(s.Changed), p.minutes.atMost(s.Minutes-1))
	p.workOnMinutes[s.key()] += p.work() - before
	known.settled[s.key()] = status == exact.Infeasible
	return status != exact.Stopped
}
