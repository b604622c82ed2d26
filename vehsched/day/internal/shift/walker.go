package shift

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/flow"
)

// walker anneals in episodes. Each starts from a known step, and aims either at a
// smaller fleet than any, or at a known fleet with fewer changed routes.
type walker struct {
	*state
	random   *rand.Rand
	episode  episode
	episodes int
	walkers  int // in all

	changes []change
	wanted  []int // by way: its shift after changes
}

type episode struct {
	target      int     // fewer vehicles than this are worth nothing
	perRoute    float64 // the cost of a changed route, in vehicles
	heat        float64 // at the start; it falls to 0
	moves, done int
	ways        []int         // those that it moves first
	hint        [][copies]int // or nil
}

func newWalker(l *layout, seed, stream uint64, walkers int) *walker {
	return &walker{state: newState(l), random: rand.New(rand.NewPCG(seed, stream)), wanted: make([]int, len(l.Ways)), walkers: walkers}
}

// Share gives all walkers together as much as the two provers.
func (w *walker) Share(*knowledge) float64 { return 2 / float64(min(w.walkers, 2)) }

func (w *walker) Run(ctx context.Context, known *knowledge, work int64) int64 {
	start := w.work()
	for w.work() < start+work && ctx.Err() == nil && (known.wanted == 0 || !known.Done()) {
		if w.episode.done < w.episode.moves && known.best().Vehicles > known.wanted {
			w.try(ctx, known)
		} else if !w.tidy(ctx, known) {
			w.begin(ctx, known)
		}
	}
	return w.work() - start
}

// begin starts with a greedy episode, so that the first steps come at once.
func (w *walker) begin(ctx context.Context, known *knowledge) {
	const movesPerWay = 30
	between := func(low, high float64) float64 { return low * math.Pow(high/low, w.random.Float64()) }
	w.episodes++
	e := episode{target: max(known.Bound, known.wanted), moves: movesPerWay * len(w.movable), ways: w.movable}
	start := known.best()
	open := slices.DeleteFunc(slices.Clone(known.Steps[1:]), func(s Step) bool {
		return known.Proven(s) || s.Vehicles >= known.below && s.Vehicles > start.Vehicles
	})
	switch {
	case w.episodes == 1:
		e.perRoute = 0.4
		if known.wanted == 0 {
			start = known.Steps[0]
		}
	case known.fleetOpen() && (w.episodes%3 != 0 || len(open) == 0 || known.wanted > 0):
		e.heat = between(0.08, 0.25)
		if w.MaxChanged == w.Routes {
			start.Shifts = w.narrow(&e, known)
		} else {
			e.perRoute = between(0.02, 0.2)
		}
		e.moves = movesPerWay * len(e.ways) * min(w.episodes, 10)
	default:
		if len(open) == 0 {
			open = known.Steps
		}
		e.target = open[w.random.IntN(len(open))].Vehicles + w.random.IntN(2)
		start = *known.At(max(e.target-1+w.random.IntN(4), known.best().Vehicles))
		e.perRoute = between(0.2, 0.9)
		e.heat = between(0.05, 0.2)
	}
	w.episode = e
	w.goTo(ctx, start.Shifts)
	if ctx.Err() == nil {
		w.record(known)
	}
}

// narrow confines an episode to one part that may need fewer vehicles, and returns the shifts to start from.
// Most episodes follow the part's hint, if it has one, and half of those start from its middle.
func (w *walker) narrow(e *episode, known *knowledge) []int {
	shifts := w.composed(known)
	for _, at := range w.random.Perm(len(w.parts)) {
		ways := w.openWays(at, known)
		if len(ways) == 0 {
			continue
		}
		e.ways = ways
		if known.parts[at].hint == nil || w.random.IntN(4) == 0 {
			return shifts
		}
		e.hint = known.parts[at].hint
		middle := slices.Clone(shifts)
		for _, way := range ways {
			middle[way] = e.hint[way][copies/2]
		}
		if w.random.IntN(2) == 0 && w.allows(middle) {
			return middle
		}
		break
	}
	return shifts
}

// goTo fails only when the search is over.
func (w *walker) goTo(ctx context.Context, shifts []int) {
	_ = w.load(ctx, shifts)
	copy(w.wanted, w.shifts)
}

func (w *walker) energy(vehicles int) float64 {
	const minutesPerRoute = 30
	e := &w.episode
	return float64(max(vehicles, e.target)+max(w.changed-w.MaxChanged, 0)) + e.perRoute*(float64(w.changed)+float64(w.minutes)/minutesPerRoute)
}

// try makes a random move, and keeps it by the rule of Metropolis.
func (w *walker) try(ctx context.Context, known *knowledge) {
	const stepsPerTry = 60
	e := &w.episode
	e.done, w.fleet.Steps = e.done+1, w.fleet.Steps+stepsPerTry
	if w.propose() {
		heat := e.heat * (1 - float64(e.done)/float64(e.moves))
		w.accept(ctx, w.energy(w.fleet.Vehicles)+heat*w.random.ExpFloat64(), known)
	}
	w.forget()
}

// accept makes the changes if the energy then is at most limit. The cut tells of most that it is not.
func (w *walker) accept(ctx context.Context, limit float64, known *knowledge) bool {
	if w.hitsGap() {
		return false
	}
	least := w.fleet.Vehicles - w.newLeaks()
	for i, c := range w.changes {
		least += w.rise(flow.None, c)
		w.changes[i] = w.count(c)
	}
	hopeless := w.energy(least) > limit
	for i, c := range w.changes {
		w.changes[i] = w.count(c)
	}
	if hopeless || w.apply(ctx, w.changes) != nil {
		return false
	}
	w.record(known)
	if w.energy(w.fleet.Vehicles) <= limit {
		return true
	}
	_ = w.apply(ctx, w.changes) // it fails only when the search is over
	return false
}

func (w *walker) hitsGap() bool {
	for _, c := range w.changes {
		for _, g := range w.ways[c.way].gaps {
			if w.wanted[g.To]-w.wanted[g.From] == g.Minutes {
				return true
			}
		}
	}
	return false
}

// newLeaks counts at least the listed turns that the changes would open into the cut.
func (w *walker) newLeaks() (leaks int) {
	for _, c := range w.changes {
		w.fleet.Steps += int64(len(w.ways[c.way].turns))
		for _, turn := range w.ways[c.way].turns {
			from, to := w.waysOf(turn)
			if w.fleet.Leaks(turn, minute*(w.wanted[from]-w.shifts[from]), minute*(w.wanted[to]-w.shifts[to])) && !w.fleet.Leaks(turn, 0, 0) {
				leaks++
			}
		}
	}
	return leaks
}

func (w *walker) forget() {
	for _, c := range w.changes {
		w.wanted[c.way] = w.shifts[c.way]
	}
	w.changes = w.changes[:0]
}

// propose moves a way, or all of a route, and reports whether the ranges can follow.
func (w *walker) propose() bool {
	way := w.episode.ways[w.random.IntN(len(w.episode.ways))]
	limits, ways := w.Ways[way], w.waysOfRoute[w.Ways[way].Route]
	shift := limits.Least + w.random.IntN(limits.Most-limits.Least+1)
	switch kind := w.random.IntN(10); {
	case w.episode.hint != nil && w.random.IntN(20) > 0:
		return w.want(way, w.episode.hint[way][w.random.IntN(copies)]) && len(w.changes) > 0
	case kind < 2:
		shift = w.shifts[way] + 2*kind - 1
		fallthrough
	case kind < 7:
		return w.want(way, shift) && len(w.changes) > 0
	case kind == 7:
		return w.wantAll(ways, func(other int) int { return w.wanted[other] + shift - w.shifts[way] })
	case kind == 8:
		return w.wantAll(ways, func(other int) int {
			return w.Ways[other].Least + w.random.IntN(w.Ways[other].Most-w.Ways[other].Least+1)
		})
	}
	return w.wantAll(ways, func(int) int { return 0 })
}

func (w *walker) wantAll(ways []int, shiftOf func(way int) int) bool {
	for _, way := range ways {
		if !w.want(way, max(w.Ways[way].Least, min(shiftOf(way), w.Ways[way].Most))) {
			return false
		}
	}
	return len(w.changes) > 0
}

// want adds a change, and those that the ranges then force in the same direction.
func (w *walker) want(way, shift int) bool {
	if shift == w.wanted[way] {
		return true
	}
	if shift < w.Ways[way].Least || shift > w.Ways[way].Most {
		return false
	}
	w.changes = append(slices.DeleteFunc(w.changes, func(c change) bool { return c.way == way }), change{way, shift})
	later := shift > w.wanted[way]
	w.wanted[way] = shift
	w.fleet.Steps += int64(len(w.changes) + len(w.ways[way].pushes) + len(w.ways[way].pulls))
	if later {
		return !slices.ContainsFunc(w.ways[way].pushes, func(r Range) bool { return !w.want(r.To, max(w.wanted[r.To], w.wanted[way]+r.Least)) })
	}
	return !slices.ContainsFunc(w.ways[way].pulls, func(r Range) bool { return !w.want(r.From, min(w.wanted[r.From], w.wanted[way]-r.Least)) })
}

// tidy takes one step that is not tidy, and moves back what its fleet does not need.
// It reports whether there was one.
func (w *walker) tidy(ctx context.Context, known *knowledge) bool {
	at := len(known.Steps) - 1
	for at >= 0 && known.tidied[known.Steps[at].size()] {
		at--
	}
	if at < 0 {
		return false
	}
	step := known.Steps[at]
	known.tidied[step.size()] = true
	w.episode = episode{target: max(step.Vehicles, known.wanted), perRoute: 1 / float64(w.Routes+len(w.Ways)) / 100}
	w.goTo(ctx, step.Shifts)
	attempt := func(possible bool) bool {
		defer w.forget()
		return possible && ctx.Err() == nil && w.accept(ctx, math.Nextafter(w.energy(w.fleet.Vehicles), 0), known)
	}
	for _, ways := range w.waysOfRoute {
		attempt(w.wantAll(ways, func(int) int { return 0 }))
	}
	for _, way := range w.movable {
		for size := range abs(w.shifts[way]) {
			if attempt(w.want(way, size)) || size > 0 && attempt(w.want(way, -size)) {
				break
			}
		}
	}
	return true
}
