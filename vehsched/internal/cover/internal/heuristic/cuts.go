package heuristic

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
)

const workPerCheckedCut = 20

// Breaks reports whether all conditions of a cut hold.
func (d *state) Breaks(c *circulation.Cut) bool {
	for i := range c.Conditions {
		if condition := &c.Conditions[i]; !condition.Holds(d.holders[condition.Routes[0]]) {
			return false
		}
	}
	return true
}

// Impose adds a cut and, if the working cover breaks it, gives a circulation more vehicles.
func (d *state) Impose(c *circulation.Cut) {
	for i, condition := range c.Conditions {
		if i == 0 || condition.Key != c.Conditions[i-1].Key {
			d.cuts[condition.Key] = append(d.cuts[condition.Key], c)
		}
	}
	if !d.Breaks(c) {
		return
	}
	// The set that most cuts name is the likeliest to be at fault.
	culprit := slices.MaxFunc(c.Conditions, func(a, b circulation.Condition) int {
		return len(d.cuts[a.Key]) - len(d.cuts[b.Key])
	})
	for d.Breaks(c) {
		holders := d.holders[culprit.Routes[0]]
		p := holders[slices.IndexFunc(holders, culprit.Matches)]
		d.take(p)
		d.put(p.With(culprit.Vehicles + 1))
	}
	d.lower()
	d.commit()
}

// BrokenInside returns, in random order, the conditions within a component of the
// cut with fewest of them that these circulations would break in the working cover.
func (a *Annealer) BrokenInside(inComponent func(route int) bool, rated []*circulation.Rated) []circulation.Condition {
	var fewest []circulation.Condition
	for _, p := range rated {
		for _, cut := range a.cuts[p.Key] {
			var inside []circulation.Condition
			broken := true
			for _, condition := range cut.Conditions {
				holders := a.holders[condition.Routes[0]]
				if inComponent(condition.Routes[0]) {
					inside, holders = append(inside, condition), rated
				}
				if !condition.Holds(holders) {
					broken = false
					break
				}
			}
			a.meter.Work += workPerCheckedCut
			if broken && (fewest == nil || len(inside) < len(fewest)) {
				fewest = inside
			}
		}
	}
	a.random.Shuffle(len(fewest), func(i, j int) { fewest[i], fewest[j] = fewest[j], fewest[i] })
	return fewest
}

// Lift takes cuts away, and the vehicles that only they demanded.
func (d *state) Lift(cuts []*circulation.Cut) {
	for _, c := range cuts {
		for _, condition := range c.Conditions {
			d.cuts[condition.Key] = slices.DeleteFunc(d.cuts[condition.Key], func(other *circulation.Cut) bool { return other == c })
		}
	}
	d.lower()
	d.commit()
}

// RaisedRoutes returns the routes of the circulations to which cuts have added vehicles.
func (d *state) RaisedRoutes() []int {
	var routes []int
	for _, p := range d.raised {
		routes = append(routes, p.Routes...)
	}
	return routes
}
