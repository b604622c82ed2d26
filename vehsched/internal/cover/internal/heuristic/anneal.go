package heuristic

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

const workPerRaised = 10

// weights define the energy of a cover, in vehicles, and how it is annealed.
type weights struct {
	// spare rewards slack that is gathered in few circulations: one that has
	// almost a period of it is about to shed a vehicle.
	spare      float64
	difficulty float64
	Kept       float64
	noise      float64 // in the choice of cuts
	heat       float64 // the first temperature
}

// The three uses of the annealing.
var (
	Saving    = weights{spare: 0.8, noise: 0.3, heat: 0.12}
	Mending   = weights{spare: 0.7, difficulty: 0.01, Kept: 0.03, noise: 0.3, heat: 0.1}
	polishing = weights{difficulty: 0.05, Kept: 0.15, noise: 0.05, heat: 0.01}
)

func (w *weights) energy(t *Totals) float64 {
	return float64(t.Vehicles+excessCost*t.Excess) - w.spare*t.spare + w.difficulty*t.difficulty - w.Kept*float64(t.kept)
}

// Annealer improves a cover by regrouping neighbouring circulations.
type Annealer struct {
	*state
	meter   *effort.Meter
	random  *rand.Rand
	mover   *regrouper
	leaving [][]int // by terminal: routes

	// Moves start at the routes in focus, which spreads to whatever they change.
	focus   []int
	inFocus []bool
	pool    []*circulation.Rated
	made    []*circulation.Rated
}

// New returns an annealer with no circulation yet.
func New(m *model.Model, rule plan.Rule, meter *effort.Meter, seed uint64) *Annealer {
	random := rand.New(rand.NewPCG(seed, 0x636f766572))
	return &Annealer{
		state: newState(m), meter: meter, random: random, mover: newRegrouper(m, rule, random),
		leaving: tripgraph.Leaving(m), inFocus: make([]bool, len(m.Routes)),
	}
}

// Start covers a component: whole if the rule allows it, else cut at random.
func (a *Annealer) Start(whole circulation.Rated) {
	parts := []circulation.Rated{whole}
	if whole.Excess > 0 {
		var work int64
		parts, work = a.mover.regroup([]*circulation.Rated{&whole}, &Saving)
		a.meter.Work += work
	}
	a.Replace(nil, a.keep(parts))
}

// keep copies parts out of the regrouper's memory.
func (a *Annealer) keep(parts []circulation.Rated) []*circulation.Rated {
	a.made = a.made[:0]
	for _, part := range parts {
		part.Routes = slices.Clone(part.Routes)
		a.made = append(a.made, &part)
	}
	return a.made
}

func (a *Annealer) focusOn(routes []int) {
	for _, route := range a.focus {
		a.inFocus[route] = false
	}
	a.focus = a.focus[:0]
	a.widenFocus(routes)
}

func (a *Annealer) widenFocus(routes []int) {
	for _, route := range routes {
		if !a.inFocus[route] {
			a.inFocus[route], a.focus = true, append(a.focus, route)
		}
	}
}

// maxJournal bounds the memory of a long run that finds nothing better.
const maxJournal = 1 << 18

// Save anneals until the working cover keeps the rule on target vehicles, or the work is
// done. It ends on the first of the best covers seen, so a run that gains nothing
// changes nothing.
func (a *Annealer) Save(routes []int, w *weights, target int, work int64) {
	a.focusOn(routes)
	best, deadline := a.Totals, a.meter.Work+work
	for (best.Excess > 0 || best.Vehicles > target) && !a.meter.Past(deadline) {
		left := float64(deadline-a.meter.Work) / float64(work)
		a.step(w, w.heat*(0.1+0.9*left), false)
		if a.Better(&best) {
			best = a.Totals
			a.commit()
		} else if len(a.journal) > maxJournal {
			a.compactJournal()
		}
	}
	a.undo(0)
}

// compactJournal drops the circulations that came and went.
func (a *Annealer) compactJournal() {
	balance := map[*circulation.Rated]int{}
	for _, c := range a.journal {
		if c.added {
			balance[c.piece]++
		} else {
			balance[c.piece]--
		}
	}
	a.journal = slices.DeleteFunc(a.journal, func(c change) bool { return balance[c.piece] == 0 })
}

// Polish makes the working cover easier to timetable, and never adds a vehicle.
func (a *Annealer) Polish(routes []int, work int64) {
	a.focusOn(routes)
	for deadline := a.meter.Work + work; len(routes) > 0 && !a.meter.Past(deadline); a.commit() {
		left := float64(deadline-a.meter.Work) / float64(work)
		a.step(&polishing, polishing.heat*max(1.5*left-0.5, 0), true)
	}
}

// step tries one move.
func (a *Annealer) step(w *weights, temperature float64, holdFleet bool) {
	a.gather()
	parts, work := a.mover.regroup(a.pool, w)
	a.meter.Work += work
	before, mark := a.Totals, len(a.journal)
	allowed := w.energy(&before) - temperature*math.Log(1-a.random.Float64())
	acceptable := func(t *Totals) bool { return w.energy(t) <= allowed && (!holdFleet || !before.Better(t)) }
	if best, changes := a.bestCase(parts); !changes || !acceptable(&best) {
		return
	}
	a.exchange(a.pool, a.keep(parts))
	a.meter.Work += work/2 + workPerRaised*int64(len(a.raised))
	if !acceptable(&a.Totals) {
		a.undo(mark)
		return
	}
	for _, p := range a.made {
		a.widenFocus(p.Routes)
	}
}

// bestCase returns the totals that replacing the pool would give at best, and
// whether it would change anything. Most moves end here, before any allocation.
func (a *Annealer) bestCase(parts []circulation.Rated) (best Totals, changes bool) {
	best = a.Totals
	var difference circulation.Key
	named := false
	for _, p := range a.pool {
		a.tally(&best, p, -1)
		difference += p.Key * p.Key
		named = named || a.isNamed(p)
	}
	for i := range parts {
		a.tally(&best, &parts[i], 1)
		difference -= parts[i].Key * parts[i].Key
		if parts[i].FullCopies > 0 {
			best.difficulty -= parts[i].Unevenness * float64(parts[i].FullCopies)
		}
	}
	if named {
		best.Vehicles--
	}
	return best, difference != 0
}

// gather fills the pool with a few connected circulations, mostly with their copies.
func (a *Annealer) gather() {
	a.pool = a.pool[:0]
	withCopies := a.random.IntN(5) > 0
	a.pick(a.focus[a.random.IntN(len(a.focus))], withCopies)
	wanted := [...]int{0, 1, 1, 1, 1, 1, 2, 2, 2, 3, 4}[a.random.IntN(11)]
	for tries := 6 * wanted; wanted > 0 && tries > 0; tries-- {
		routes := a.pool[a.random.IntN(len(a.pool))].Routes
		neighbours := a.leaving[a.m.Routes[routes[a.random.IntN(len(routes))]].From]
		if a.pick(neighbours[a.random.IntN(len(neighbours))], withCopies) {
			wanted--
		}
	}
}

// pick adds a circulation that runs the route, and reports whether it was new.
func (a *Annealer) pick(route int, withCopies bool) bool {
	holders := a.holders[route]
	picked := holders[a.random.IntN(len(holders))]
	if slices.Contains(a.pool, picked) {
		return false
	}
	for _, p := range holders {
		if p == picked || withCopies && p.Key == picked.Key {
			a.pool = append(a.pool, p)
		}
	}
	return true
}
