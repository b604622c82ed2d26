package cover

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/colgen"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/treelike"
)

// matchesPerWork is how many circulations are compared with a cut in a unit of work.
const matchesPerWork = 4

// division is a solver with the circulations for covers on up to most vehicles.
type division struct {
	*treelike.Solver
	most int
	// complete is the cost up to which its list holds every cover.
	complete int
}

// dividable reports whether divide and conquer applies.
func (s *Master) dividable(c *component) bool {
	return !c.tooWide && s.limited() && s.choosesMethod()
}

// divide sets a component's division, unless its trip graph is too wide.
func (s *Master) divide(c *component, r *colgen.Relaxation, most int, work int64) {
	h := treelike.NewHierarchy(c.network, &s.meter)
	if h == nil {
		c.tooWide = s.meter.Context().Err() == nil
		return
	}
	if r == c.tight {
		// Its prices say nothing of covers above the Euler bound.
		most = c.whole.Least
	}
	room := float64(most) - r.Floor() + colgen.Tolerance
	columns, reach := r.List(&s.meter, room, most*s.m.Period-c.whole.Time, work)
	c.division = &division{
		Solver: treelike.New(s.m, h, r.PricesOf(h.Rows), columns, &s.meter), most: most,
		complete: int(math.Floor(r.Floor() + min(reach, room) - colgen.Tolerance/2)),
	}
}

// ready lets a division work for so long, from the working cover's circulations.
func (s *Master) ready(c *component, work int64) *division {
	d := c.division
	d.Resume(work, c.own.cuts, s.search.CoverOf(c.routes))
	return d
}

// conquer solves a component with its own cuts by divide and conquer. It reports
// whether that raised the bound or gave a better cover.
func (s *Master) conquer(c *component, r *colgen.Relaxation, work int64) bool {
	sub := c.own
	bound, upper := sub.proven, sub.upper()
	most := max(min(upper, circulation.VehiclesOf(s.search.CoverOf(c.routes)))-1, bound)
	if s.dividable(c) && (c.division == nil || c.division.complete < bound) {
		s.divide(c, r, most, work/2)
	}
	if c.division == nil {
		return false
	}
	d := s.ready(c, work)
	most = min(most, d.most)
	least, solved := d.Least(most)
	// A cover that is not among the columns costs more than complete.
	sub.proven = max(bound, min(least, d.complete+1))
	target := max(sub.proven, least)
	if !solved || target > most {
		return sub.proven > bound
	}
	cover, none := d.Avoiding(target, func(cover []Circulation) []circulation.Condition {
		rated := s.rate(cover)
		s.meter.Work += int64(len(sub.cuts) * len(rated) / matchesPerWork)
		if i := slices.IndexFunc(sub.cuts, func(c *circulation.Cut) bool { return c.RulesOut(rated) }); i >= 0 {
			return sub.cuts[i].Conditions
		}
		return nil
	})
	if cover != nil {
		s.adopt(sub, s.rate(cover))
	} else if none && target <= d.complete {
		// The columns hold every cover on target vehicles, and each breaks a proven cut.
		sub.proven = target + 1
	}
	return sub.proven > bound || sub.upper() < upper
}

// The work of looking for a tie by divide and conquer, and of preparing for it once.
const (
	tieWork      = 1_000_000
	divisionWork = 6_000_000
)

// conquerTie looks for a cheaper cover of a component that keeps all cuts, guesses
// too, with the other components as they are.
func (s *Master) conquerTie(c *component) {
	rated := s.search.CoverOf(c.routes)
	target := circulation.VehiclesOf(rated) - 1
	if !s.dividable(c) || target < c.own.proven || !circulation.KeepRule(rated) {
		return
	}
	if c.division == nil || c.division.most < c.own.proven {
		r := s.relaxationOf(c, c.own.proven == c.whole.Least)
		r.Solve(&s.meter, math.Inf(1), s.meter.Work+divisionWork)
		s.divide(c, r, target, divisionWork)
		if c.division == nil {
			return
		}
	}
	d := s.ready(c, tieWork)
	cover, _ := d.Avoiding(min(target, d.most), func(cover []Circulation) []circulation.Condition {
		return s.search.BrokenInside(c.has, s.rate(cover))
	})
	if cover != nil {
		s.search.Replace(rated, s.rate(cover))
	}
}

func (s *Master) rate(circulations []Circulation) []*circulation.Rated {
	rated := make([]*circulation.Rated, len(circulations))
	for i, c := range circulations {
		p := circulation.Rate(s.m, s.tally, c.Routes)
		p.Vehicles, rated[i] = c.Vehicles, &p
	}
	return rated
}
