// Package timetable states timetabling problems for the exact solver: any
// timetable, one for given circulations, and one with free turns.
package timetable

import (
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
)

// Timetabler makes problems on one network. It is safe for concurrent use.
type Timetabler struct {
	Net     *network.Network
	windows []window
	size    int64
}

type window struct {
	period        int
	ahead, behind []exact.Gap
}

// New prepares a network for the exact solver.
func New(net *network.Network) *Timetabler {
	t := &Timetabler{Net: net, windows: make([]window, len(net.Windows)), size: int64(net.Nodes)}
	convert := func(gaps []network.Gap) []exact.Gap {
		converted := make([]exact.Gap, len(gaps))
		for i, gap := range gaps {
			converted[i] = exact.Gap{From: exact.Time(gap.From), To: exact.Time(gap.To), Min: gap.Min}
		}
		t.size += int64(len(gaps))
		return converted
	}
	for i, w := range net.Windows {
		t.windows[i] = window{w.Period, convert(w.Ahead), convert(w.Behind)}
	}
	return t
}

// SetupWork returns the least work that stating any problem takes.
func (t *Timetabler) SetupWork() int64 {
	const workPerNodeOrGap = 25
	return workPerNodeOrGap * t.size
}

type point = network.Point

// builder is a solver whose first times are the network's nodes. It tracks
// which times are tied together, so that each such group can be confined.
type builder struct {
	*exact.Solver
	net   *network.Network
	group []int // union-find over the times
	cycle []int // by group: the least shift of it that changes nothing
	setup int64
}

// newBuilder states the runs, dwells and headways, starting from the hinted node times.
func (t *Timetabler) newBuilder(hint []int) *builder {
	b := &builder{Solver: exact.New(), net: t.Net, setup: t.SetupWork()}
	for _, chain := range t.Net.Chains {
		for node := chain.First; node <= chain.Last; node++ {
			b.newTime(hint[node], chain.Cycle)
		}
		for i, step := range chain.Steps {
			b.tie(point{Node: chain.First + i}, point{Node: chain.First + i + 1}, step.Min, step.Max)
		}
	}
	for _, w := range t.windows {
		b.Window(exact.Always, w.period, w.ahead, w.behind)
	}
	return b
}

// Work returns the work done so far, including that of stating the problem.
func (b *builder) Work() int64 {
	return b.setup + b.Solver.Work()
}

func (b *builder) newTime(hint, cycle int) point {
	b.group, b.cycle = append(b.group, len(b.group)), append(b.cycle, cycle)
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

func (b *builder) find(node int) int {
	for b.group[node] != node {
		b.group[node] = b.group[b.group[node]]
		node = b.group[node]
	}
	return node
}

// join records that gaps keep two points a bounded distance apart.
func (b *builder) join(p, q point) {
	x, y := b.find(p.Node), b.find(q.Node)
	x, y = min(x, y), max(x, y)
	b.group[y] = x
	b.cycle[x] *= b.cycle[y] / model.GCD(b.cycle[x], b.cycle[y])
}

// tie asks that q lie between least and most after p.
func (b *builder) tie(p, q point, least, most int) {
	b.Require(exact.Always, gap(p, q, least))
	b.Require(exact.Always, gap(q, p, -most))
	b.join(p, q)
}

// coincide asks that two points fall on the same clock time when a literal holds.
func (b *builder) coincide(when exact.Lit, p, q point, period int) {
	b.Window(when, period, []exact.Gap{gap(p, q, 0)}, []exact.Gap{gap(q, p, 0)})
}

// confine keeps each group within one of its cycles around where it is now,
// measured from the largest group. That loses no solution and makes the search finite.
func (b *builder) confine() {
	size, origin := make([]int, len(b.group)), 0
	for node := range b.group {
		size[b.find(node)]++
	}
	for node := range size {
		if size[node]*b.cycle[node] > size[origin]*b.cycle[origin] {
			origin = node
		}
	}
	for node := range size {
		if size[node] > 0 && node != origin {
			p, q := point{Node: origin}, point{Node: node}
			earliest := b.at(q) - b.at(p) - b.cycle[node]/2
			b.Require(exact.Always, gap(p, q, earliest))
			b.Require(exact.Always, gap(q, p, -(earliest+b.cycle[node]-1)))
		}
	}
}

// chargeStretch adds to the cost the time that trips take beyond their least.
func (b *builder) chargeStretch() {
	for _, chain := range b.net.Chains {
		for i, step := range chain.Steps {
			b.Charge(gap(point{Node: chain.First + i}, point{Node: chain.First + i + 1}, step.Min), chain.Trips)
		}
	}
}

// times returns the solution's timetable.
func (b *builder) times() model.Times {
	nodes := make([]int, b.net.Nodes)
	for node := range nodes {
		nodes[node] = b.Value(exact.Time(node))
	}
	b.setup += int64(4 * len(nodes))
	return b.net.Times(nodes)
}

// option is a trip that a vehicle may run next, and the literal that says so.
type option struct {
	next   int
	chosen exact.Lit
}

func (b *builder) taken(options []option) option {
	return options[slices.IndexFunc(options, func(o option) bool { return b.Holds(o.chosen) })]
}
