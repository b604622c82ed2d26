package cover

import "slices"

// place is where a divider keeps a column.
type place struct{ top, index int }

// revision is a finding as it was before a trial, or that there was none.
type revision struct {
	key     setKey
	finding finding
	existed bool
}

func (d *divider) remember(key setKey, f finding) {
	if d.trials > 0 {
		old, existed := d.known[key]
		d.revisions = append(d.revisions, revision{key, old, existed})
	}
	d.known[key] = f
}

// raise makes a condition false by giving its column more vehicles. Bounds stay
// true, and optima must be checked again. It returns how to take that back.
func (d *divider) raise(c *condition) (undo func()) {
	at, listed := d.places[c.key]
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
func (d *divider) absorb(cuts []*cut) {
	for _, c := range cuts[d.absorbed:] {
		if len(c.conditions) == 1 && c.conditions[0].count == 1 {
			d.raise(&c.conditions[0])
		}
	}
	d.absorbed = len(cuts)
}

// prefer makes the search try these pieces first.
func (d *divider) prefer(pieces []*piece) {
	for top := range d.favourites {
		d.favourites[top] = d.favourites[top][:0]
	}
	for _, p := range pieces {
		if at, listed := d.places[p.key]; listed && !slices.Contains(d.favourites[at.top], at.index) {
			d.favourites[at.top] = append(d.favourites[at.top], at.index)
		}
	}
	d.epoch++
}

// avoiding returns a cover on at most so many vehicles that breaks no cut. Broken
// gives the conditions of a cut that a cover breaks, and one of them must become
// false. Without a cover, none says whether the list is proven to hold none.
func (d *divider) avoiding(most int, broken func([]Circulation) []condition) (cover []Circulation, none bool) {
	top := len(d.routes) - 1
	if d.solve(top, most) > most || d.stopped {
		return nil, !d.stopped
	}
	cover = d.collect(top, nil)
	d.meter.work += 100 * int64(len(cover))
	conditions := broken(cover)
	if conditions == nil {
		return cover, false
	}
	none = true
	for i := 0; i < len(conditions) && !d.stopped; i++ {
		mark, undo := len(d.revisions), d.raise(&conditions[i])
		d.trials++
		found, excluded := d.avoiding(most, broken)
		d.trials--
		undo()
		d.revert(mark)
		if found != nil {
			return found, false
		}
		// Raising every copy goes too far where the cut allows some.
		none = none && excluded && conditions[i].count == 1
	}
	return nil, none && !d.stopped
}

func (d *divider) revert(mark int) {
	for _, r := range slices.Backward(d.revisions[mark:]) {
		if r.existed {
			d.known[r.key] = r.finding
		} else {
			delete(d.known, r.key)
		}
	}
	d.revisions = d.revisions[:mark]
}
