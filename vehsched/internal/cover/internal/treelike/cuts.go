package treelike

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
)

const workPerCollected = 100

// place is where a solver keeps a column.
type place struct{ top, index int }

// revision is a finding as it was before a trial, or that there was none.
type revision struct {
	key     circulation.Key
	finding finding
	existed bool
}

func (d *Solver) remember(key circulation.Key, f finding) {
	if d.trials > 0 {
		old, existed := d.known[key]
		d.revisions = append(d.revisions, revision{key, old, existed})
	}
	d.known[key] = f
}

// raise makes a condition false by giving its column more vehicles. Bounds stay
// true, and optima must be checked again. It returns how to take that back.
func (d *Solver) raise(c *circulation.Condition) (undo func()) {
	at, listed := d.places[c.Key]
	if !listed {
		return func() {}
	}
	o := &d.columns[at.top][at.index]
	before := o.Vehicles
	o.Vehicles = max(before, c.Vehicles+1)
	d.epoch++
	return func() {
		o.Vehicles = before
		d.epoch++
	}
}

// absorb takes in for good the new ones of these cuts that name one circulation.
// Only those say something of a column whatever else is chosen.
func (d *Solver) absorb(cuts []*circulation.Cut) {
	for _, c := range cuts[d.absorbed:] {
		if len(c.Conditions) == 1 && c.Conditions[0].Count == 1 {
			d.raise(&c.Conditions[0])
		}
	}
	d.absorbed = len(cuts)
}

// prefer makes the search try these circulations first.
func (d *Solver) prefer(rated []*circulation.Rated) {
	for top := range d.favourites {
		d.favourites[top] = d.favourites[top][:0]
	}
	for _, p := range rated {
		if at, listed := d.places[p.Key]; listed && !slices.Contains(d.favourites[at.top], at.index) {
			d.favourites[at.top] = append(d.favourites[at.top], at.index)
		}
	}
	d.epoch++
}

// Avoiding returns a cover on at most so many vehicles that breaks no cut. Broken
// gives the conditions of a cut that a cover breaks, and one of them must become
// false. Without a cover, none says whether the list is proven to hold none.
func (d *Solver) Avoiding(most int, broken func([]circulation.Circulation) []circulation.Condition) (cover []circulation.Circulation, none bool) {
	top := len(d.Routes) - 1
	if d.solve(top, most) > most || d.stopped {
		return nil, !d.stopped
	}
	cover = d.collect(top, nil)
	d.meter.Work += workPerCollected * int64(len(cover))
	conditions := broken(cover)
	if conditions == nil {
		return cover, false
	}
	none = true
	for i := 0; i < len(conditions) && !d.stopped; i++ {
		mark, undo := len(d.revisions), d.raise(&conditions[i])
		d.trials++
		found, excluded := d.Avoiding(most, broken)
		d.trials--
		undo()
		d.revert(mark)
		if found != nil {
			return found, false
		}
		// Raising every copy goes too far where the cut allows some.
		none = none && excluded && conditions[i].Count == 1
	}
	return nil, none && !d.stopped
}

func (d *Solver) revert(mark int) {
	for _, r := range slices.Backward(d.revisions[mark:]) {
		if r.existed {
			d.known[r.key] = r.finding
		} else {
			delete(d.known, r.key)
		}
	}
	d.revisions = d.revisions[:mark]
}

// Resume allows so much more work, under the cuts so far, from a preferred cover.
func (d *Solver) Resume(work int64, cuts []*circulation.Cut, preferred []*circulation.Rated) {
	d.deadline, d.stopped = d.meter.Work+work, false
	if len(d.known) > maxRemembered {
		clear(d.known)
	}
	d.absorb(cuts)
	d.prefer(preferred)
}
