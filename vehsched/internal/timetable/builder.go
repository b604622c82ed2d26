package timetable

import (
	"context"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

type point = network.Point

// builder is a solver whose first times are the network's nodes.
type builder struct {
	solver
	groups
	*Timetabler
	// spread, if set, bounds the times between all nodes, in place of confine.
	spread spread
	// changed says, by line, that it may leave today's times. It is Always where that is not counted.
	changed []exact.Lit

	rule    plan.Rule
	options [][]option // by arriving trip, where turns are chosen
	stands  []stand    // by arriving trip, where its turn is stated
	atoms   map[exact.Gap]exact.Lit
	setup   int64
}

// newChains states the runs and dwells, starting from the hinted node times.
func (t *Timetabler) newChains(hint []int) *builder {
	b := &builder{solver: solver{Solver: exact.New(), doubled: t.mirrored}, Timetabler: t, atoms: map[exact.Gap]exact.Lit{}, setup: t.SetupWork()}
	for _, chain := range t.Net.Chains {
		cycle := chain.Cycle
		if chain.Named {
			cycle = t.Net.Model.Period
		}
		for node := chain.First; node <= chain.Last; node++ {
			b.newTime(hint[node], cycle)
		}
		for i, step := range chain.Steps {
			b.tie(point{Node: chain.First + i}, point{Node: chain.First + i + 1}, step.Min, step.Max)
		}
	}
	if t.Net.Zero != model.None {
		b.zero = exact.Time(b.newTime(0, t.Net.Model.Period).Node)
	}
	return b
}

// newBuilder states all constraints on times, starting from the hinted node times.
func (t *Timetabler) newBuilder(hint []int) *builder {
	b := t.newChains(hint)
	b.addConstraints(t.Net.MostChanged < len(t.unchanged))
	return b
}

func (b *builder) addConstraints(countChanges bool) {
	b.requireWindows(exact.Always, b.windows)
	if countChanges {
		b.addChanges()
	}
	for _, options := range b.choices {
		lits := make([]exact.Lit, len(options))
		for i, windows := range options {
			lits[i] = b.NewLit()
			b.requireWindows(lits[i], windows)
		}
		b.Choose(lits...)
	}
}

func (b *builder) addChanges() {
	b.changed = make([]exact.Lit, len(b.unchanged))
	var counted []exact.Lit
	for line, windows := range b.unchanged {
		if len(windows) > 0 {
			b.changed[line] = b.NewLit()
			b.requireWindows(b.changed[line].Not(), windows)
			counted = append(counted, b.changed[line])
		}
	}
	b.atMost(b.Net.MostChanged, counted)
}

func (b *builder) requireWindows(when exact.Lit, windows []window) {
	for _, w := range windows {
		if b.spread == nil || !b.requireInRange(when, w) {
			b.Window(when, w.period, w.ahead, w.behind)
		}
	}
}

// requireAt asks that a window hold at one offset.
func (b *builder) requireAt(when exact.Lit, w window, k int) {
	for _, g := range w.at(k) {
		b.Require(when, g)
	}
}

// offset returns the k at which the present times keep a window, or come nearest to that.
func (b *builder) offset(w window) int {
	room := func(gaps []exact.Gap) int {
		least := b.Value(gaps[0].To) - b.Value(gaps[0].From) - gaps[0].Min
		for _, g := range gaps[1:] {
			least = min(least, b.Value(g.To)-b.Value(g.From)-g.Min)
		}
		return least
	}
	return model.FloorDiv(room(w.ahead)-room(w.behind)+w.period, 2*w.period)
}

// Solve searches for some work, or to the end if that is zero. Constraints that
// are stated only once a solution breaks them are added on the way.
func (b *builder) Solve(ctx context.Context, work int64, assumptions ...exact.Lit) exact.Status {
	end := b.Work() + work
	for left := work; ; {
		status := b.solver.Solve(ctx, left, assumptions...)
		if status != exact.Feasible || !b.makeWhole() && !b.relieveStations() && !b.forbidOffences() {
			return status
		}
		b.setup += int64(workPerValue * b.times)
		if work > 0 {
			if left = end - b.Work(); left <= 0 {
				return exact.Stopped
			}
		}
	}
}

// Work returns the work done so far, including that of stating the problem.
func (b *builder) Work() int64 {
	return b.setup + b.Solver.Work()
}

func (b *builder) newTime(hint, cycle int) point {
	b.addGroup(cycle)
	return point{Node: int(b.NewTime(hint))}
}

func (b *builder) at(p point) int {
	return b.Value(exact.Time(p.Node)) + p.Offset
}

// gap says that q is at least least after p.
func gap(p, q point, least int) exact.Gap {
	return exact.Gap{From: exact.Time(p.Node), To: exact.Time(q.Node), Min: least + p.Offset - q.Offset}
}

func later(p point, by int) point {
	return point{Node: p.Node, Offset: p.Offset + by}
}

// tie asks that q lie between least and most after p.
func (b *builder) tie(p, q point, least, most int) {
	b.Require(exact.Always, gap(p, q, least))
	b.Require(exact.Always, gap(q, p, -most))
	b.join(p.Node, q.Node)
}

// coincide asks that two points fall on the same clock time when a literal holds.
func (b *builder) coincide(when exact.Lit, p, q point, period int) {
	b.Window(when, period, []exact.Gap{gap(p, q, 0)}, []exact.Gap{gap(q, p, 0)})
}

// chargeStretch adds to the cost the time that trips take beyond their least.
func (b *builder) chargeStretch() {
	for _, chain := range b.Net.Chains {
		for i, step := range chain.Steps {
			b.Charge(gap(point{Node: chain.First + i}, point{Node: chain.First + i + 1}, step.Min), chain.Trips)
		}
	}
}

// timetable returns the solution's times.
func (b *builder) timetable() model.Times {
	nodes, zero := make([]int, b.Net.Nodes), 0
	if b.Net.Zero != model.None {
		zero = b.Value(exact.Time(b.Net.Zero))
	}
	for node := range nodes {
		nodes[node] = b.Value(exact.Time(node)) - zero
	}
	b.setup += int64(workPerValue * len(nodes))
	return b.Net.Times(nodes)
}
