package cover

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// excessCost is what a unit of excess weighs against a vehicle while annealing.
const excessCost = 3

// draft is the cover being worked on. It serves every trip and keeps every cut,
// if need be by giving a circulation more vehicles. It may break the rule.
type draft struct {
	m       *model.Model
	holders [][]*piece // by route
	raised  []*piece   // those with more than their least vehicles
	cuts    map[setKey][]*cut
	// offered holds the sets of the last result, which a re-solve tries to keep.
	offered map[setKey]bool
	totals

	journal []change
}

// totals are sums over pieces.
type totals struct {
	vehicles, excess int
	difficulty       float64
	spare            float64 // squared slack, in periods
	kept             int     // pieces that were in the last result
}

type change struct {
	piece *piece
	added bool
}

func newDraft(m *model.Model) *draft {
	return &draft{m: m, holders: make([][]*piece, len(m.Routes)), cuts: map[setKey][]*cut{}}
}

// better orders covers by excess, then by vehicles.
func (t *totals) better(other *totals) bool {
	return t.excess < other.excess || t.excess == other.excess && t.vehicles < other.vehicles
}

// tally adds a piece to the totals, or with sign -1 takes it off.
func (d *draft) tally(t *totals, p *piece, sign int) {
	slack := float64(p.least) - float64(p.time)/float64(d.m.Period)
	t.vehicles += sign * p.Vehicles
	t.excess += sign * p.excess
	t.difficulty += float64(sign) * p.difficulty
	t.spare += float64(sign) * slack * slack
	if d.offered[p.key] {
		t.kept += sign
	}
}

// twinRelief is the difficulty that falls away if a piece's twins are all there.
func (d *draft) twinRelief(p *piece) float64 {
	if p.twins == 0 {
		return 0
	}
	copies := 0
	for _, other := range d.holders[p.Routes[0]] {
		if other.key == p.key {
			copies++
		}
	}
	if copies < p.twins {
		return 0
	}
	return p.unevenness * float64(copies)
}

func (d *draft) put(p *piece) {
	for route := range runs(p.Routes) {
		d.holders[route] = append(d.holders[route], p)
	}
	if p.Vehicles > p.least {
		d.raised = append(d.raised, p)
	}
	d.tally(&d.totals, p, 1)
	d.difficulty -= d.twinRelief(p)
}

func (d *draft) take(p *piece) {
	d.difficulty += d.twinRelief(p)
	d.tally(&d.totals, p, -1)
	if p.Vehicles > p.least {
		d.raised = without(d.raised, p)
	}
	for route := range runs(p.Routes) {
		d.holders[route] = without(d.holders[route], p)
	}
}

func without(pieces []*piece, p *piece) []*piece {
	last := len(pieces) - 1
	pieces[slices.Index(pieces, p)] = pieces[last]
	return pieces[:last]
}

func (d *draft) remove(p *piece) {
	d.take(p)
	d.journal = append(d.journal, change{piece: p})
}

// insert adds a piece on the fewest vehicles, from its own up, that the cuts allow.
func (d *draft) insert(p *piece) {
	d.put(p)
	for slices.ContainsFunc(d.cuts[p.key], d.breaks) {
		d.take(p)
		p = p.with(p.Vehicles + 1)
		d.put(p)
	}
	d.journal = append(d.journal, change{piece: p, added: true})
}

func (d *draft) breaks(c *cut) bool {
	for i := range c.conditions {
		if condition := &c.conditions[i]; !condition.holds(d.holders[condition.Routes[0]]) {
			return false
		}
	}
	return true
}

// lower takes back the extra vehicles that no cut demands any more.
func (d *draft) lower() {
	for _, p := range slices.Clone(d.raised) {
		mark, before := len(d.journal), d.vehicles
		d.remove(p)
		d.insert(p.with(p.least))
		if d.vehicles >= before {
			d.undo(mark)
		}
	}
}

// exchange replaces some pieces by others that serve the same trips.
func (d *draft) exchange(old, replacements []*piece) {
	named := false
	for _, p := range old {
		d.remove(p)
		named = named || d.isNamed(p)
	}
	for _, p := range replacements {
		d.insert(p)
	}
	if named {
		d.lower()
	}
}

// isNamed reports whether taking a piece out might let another shed a vehicle.
func (d *draft) isNamed(p *piece) bool {
	return len(d.raised) > 0 && d.cuts[p.key] != nil
}

// undo goes back to when the journal had this length.
func (d *draft) undo(mark int) {
	for _, c := range slices.Backward(d.journal[mark:]) {
		if c.added {
			d.take(c.piece)
		} else {
			d.put(c.piece)
		}
	}
	d.journal = d.journal[:mark]
}

// commit forgets how to undo the changes so far.
func (d *draft) commit() {
	d.journal = d.journal[:0]
}

// piecesOn returns the pieces of whole components, in the order of the routes.
func (d *draft) piecesOn(routes []int) []*piece {
	var pieces []*piece
	for _, route := range routes {
		for _, p := range d.holders[route] {
			if p.Routes[0] == route {
				pieces = append(pieces, p)
			}
		}
	}
	return pieces
}

// impose adds a cut and, if the draft breaks it, gives a circulation more vehicles.
func (d *draft) impose(c *cut) {
	for i, condition := range c.conditions {
		if i == 0 || condition.key != c.conditions[i-1].key {
			d.cuts[condition.key] = append(d.cuts[condition.key], c)
		}
	}
	if !d.breaks(c) {
		return
	}
	// The set that most cuts name is the likeliest to be at fault.
	culprit := slices.MaxFunc(c.conditions, func(a, b condition) int {
		return len(d.cuts[a.key]) - len(d.cuts[b.key])
	})
	for d.breaks(c) {
		holders := d.holders[culprit.Routes[0]]
		p := holders[slices.IndexFunc(holders, culprit.matches)]
		d.take(p)
		d.put(p.with(culprit.Vehicles + 1))
	}
	d.lower()
	d.commit()
}

// lift takes a cut away.
func (d *draft) lift(c *cut) {
	for _, condition := range c.conditions {
		d.cuts[condition.key] = slices.DeleteFunc(d.cuts[condition.key], func(other *cut) bool { return other == c })
	}
}

// offer records the pieces as the last result.
func (d *draft) offer(pieces []*piece) {
	d.offered = make(map[setKey]bool, len(pieces))
	for _, p := range pieces {
		d.offered[p.key] = true
	}
	d.kept = len(pieces)
}
