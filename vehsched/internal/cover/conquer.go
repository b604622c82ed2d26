package cover

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
)

// division is a divider with the circulations for covers on up to most vehicles.
type division struct {
	*divider
	most int
	// complete is the cost up to which its list holds every cover.
	complete int
}

// dividable reports whether divide and conquer applies. A user who names an engine
// gets branch-and-bound on it.
func (s *Master) dividable(c *component) bool {
	return !c.tooWide && s.limited() && s.options.Engine != lp.Gonum && s.options.Engine != lp.Sparse
}

// divide sets a component's division, unless its trip graph is too wide.
func (s *Master) divide(c *component, r *relaxation, most int, work int64) {
	h := newHierarchy(c.network, &s.meter)
	if h == nil {
		c.tooWide = s.meter.ctx.Err() == nil
		return
	}
	if r == c.tight {
		most = c.whole.least
	}
	room := float64(most) - r.best.floor + tolerance
	columns, reach := s.list(r, room, most*s.m.Period-c.whole.time, work)
	c.division = &division{
		divider: newDivider(s.m, h, r.pricesOf(h.rows), columns, &s.meter), most: most,
		complete: int(math.Floor(r.best.floor + min(reach, room) - tolerance/2)),
	}
}

// ready lets a division work for so long, from the draft's circulations.
func (s *Master) ready(c *component, work int64) *division {
	d := c.division
	d.deadline, d.stopped = s.meter.work+work, false
	if len(d.known) > maxRemembered {
		clear(d.known)
	}
	d.absorb(c.own.cuts)
	d.prefer(s.search.piecesOn(c.routes))
	return d
}

// conquer solves a component with its own cuts by divide and conquer. It reports
// whether that raised the bound or gave a better cover.
func (s *Master) conquer(c *component, r *relaxation, work int64) bool {
	sc := c.own
	bound, upper := sc.proven, sc.upper()
	most := max(min(upper, vehiclesOf(s.search.piecesOn(c.routes)))-1, bound)
	if s.dividable(c) && (c.division == nil || c.division.complete < bound) {
		s.divide(c, r, most, work/2)
	}
	if c.division == nil {
		return false
	}
	d := s.ready(c, work)
	most = min(most, d.most)
	least := d.solve(len(d.routes)-1, most)
	sc.proven = max(bound, min(least, d.complete+1))
	target := max(sc.proven, least)
	if d.stopped || target > most {
		return sc.proven > bound
	}
	cover, none := d.avoiding(target, func(cover []Circulation) []condition {
		pieces := s.piecesOf(cover)
		s.meter.work += int64(len(sc.cuts) * len(pieces) / 4)
		if i := slices.IndexFunc(sc.cuts, func(c *cut) bool { return c.rulesOut(pieces) }); i >= 0 {
			return sc.cuts[i].conditions
		}
		return nil
	})
	if cover != nil {
		s.adopt(sc, cover)
	} else if none && target <= d.complete {
		sc.proven = target + 1
	}
	return sc.proven > bound || sc.upper() < upper
}

// The work of looking for a tie by divide and conquer, and of preparing for it once.
const (
	tieWork      = 1_000_000
	divisionWork = 6_000_000
)

// conquerTie looks for a cheaper cover of a component that keeps all cuts, guesses
// too, with the other components as they are.
func (s *Master) conquerTie(c *component) {
	pieces := s.search.piecesOn(c.routes)
	target := vehiclesOf(pieces) - 1
	if !s.dividable(c) || target < c.own.proven || !keepRule(pieces) {
		return
	}
	if c.division == nil || c.division.most < c.own.proven {
		r := s.relaxationOf(c, c.own.proven == c.whole.least)
		r.solve(&s.meter, math.Inf(1), s.meter.work+divisionWork)
		if s.divide(c, r, target, divisionWork); c.division == nil {
			return
		}
	}
	d := s.ready(c, tieWork)
	cover, _ := d.avoiding(min(target, d.most), func(cover []Circulation) []condition {
		return s.brokenInside(c, s.piecesOf(cover))
	})
	if cover != nil {
		s.search.exchange(pieces, s.piecesOf(cover))
		s.search.commit()
	}
}

// brokenInside returns, in random order, the conditions within a component of the
// cut with fewest of them that these pieces would break in the draft.
func (s *Master) brokenInside(c *component, pieces []*piece) []condition {
	var fewest []condition
	for _, p := range pieces {
		for _, cut := range s.search.cuts[p.key] {
			var inside []condition
			broken := true
			for _, condition := range cut.conditions {
				holders := s.search.holders[condition.Routes[0]]
				if s.componentOf[condition.Routes[0]] == c {
					inside, holders = append(inside, condition), pieces
				}
				if broken = condition.holds(holders); !broken {
					break
				}
			}
			if s.meter.work += 20; broken && (fewest == nil || len(inside) < len(fewest)) {
				fewest = inside
			}
		}
	}
	s.search.random.Shuffle(len(fewest), func(i, j int) { fewest[i], fewest[j] = fewest[j], fewest[i] })
	return fewest
}

func (s *Master) piecesOf(circulations []Circulation) []*piece {
	pieces := make([]*piece, len(circulations))
	for i, c := range circulations {
		p := newPiece(s.m, s.tally, c.Routes)
		p.Vehicles, pieces[i] = c.Vehicles, &p
	}
	return pieces
}
