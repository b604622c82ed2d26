package cover

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/colgen"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/listing"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/partition"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
)

const workPerModelColumn = 60

// prove asks whether a subproblem has a cover on as many vehicles as its bound, or any
// cover while none is known. It reports whether it learnt anything.
//
// Prices from the relaxation rule out every circulation whose reduced cost exceeds
// the room between their floor and that target. If the rest can be listed,
// branch-and-bound over them decides. If not, the cheapest may still hold a cover.
func (s *Master) prove(sub *subproblem, work int64) (bool, error) {
	deadline, target := s.meter.Work+work, sub.bound()
	relaxations, err := s.relaxAll(sub, deadline-work/3)
	if err != nil || sub.bound() > target {
		return true, err
	}
	anyCover := !circulation.KeepRule(s.search.CoverOf(sub.routes))
	if !anyCover && s.backtrack(sub, relaxations, work/4) {
		return true, nil
	}
	if len(sub.components) == 1 && !anyCover && s.conquer(sub.components[0], relaxations[0], work/2) {
		return true, nil
	}
	p, complete := s.partitionOf(sub, relaxations, anyCover, work)
	if !complete && !s.limited() {
		sub.unlisted = !s.meter.Past(deadline) || work > maxUnlistedWork
		return sub.unlisted, nil
	}
	chosen, none := p.Solve(&s.meter, s.options.Engine, target, anyCover, max(deadline-s.meter.Work, work/3))
	switch {
	case chosen != nil:
		s.adopt(sub, s.rate(chosen))
		return true, nil
	case !none || !complete:
		return false, nil
	case !anyCover:
		// The model has every cover on target vehicles, and no solution.
		sub.proven = target + 1
		return true, nil
	case p.Unserved() != model.None:
		return true, fitsNone(s.meter.Context(), s.m, s.options.Rule, p.Unserved())
	}
	return true, s.crowdedOut(sub)
}

// mostBacktrackedRoutes is the size up to which a subproblem with cuts is first
// given to plain backtracking.
const mostBacktrackedRoutes = 32

// backtrack is prove for a small subproblem with cuts.
func (s *Master) backtrack(sub *subproblem, relaxations []*colgen.Relaxation, work int64) bool {
	if len(sub.routes) > mostBacktrackedRoutes || len(sub.cuts) == 0 || !s.choosesMethod() {
		return false
	}
	target := sub.bound()
	slack := target * s.m.Period
	for _, c := range sub.components {
		slack -= c.whole.Time
	}
	p, complete := s.partitionOf(sub, relaxations, false, work)
	chosen, none := p.Backtrack(&s.meter, slack, work)
	if chosen != nil {
		s.adopt(sub, s.rate(chosen))
	} else if none && complete {
		sub.proven = target + 1
	}
	return chosen != nil || none && complete
}

// choosesMethod reports whether any exact method may be used. A user who names an
// engine gets branch-and-bound on it.
func (s *Master) choosesMethod() bool {
	return s.options.Engine != lp.Gonum && s.options.Engine != lp.Sparse
}

// relaxAll returns a relaxation of each component that holds for covers on as many
// vehicles as the subproblem's bound, unless it raises that bound.
//
// The loose relaxation has every circulation, so its floor is a bound. The tight one
// has only those that fit a cover at the Euler bound, so a higher floor shows no
// more than that there is no such cover. A loose floor above what any cover can
// cost shows that there is none at all.
func (s *Master) relaxAll(sub *subproblem, deadline int64) ([]*colgen.Relaxation, error) {
	extra := sub.bound() - sub.separateBound()
	var relaxations []*colgen.Relaxation
	for _, c := range sub.components {
		// At the Euler bound, no circulation can have more slack than the whole.
		tight := c.own.proven+extra == c.whole.Least && (c.tight != nil || c.own.upper() <= c.whole.Least+1)
		r := s.relaxationOf(c, tight)
		enough := float64(mostVehicles(s.m, c))
		if tight {
			enough = float64(c.whole.Least)
		}
		r.Solve(&s.meter, enough+colgen.Tolerance, deadline)
		bound := int(math.Ceil(r.Floor() - colgen.Tolerance))
		if tight {
			bound = min(bound, c.whole.Least+1)
		} else if bound > mostVehicles(s.m, c) {
			return nil, s.crowdedOut(c.own)
		}
		c.own.proven = max(c.own.proven, bound)
		relaxations = append(relaxations, r)
	}
	return relaxations, nil
}

// mostVehicles is what a cover without cuts can cost at most: rounding up
// adds less than a vehicle to a circulation, and each has a trip.
func mostVehicles(m *model.Model, c *component) int {
	return c.whole.Time/m.Period + len(c.whole.Routes)
}

func (s *Master) relaxationOf(c *component, tight bool) *colgen.Relaxation {
	if c.network == nil {
		c.network = listing.NewGraph(s.m, s.options.Rule, c.routes, s.leaving, &s.meter)
	}
	slot, maxSlack := &c.loose, s.m.Period
	if tight {
		slot, maxSlack = &c.tight, c.whole.Least*s.m.Period-c.whole.Time
	}
	if *slot != nil {
		return *slot
	}
	r := colgen.New(c.network, &c.whole, maxSlack)
	*slot = r
	// gonum has no duals, and the whole component meets the floor of plain prices.
	if s.options.Engine != lp.Gonum && c.whole.Excess > 0 {
		r.Seed(s.search.CoverOf(c.routes))
	}
	return r
}

// partitionOf builds the model, and reports whether it holds every circulation of
// every cover that is asked for.
//
// The other components take at least their bounds, which leaves each a target. A
// circulation's reduced cost is at most the target less the floor, and its slack at
// most that of the whole. More vehicles than its time needs help only to escape a cut.
func (s *Master) partitionOf(sub *subproblem, relaxations []*colgen.Relaxation, anyCover bool, work int64) (*partition.Model, bool) {
	var rowRoutes []int
	for _, r := range relaxations {
		rowRoutes = append(rowRoutes, r.RowRoutes()...)
	}
	p, cuts, complete := partition.New(s.m, rowRoutes), sub.allCuts(), true
	levels, extra := circulation.LevelsOf(cuts), sub.bound()-sub.separateBound()
	for i, c := range sub.components {
		r, target, first := relaxations[i], c.own.proven+extra, len(p.Columns)
		room, slack := float64(target)-r.Floor()+colgen.Tolerance, target*s.m.Period-c.whole.Time
		if anyCover {
			room, slack = math.Inf(1), math.MaxInt
		}
		columns, reach := r.List(&s.meter, room, slack, work/4)
		complete = complete && reach >= room
		for _, column := range columns {
			time := tripgraph.TimeOf(s.m, column.Routes)
			least := model.CeilDiv(time, s.m.Period)
			p.Add(Circulation{Routes: column.Routes, Vehicles: least})
			for _, vehicles := range levels[circulation.KeyOf(column.Routes)] {
				if column.ReducedCost+float64(vehicles-least) <= room && vehicles*s.m.Period-time <= slack {
					p.Add(Circulation{Routes: column.Routes, Vehicles: vehicles})
				}
			}
		}
		if len(sub.components) > 1 {
			p.RequireVehicles(first, c.own.proven)
		}
	}
	for _, c := range cuts {
		p.Forbid(c)
	}
	s.meter.Work += workPerModelColumn * int64(len(p.Columns))
	return p, complete
}

func (s *Master) crowdedOut(sub *subproblem) error {
	rated := s.search.CoverOf(sub.routes)
	culprit := rated[max(slices.IndexFunc(rated, func(p *circulation.Rated) bool { return p.Excess > 0 }), 0)]
	oneWay := slices.IndexFunc(culprit.Routes, func(route int) bool { return !tripgraph.HasReturn(s.m, route) })
	return crowdedOut(s.m, s.options.Rule, culprit.Routes[max(oneWay, 0)])
}
