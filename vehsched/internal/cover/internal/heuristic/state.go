package heuristic

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// excessCost is what a unit of excess weighs against a vehicle while annealing.
const excessCost = 3

// state is the cover being worked on. It serves every trip and keeps every cut,
// if need be by giving a circulation more vehicles. It may break the rule.
type state struct {
	m       *model.Model
	holders [][]*circulation.Rated // by route
	raised  []*circulation.Rated   // those with more than their least vehicles
	cuts    map[circulation.Key][]*circulation.Cut
	// offered holds the sets of the last result, which a re-solve tries to keep.
	offered map[circulation.Key]bool
	Totals

	journal []change
}

// Totals are sums over circulations.
type Totals struct {
	Vehicles, Excess int
	difficulty       float64
	spare            float64 // squared slack, in periods
	kept             int     // circulations that were in the last result
}

type change struct {
	piece *circulation.Rated
	added bool
}

func newState(m *model.Model) *state {
	return &state{m: m, holders: make([][]*circulation.Rated, len(m.Routes)), cuts: map[circulation.Key][]*circulation.Cut{}}
}

// Better orders covers by excess, then by vehicles.
func (t *Totals) Better(other *Totals) bool {
	return t.Excess < other.Excess || t.Excess == other.Excess && t.Vehicles < other.Vehicles
}

// tally adds a circulation to the totals, or with sign -1 takes it off.
func (d *state) tally(t *Totals, p *circulation.Rated, sign int) {
	slack := float64(p.Least) - float64(p.Time)/float64(d.m.Period)
	t.Vehicles += sign * p.Vehicles
	t.Excess += sign * p.Excess
	t.difficulty += float64(sign) * p.Difficulty
	t.spare += float64(sign) * slack * slack
	if d.offered[p.Key] {
		t.kept += sign
	}
}

// copyRelief is the difficulty that falls away if a circulation's copies are all there.
func (d *state) copyRelief(p *circulation.Rated) float64 {
	if p.FullCopies == 0 {
		return 0
	}
	copies := 0
	for _, other := range d.holders[p.Routes[0]] {
		if other.Key == p.Key {
			copies++
		}
	}
	if copies < p.FullCopies {
		return 0
	}
	return p.Unevenness * float64(copies)
}

func (d *state) put(p *circulation.Rated) {
	for route := range circulation.Runs(p.Routes) {
		d.holders[route] = append(d.holders[route], p)
	}
	if p.Vehicles > p.Least {
		d.raised = append(d.raised, p)
	}
	d.tally(&d.Totals, p, 1)
	d.difficulty -= d.copyRelief(p)
}

func (d *state) take(p *circulation.Rated) {
	d.difficulty += d.copyRelief(p)
	d.tally(&d.Totals, p, -1)
	if p.Vehicles > p.Least {
		d.raised = without(d.raised, p)
	}
	for route := range circulation.Runs(p.Routes) {
		d.holders[route] = without(d.holders[route], p)
	}
}

func without(rated []*circulation.Rated, p *circulation.Rated) []*circulation.Rated {
	last := len(rated) - 1
	rated[slices.Index(rated, p)] = rated[last]
	return rated[:last]
}

func (d *state) remove(p *circulation.Rated) {
	d.take(p)
	d.journal = append(d.journal, change{piece: p})
}

// insert adds a circulation on the fewest vehicles, from its own up, that the cuts allow.
func (d *state) insert(p *circulation.Rated) {
	d.put(p)
	for slices.ContainsFunc(d.cuts[p.Key], d.Breaks) {
		d.take(p)
		p = p.With(p.Vehicles + 1)
		d.put(p)
	}
	d.journal = append(d.journal, change{piece: p, added: true})
}

// lower takes back the extra vehicles that no cut demands any more.
func (d *state) lower() {
	for _, p := range slices.Clone(d.raised) {
		mark, before := len(d.journal), d.Vehicles
		d.remove(p)
		d.insert(p.With(p.Least))
		if d.Vehicles >= before {
			d.undo(mark)
		}
	}
}

// Replace puts other circulations in the place of some, for good.
func (d *state) Replace(old, replacements []*circulation.Rated) {
	d.exchange(old, replacements)
	d.commit()
}

// exchange replaces some circulations by others that serve the same trips.
func (d *state) exchange(old, replacements []*circulation.Rated) {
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

// isNamed reports whether taking a circulation out might let another shed a vehicle.
func (d *state) isNamed(p *circulation.Rated) bool {
	return len(d.raised) > 0 && d.cuts[p.Key] != nil
}

// undo goes back to when the journal had this length.
func (d *state) undo(mark int) {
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
func (d *state) commit() {
	d.journal = d.journal[:0]
}

// CoverOf returns the circulations of whole components, in the order of the routes.
func (d *state) CoverOf(routes []int) []*circulation.Rated {
	var rated []*circulation.Rated
	for _, route := range routes {
		for _, p := range d.holders[route] {
			if p.Routes[0] == route {
				rated = append(rated, p)
			}
		}
	}
	return rated
}
