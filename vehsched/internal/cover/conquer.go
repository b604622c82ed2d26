package cover

import (
	"math"

	"github.com/taktfleet/taktfleet/lp"
)

// conquer solves a component by divide and conquer, leaving its cuts aside. It
// reports whether that raised the bound or gave a better cover.
func (s *Master) conquer(c *component, r *relaxation, work int64) bool {
	if c.undividable || s.options.Engine == lp.Gonum || s.options.Engine == lp.Sparse || c.whole.excess == 0 {
		return false
	}
	deadline, most := s.meter.work+work, -1
	for _, p := range s.search.piecesOn(c.routes) {
		most += p.least
	}
	if r == c.tight {
		most = min(most, c.whole.least)
	}
	if most < c.own.proven {
		return false
	}
	h := newHierarchy(c.network, &s.meter)
	if h == nil {
		c.undividable = s.meter.ctx.Err() == nil
		return false
	}
	room := float64(most) - r.best.floor + tolerance
	columns, reach := s.list(r, room, most*s.m.Period-c.whole.time, work)
	d, top := newDivider(s.m, h, r.pricesOf(h.rows), columns, &s.meter), len(h.routes)-1
	d.deadline = max(deadline, s.meter.work+work/2)
	vehicles := d.solve(top, most)
	// Beyond the reach of the list, a better cover might use a missing circulation.
	listed := int(math.Floor(r.best.floor + min(reach, room) - tolerance/2))
	before := c.own.proven
	c.own.proven = max(before, min(vehicles, listed+1))
	if d.stopped || vehicles > most {
		return c.own.proven > before
	}
	c.undividable = vehicles <= c.own.proven
	upper := c.own.upper()
	s.adopt(c.own, d.collect(top, nil))
	return c.own.proven > before || c.own.upper() < upper
}
