package cover

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// weights define the energy of a cover, in vehicles, and how it is annealed.
type weights struct {
	// spare rewards slack that is gathered in few circulations: one that has
	// almost a period of it is about to shed a vehicle.
	spare      float64
	difficulty float64
	kept       float64
	noise      float64 // in the choice of cuts
	heat       float64 // the first temperature
}

// The three uses of the annealing.
var (
	saving    = weights{spare: 0.8, noise: 0.3, heat: 0.12}
	mending   = weights{spare: 0.7, difficulty: 0.01, kept: 0.03, noise: 0.3, heat: 0.1}
	polishing = weights{difficulty: 0.05, kept: 0.15, noise: 0.05, heat: 0.01}
)

func (w *weights) energy(t *totals) float64 {
	return float64(t.vehicles+excessCost*t.excess) - w.spare*t.spare + w.difficulty*t.difficulty - w.kept*float64(t.kept)
}

// annealer improves a draft by regrouping neighbouring circulations.
type annealer struct {
	*draft
	meter   *meter
	random  *rand.Rand
	mover   *regrouper
	leaving [][]int // by terminal: routes

	// Moves start at the routes in focus, which spreads to whatever they change.
	focus   []int
	inFocus []bool
	pool    []*piece
	made    []*piece
}

func newAnnealer(m *model.Model, rule plan.Rule, meter *meter, seed uint64) *annealer {
	random := rand.New(rand.NewPCG(seed, 0x636f766572))
	return &annealer{
		draft: newDraft(m), meter: meter, random: random, mover: newRegrouper(m, rule, random),
		leaving: routesLeaving(m), inFocus: make([]bool, len(m.Routes)),
	}
}

func routesLeaving(m *model.Model) [][]int {
	leaving := make([][]int, len(m.Terminals))
	for route := range m.Routes {
		leaving[m.Routes[route].From] = append(leaving[m.Routes[route].From], route)
	}
	return leaving
}

// start covers a component: whole if the rule allows it, else cut at random.
func (a *annealer) start(whole piece) {
	parts := []piece{whole}
	if whole.excess > 0 {
		var work int64
		parts, work = a.mover.regroup([]*piece{&whole}, &saving)
		a.meter.work += work
	}
	a.exchange(nil, a.keep(parts))
	a.commit()
}

// keep copies parts out of the regrouper's memory.
func (a *annealer) keep(parts []piece) []*piece {
	a.made = a.made[:0]
	for _, part := range parts {
		part.Routes = slices.Clone(part.Routes)
		a.made = append(a.made, &part)
	}
	return a.made
}

func (a *annealer) focusOn(routes []int) {
	for _, route := range a.focus {
		a.inFocus[route] = false
	}
	a.focus = a.focus[:0]
	a.widenFocus(routes)
}

func (a *annealer) widenFocus(routes []int) {
	for _, route := range routes {
		if !a.inFocus[route] {
			a.inFocus[route], a.focus = true, append(a.focus, route)
		}
	}
}

// maxJournal bounds the memory of a long run that finds nothing better.
const maxJournal = 1 << 18

// save anneals until the draft keeps the rule on target vehicles, or the work is
// done. It ends on the first of the best covers seen, so a run that gains nothing
// changes nothing.
func (a *annealer) save(routes []int, w *weights, target int, work int64) {
	a.focusOn(routes)
	best, deadline := a.totals, a.meter.work+work
	for (best.excess > 0 || best.vehicles > target) && !a.meter.past(deadline) {
		left := float64(deadline-a.meter.work) / float64(work)
		a.step(w, w.heat*(0.1+0.9*left), false)
		if a.better(&best) {
			best = a.totals
			a.commit()
		} else if len(a.journal) > maxJournal {
			a.compactJournal()
		}
	}
	a.undo(0)
}

// compactJournal drops the pieces that came and went.
func (a *annealer) compactJournal() {
	balance := map[*piece]int{}
	for _, c := range a.journal {
		if c.added {
			balance[c.piece]++
		} else {
			balance[c.piece]--
		}
	}
	a.journal = slices.DeleteFunc(a.journal, func(c change) bool { return balance[c.piece] == 0 })
}

// polish makes the draft easier to timetable, and never adds a vehicle.
func (a *annealer) polish(routes []int, work int64) {
	a.focusOn(routes)
	for deadline := a.meter.work + work; len(routes) > 0 && !a.meter.past(deadline); a.commit() {
		left := float64(deadline-a.meter.work) / float64(work)
		a.step(&polishing, polishing.heat*max(1.5*left-0.5, 0), true)
	}
}

// step tries one move.
func (a *annealer) step(w *weights, temperature float64, holdFleet bool) {
	a.gather()
	parts, work := a.mover.regroup(a.pool, w)
	a.meter.work += work
	before, mark := a.totals, len(a.journal)
	allowed := w.energy(&before) - temperature*math.Log(1-a.random.Float64())
	acceptable := func(t *totals) bool { return w.energy(t) <= allowed && (!holdFleet || !before.better(t)) }
	if hope, changes := a.hopeOf(parts); !changes || !acceptable(&hope) {
		return
	}
	a.exchange(a.pool, a.keep(parts))
	a.meter.work += work/2 + 10*int64(len(a.raised))
	if !acceptable(&a.totals) {
		a.undo(mark)
		return
	}
	for _, p := range a.made {
		a.widenFocus(p.Routes)
	}
}

// hopeOf returns the totals that replacing the pool would give at best, and
// whether it would change anything. Most moves end here, before any allocation.
func (a *annealer) hopeOf(parts []piece) (hope totals, changes bool) {
	hope = a.totals
	var difference setKey
	named := false
	for _, p := range a.pool {
		a.tally(&hope, p, -1)
		difference += p.key * p.key
		named = named || a.isNamed(p)
	}
	for i := range parts {
		a.tally(&hope, &parts[i], 1)
		difference -= parts[i].key * parts[i].key
		if parts[i].twins > 0 {
			hope.difficulty -= parts[i].unevenness * float64(parts[i].twins)
		}
	}
	if named {
		hope.vehicles--
	}
	return hope, difference != 0
}

// gather fills the pool with a few connected pieces, mostly with their twins.
func (a *annealer) gather() {
	a.pool = a.pool[:0]
	twins := a.random.IntN(5) > 0
	a.pick(a.focus[a.random.IntN(len(a.focus))], twins)
	wanted := [...]int{0, 1, 1, 1, 1, 1, 2, 2, 2, 3, 4}[a.random.IntN(11)]
	for tries := 6 * wanted; wanted > 0 && tries > 0; tries-- {
		routes := a.pool[a.random.IntN(len(a.pool))].Routes
		neighbours := a.leaving[a.m.Routes[routes[a.random.IntN(len(routes))]].From]
		if a.pick(neighbours[a.random.IntN(len(neighbours))], twins) {
			wanted--
		}
	}
}

// pick adds a piece that runs the route, and reports whether it was new.
func (a *annealer) pick(route int, twins bool) bool {
	holders := a.holders[route]
	picked := holders[a.random.IntN(len(holders))]
	if slices.Contains(a.pool, picked) {
		return false
	}
	for _, p := range holders {
		if p == picked || twins && p.key == picked.key {
			a.pool = append(a.pool, p)
		}
	}
	return true
}
