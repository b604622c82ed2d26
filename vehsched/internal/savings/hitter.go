package savings

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

const none = -1

// item is something that a plan may have to pay for: a changed line, or else a vehicle at a terminal.
type item struct {
	lit   exact.Lit
	line  int // or none
	below int // the item of one vehicle fewer at that terminal, or none
}

// hitter makes passes. Each takes a proposal for some target and adds to it an
// item of each core that turns up, until there is a timetable.
type hitter struct {
	*problem
	near   *timetable.Near
	items  []item
	itemOf map[exact.Lit]int
	least  int // vehicles, with no item taken
	rng    *rand.Rand

	// The pass under way, if taken is not nil.
	target   int
	taken    []bool
	patience int64 // the work left for the present question

	spent     map[int]int64 // by target
	extraWork int64
}

// problem is what all workers read and none changes.
type problem struct {
	net        *network.Network
	timetabler *timetable.Timetabler
	rule       plan.Rule
}

// newHitter returns nil if the problem is too large for it.
func newHitter(p *problem, seed, stream uint64) *hitter {
	near := p.timetabler.Near(p.rule)
	if near == nil {
		return nil
	}
	h := &hitter{problem: p, near: near, itemOf: map[exact.Lit]int{}, rng: rand.New(rand.NewPCG(seed, stream)), spent: map[int]int64{}}
	for _, stock := range near.Stocks {
		h.least += stock.Least
		below := none
		for _, lit := range stock.More {
			h.items, below = append(h.items, item{lit, none, below}), len(h.items)
		}
	}
	for line := range p.net.Unchanged {
		if lit := near.Changed(line); lit != exact.Always {
			h.items = append(h.items, item{lit, line, none})
		}
	}
	for index, item := range h.items {
		h.itemOf[item.lit.Not()] = index
	}
	return h
}

func (h *hitter) work() int64 {
	return h.near.Work() + h.extraWork
}

// The work that one question, or one proposal, may take at first. It grows with what its target has had.
const (
	questionWork = 1_000_000
	proposalWork = 2_000_000
	// shrinkWork is for each attempt to drop an item from a core.
	shrinkWork = 10_000
)

// advance goes on with the pass under way, or starts one for a target.
func (h *hitter) advance(ctx context.Context, l *ledger, target int, work int64) {
	before := h.work()
	if h.taken == nil || h.target != anyFleet && l.settled(h.target) {
		h.begin(ctx, l, target)
	} else {
		h.ask(ctx, l, work)
	}
	h.spent[h.target] += h.work() - before
}

func (h *hitter) begin(ctx context.Context, l *ledger, target int) {
	l.bound = max(l.bound, h.least)
	known := l.bound
	if target != anyFleet {
		known = l.fewestChanged(target)
	}
	p := h.propose(ctx, l.cores, target, known, proposalWork+h.spent[target]/4)
	h.extraWork += p.work + 1
	h.target, h.taken, h.patience = target, p.taken, h.fullPatience()
	switch {
	case p.bound == math.MaxInt && target == anyFleet:
		l.infeasible = true
	case p.bound == math.MaxInt:
		l.bound = max(l.bound, target+1)
	case target == anyFleet:
		l.bound = p.bound
	default:
		l.needs[target] = p.bound
	}
	if h.taken != nil && target == anyFleet && h.net.MostChanged >= len(h.net.Unchanged) {
		for index, item := range h.items {
			h.taken[index] = h.taken[index] || item.line != none
		}
	}
}

func (h *hitter) fullPatience() int64 {
	return questionWork + h.spent[h.target]/8
}

// ask looks for a timetable that needs only the items taken.
func (h *hitter) ask(ctx context.Context, l *ledger, work int64) {
	before := h.work()
	status := h.near.Solve(ctx, max(1, min(work, h.patience)), h.doingWithout()...)
	h.patience -= h.work() - before
	switch {
	case status == exact.Feasible:
		h.offer(ctx, l, h.near.Schedule())
		h.extraWork += h.timetabler.SetupWork() / 4
		h.taken = nil
	case status == exact.Infeasible:
		h.meet(l, h.shrink(ctx, h.near.Core()))
	case h.patience <= 0:
		h.giveWay()
	}
}

// doingWithout returns the assumptions that no item but those taken is needed.
func (h *hitter) doingWithout() []exact.Lit {
	var assumptions []exact.Lit
	for index, item := range h.items {
		if !h.taken[index] && (item.below == none || h.taken[item.below]) {
			assumptions = append(assumptions, item.lit.Not())
		}
	}
	return assumptions
}

// shrink drops from a core the items that a little work shows it does not need.
func (h *hitter) shrink(ctx context.Context, core []exact.Lit) []exact.Lit {
	for _, spared := range slices.Clone(core) {
		if i := slices.Index(core, spared); i >= 0 && len(core) > 1 {
			if h.near.Solve(ctx, shrinkWork, slices.Delete(slices.Clone(core), i, i+1)...) == exact.Infeasible {
				core = h.near.Core()
			}
		}
	}
	return core
}

// meet records a core and takes one of its items: a line if that helps the target, and the one in most cores.
func (h *hitter) meet(l *ledger, assumptions []exact.Lit) {
	if len(assumptions) == 0 {
		l.infeasible, h.taken = true, nil
		return
	}
	core := make([]int, len(assumptions))
	for i, lit := range assumptions {
		core[i] = h.itemOf[lit]
	}
	slices.Sort(core)
	l.cores = append(l.cores, core)
	score := map[int]float64{}
	for _, index := range core {
		if score[index] = h.rng.Float64(); h.items[index].line != none && h.changed() < h.net.MostChanged {
			score[index] += float64(len(l.cores))
		}
	}
	for _, other := range l.cores {
		for _, index := range other {
			if _, candidate := score[index]; candidate {
				score[index]++
			}
		}
	}
	h.extraWork += int64(8 * len(l.cores))
	h.take(slices.MaxFunc(core, func(a, b int) int { return cmp.Compare(score[a], score[b]) }))
}

func (h *hitter) changed() (lines int) {
	for index, item := range h.items {
		if h.taken[index] && item.line != none {
			lines++
		}
	}
	return lines
}

func (h *hitter) take(index int) {
	h.taken[index], h.patience = true, h.fullPatience()
}

// giveWay takes the item that was in the most conflicts of a question that stays open.
func (h *hitter) giveWay() {
	assumptions := h.doingWithout()
	if len(assumptions) == 0 {
		h.patience = h.fullPatience()
		return
	}
	h.take(h.itemOf[slices.MaxFunc(assumptions, func(a, b exact.Lit) int { return cmp.Compare(h.near.Activity(a), h.near.Activity(b)) })])
}
