package cover

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Limits on the columns of one component in one proof.
const (
	minColumns      = 4_000
	maxColumns      = 200_000
	workPerColumn   = 400
	columnsUnlisted = 3_000 // without a limit in the rule
)

// prove asks whether a scope has a cover on as many vehicles as its bound, or any
// cover while none is known. It reports whether it learnt anything.
//
// Prices from the relaxation rule out every circulation whose reduced cost exceeds
// the room between their floor and that target. If the rest can be listed,
// branch-and-bound over them decides. If not, the cheapest may still hold a cover.
func (s *Master) prove(sc *scope, work int64) (bool, error) {
	deadline, target := s.meter.work+work, sc.bound()
	relaxations, err := s.relaxAll(sc, deadline-work/3)
	if err != nil || sc.bound() > target {
		return true, err
	}
	anyCover := !keepRule(s.search.piecesOn(sc.routes))
	if len(sc.components) == 1 && !anyCover && s.conquer(sc.components[0], relaxations[0], work/2) {
		return true, nil
	}
	p, complete := s.partitionOf(sc, relaxations, anyCover, work)
	if !complete && !s.limited() {
		sc.unlisted = !s.meter.past(deadline) || work > maxUnlistedWork
		return sc.unlisted, nil
	}
	chosen, none := s.branch(p, target, anyCover, max(deadline-s.meter.work, work/3))
	switch {
	case chosen != nil:
		s.adopt(sc, chosen)
		return true, nil
	case !none || !complete:
		return false, nil
	case !anyCover:
		sc.proven = target + 1
		return true, nil
	case p.unserved() != model.None:
		return true, fitsNone(s.m, s.options.Rule, p.unserved())
	}
	return true, s.crowdedOut(sc)
}

// relaxAll returns a relaxation of each component that holds for covers on as many
// vehicles as the scope's bound, unless it raises that bound.
func (s *Master) relaxAll(sc *scope, deadline int64) ([]*relaxation, error) {
	extra := sc.bound() - sc.separateBound()
	var relaxations []*relaxation
	for _, c := range sc.components {
		// At the Euler bound, no circulation can have more slack than the whole.
		tight := c.own.proven+extra == c.whole.least && (c.tight != nil || c.own.upper() <= c.whole.least+1)
		r := s.relaxationOf(c, tight)
		enough := float64(mostVehicles(s.m, c))
		if tight {
			enough = float64(c.whole.least)
		}
		r.solve(&s.meter, enough+tolerance, deadline)
		bound := int(math.Ceil(r.best.floor - tolerance))
		if tight {
			bound = min(bound, c.whole.least+1)
		} else if bound > mostVehicles(s.m, c) {
			return nil, s.crowdedOut(c.own)
		}
		c.own.proven = max(c.own.proven, bound)
		relaxations = append(relaxations, r)
	}
	return relaxations, nil
}

// mostVehicles is what a cover without cuts can cost at most.
func mostVehicles(m *model.Model, c *component) int {
	return c.whole.time/m.Period + len(c.whole.Routes)
}

func (s *Master) relaxationOf(c *component, tight bool) *relaxation {
	if c.network == nil {
		c.network = newNetwork(s.m, s.options.Rule, c.routes, s.search.leaving, &s.meter)
	}
	slot, maxSlack := &c.loose, s.m.Period
	if tight {
		slot, maxSlack = &c.tight, c.whole.least*s.m.Period-c.whole.time
	}
	if *slot != nil {
		return *slot
	}
	r := newRelaxation(c.network, &c.whole, maxSlack)
	*slot = r
	// gonum has no duals, and the whole component meets the floor of plain prices.
	if r.done = s.options.Engine == lp.Gonum || c.whole.excess == 0; r.done {
		return r
	}
	pieces, penalty := s.search.piecesOn(c.routes), 1.5
	if !keepRule(pieces) {
		penalty = 10 * float64(r.trips)
	}
	r.open(penalty)
	for _, p := range pieces {
		if p.excess == 0 && !r.done {
			r.add(p.Routes)
		}
	}
	return r
}

// partitionOf builds the model, and reports whether it holds every circulation of
// every cover that is asked for.
func (s *Master) partitionOf(sc *scope, relaxations []*relaxation, anyCover bool, work int64) (*partition, bool) {
	var rowRoutes []int
	for _, r := range relaxations {
		rowRoutes = append(rowRoutes, r.rows.routes...)
	}
	p, cuts, complete := newPartition(s.m, rowRoutes), sc.allCuts(), true
	levels, extra := levelsOf(cuts), sc.bound()-sc.separateBound()
	for i, c := range sc.components {
		r, target, first := relaxations[i], c.own.proven+extra, len(p.columns)
		room, slack := float64(target)-r.best.floor+tolerance, target*s.m.Period-c.whole.time
		if anyCover {
			room, slack = math.Inf(1), math.MaxInt
		}
		columns, reach := s.list(r, room, slack, work/4)
		complete = complete && reach >= room
		for _, column := range columns {
			time := timeOf(s.m, column.routes)
			least := model.CeilDiv(time, s.m.Period)
			p.add(Circulation{Routes: column.routes, Vehicles: least})
			for _, vehicles := range levels[keyOf(column.routes)] {
				if column.reducedCost+float64(vehicles-least) <= room && vehicles*s.m.Period-time <= slack {
					p.add(Circulation{Routes: column.routes, Vehicles: vehicles})
				}
			}
		}
		if len(sc.components) > 1 {
			p.requireVehicles(first, c.own.proven)
		}
	}
	for _, c := range cuts {
		p.forbid(c)
	}
	s.meter.work += 60 * int64(len(p.columns))
	return p, complete
}

// levelsOf returns, for each set, the vehicles at which it escapes some cut.
func levelsOf(cuts []*cut) map[setKey][]int {
	levels := map[setKey][]int{}
	for _, c := range cuts {
		for _, condition := range c.conditions {
			if !slices.Contains(levels[condition.key], condition.Vehicles+1) {
				levels[condition.key] = append(levels[condition.key], condition.Vehicles+1)
			}
		}
	}
	return levels
}

// list returns the circulations within a reduced cost and a slack, and the reduced
// cost up to which it has all. If they are too many it keeps the cheapest, and adds
// the relaxation's columns.
func (s *Master) list(r *relaxation, room float64, slack int, work int64) (columns []priced, reach float64) {
	most := int(min(max(work/workPerColumn, minColumns), maxColumns))
	l := newLister(r.network, r.best.gains, &s.meter)
	l.limit, l.maxSlack, l.deadline = room, slack, s.meter.work+work
	l.visit = func(reducedCost float64) {
		columns = append(columns, priced{l.routes(), reducedCost})
		l.stopped = !s.limited() && len(columns) > columnsUnlisted
		if len(columns) > most {
			slices.SortStableFunc(columns, byReducedCost)
			columns = columns[:most/2]
			l.limit = columns[most/2-1].reducedCost - tolerance
			s.meter.work += 30 * int64(most)
		}
	}
	if reach = -1; l.listAll() {
		reach = l.limit
	}
	if reach >= room {
		return columns, reach
	}
	columns = slices.DeleteFunc(columns, func(c priced) bool { return r.pooled[keyOf(c.routes)] })
	for _, routes := range r.pool {
		columns = append(columns, priced{routes: routes})
	}
	return columns, reach
}

func (s *Master) crowdedOut(sc *scope) error {
	pieces := s.search.piecesOn(sc.routes)
	culprit := pieces[max(slices.IndexFunc(pieces, func(p *piece) bool { return p.excess > 0 }), 0)]
	oneWay := slices.IndexFunc(culprit.Routes, func(route int) bool { return !hasReturn(s.m, route) })
	return crowdedOut(s.m, s.options.Rule, culprit.Routes[max(oneWay, 0)])
}
