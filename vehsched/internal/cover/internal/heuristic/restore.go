package heuristic

import (
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/disjoint"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
)

const workPerRestored = 200

// Restore takes back each independent difference from the last result that the
// cuts and the fleet do not need.
func (a *Annealer) Restore(last []*circulation.Rated) {
	if last == nil {
		return
	}
	for _, difference := range differences(a.CoverOf(tripgraph.AllRoutes(a.m)), last, len(a.m.Routes)) {
		before := a.Totals
		a.exchange(difference.now, difference.then)
		if before.Better(&a.Totals) {
			a.undo(0)
		}
		a.commit()
		a.meter.Work += workPerRestored * int64(len(difference.now))
	}
}

// difference is two groups of circulations that serve the same trips.
type difference struct{ now, then []*circulation.Rated }

// differences drops the sets that two covers share, and groups the others by the
// routes that they have in common.
func differences(now, then []*circulation.Rated, routes int) []difference {
	surplus := map[circulation.Key]int{}
	for _, p := range now {
		surplus[p.Key]++
	}
	for _, p := range then {
		surplus[p.Key]--
	}
	joined := disjoint.New(routes)
	unshared := func(rated []*circulation.Rated, sign int) (rest []*circulation.Rated) {
		for _, p := range rated {
			if sign*surplus[p.Key] <= 0 {
				continue
			}
			surplus[p.Key] -= sign
			rest = append(rest, p)
			for _, route := range p.Routes {
				joined.Join(route, p.Routes[0])
			}
		}
		return rest
	}
	now, then = unshared(now, 1), unshared(then, -1)
	var groups []difference
	place := map[int]int{}
	for _, p := range now {
		root := joined.Find(p.Routes[0])
		if _, known := place[root]; !known {
			place[root], groups = len(groups), append(groups, difference{})
		}
		groups[place[root]].now = append(groups[place[root]].now, p)
	}
	for _, p := range then {
		group := &groups[place[joined.Find(p.Routes[0])]]
		group.then = append(group.then, p.With(p.Least))
	}
	return groups
}

// Offer records the circulations as the last result.
func (d *state) Offer(rated []*circulation.Rated) {
	d.offered = make(map[circulation.Key]bool, len(rated))
	for _, p := range rated {
		d.offered[p.Key] = true
	}
	d.kept = len(rated)
}

// WasOffered reports whether the last result had a circulation of the same routes.
func (d *state) WasOffered(p *circulation.Rated) bool { return d.offered[p.Key] }
