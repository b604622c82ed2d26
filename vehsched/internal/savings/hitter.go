package savings

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/sat"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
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
	master
	stocks *timetable.Stocks
	itemOf map[exact.Lit]int // by the assumption that does without it
	floors []demand
	budget budget
	rng    *rand.Rand

	// The pass under way, if taken is not nil.
	target       int
	taken        []bool
	fullPatience int64 // the work for each of its questions
	patience     int64 // what is left of that

	spent     map[int]int64 // by target
	extraWork int64
}

func newHitter(stocks *timetable.Stocks, seed, stream uint64) *hitter {
	h := &hitter{stocks: stocks, budget: usualBudget(stocks), itemOf: map[exact.Lit]int{}, rng: rand.New(rand.NewPCG(seed, stream)), spent: map[int]int64{}}
	h.mostChanged = stocks.Net.MostChanged
	for _, stock := range stocks.All {
		h.least += stock.Least
		below := none
		for _, lit := range stock.More {
			h.items = append(h.items, item{lit, none, below})
			below = len(h.items) - 1
		}
	}
	for line := range stocks.Net.Unchanged {
		if lit := stocks.Changed(line); lit != exact.Always {
			h.items = append(h.items, item{lit, line, none})
		}
	}
	for index, item := range h.items {
		h.itemOf[item.lit.Not()] = index
	}
	return h
}

// setFloors tells the master of bounds from elsewhere. They rest on counting,
// which clause learning would take very long to repeat.
func (h *hitter) setFloors(floors []Floor) {
	h.floors = nil
	for _, floor := range floors {
		d := demand{least: floor.Vehicles}
		for _, stock := range h.stocks.All {
			if !slices.Contains(floor.Terminals, stock.Terminal) {
				continue
			}
			d.least -= stock.Least
			for _, lit := range stock.More {
				d.items = append(d.items, h.itemOf[lit.Not()])
			}
		}
		// A floor may rest on a rule, whose turns can need more vehicles than any stock counts.
		d.least = min(d.least, len(d.items))
		if d.least > 0 {
			h.floors = append(h.floors, d)
		}
	}
}

func (h *hitter) work() int64 {
	return h.stocks.Work() + h.extraWork
}

// budget is the work of a hitter's steps. That of a question or a proposal grows with what its target has had.
type budget struct {
	question, proposal int64
	// shrink is for each attempt to drop an item from a core.
	shrink int64
}

func usualBudget(stocks *timetable.Stocks) budget {
	b := budget{question: 1_000_000, proposal: 2_000_000, shrink: 100_000}
	if stocks.Net.Unchanged != nil {
		// Near today a proof that exists is short, and an attempt that fails is the rule.
		b.shrink /= 20
	}
	return b
}

// advance goes on with the pass under way, or starts one for a target.
func (h *hitter) advance(ctx context.Context, l *ledger, target int, work int64) {
	before := h.work()
	if h.taken == nil || h.target != anyFleet && l.Settled(h.target) {
		h.begin(ctx, l, target)
	} else {
		h.ask(ctx, l, work)
	}
	h.spent[h.target] += h.work() - before
}

// begin takes the master's bound for a target, and starts a pass from its proposal.
func (h *hitter) begin(ctx context.Context, l *ledger, target int) {
	l.Bound = max(l.Bound, h.least)
	known := l.Bound
	if target != anyFleet {
		known = l.Needs(target)
	}
	demands := slices.Clone(h.floors)
	for _, core := range l.cores {
		demands = append(demands, demand{core, 1})
	}
	p := h.propose(ctx, demands, target, known, h.budget.proposal+h.spent[target]/4)
	h.extraWork += p.work
	switch {
	case p.impossible && target == anyFleet:
		l.infeasible = true
	case p.impossible:
		l.Bound = max(l.Bound, target+1)
	case target == anyFleet:
		l.Bound = p.bound
	default:
		l.Prove(target, p.bound)
	}

	h.target = target
	h.taken = p.taken
	h.fullPatience = h.budget.question + h.spent[target]/8
	h.patience = h.fullPatience
	if h.taken != nil && target == anyFleet && h.mostChanged >= len(h.stocks.Net.Unchanged) {
		// Changing a line costs nothing here.
		for index, item := range h.items {
			h.taken[index] = h.taken[index] || item.line != none
		}
	}
}

// ask looks for a timetable that needs only the items taken.
func (h *hitter) ask(ctx context.Context, l *ledger, work int64) {
	before := h.work()
	status := h.stocks.Solve(ctx, max(1, min(work, h.patience)), h.doingWithout()...)
	h.patience -= h.work() - before
	switch {
	case status == exact.Feasible:
		l.offer(ctx, h.stocks.Timetabler, h.stocks.Schedule())
		h.extraWork += h.stocks.SetupWork() / 4
		h.taken = nil
	case status == exact.Infeasible:
		h.meet(l, h.shrink(ctx, h.stocks.Core()))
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
	return sat.Shrink(core, func(assumptions []exact.Lit) ([]exact.Lit, bool) {
		status := h.stocks.Solve(ctx, h.budget.shrink, assumptions...)
		return h.stocks.Core(), status == exact.Infeasible
	})
}

// meet records a core and takes one of its items: a line if that helps the target, and the one in most cores.
func (h *hitter) meet(l *ledger, assumptions []exact.Lit) {
	if len(assumptions) == 0 {
		l.infeasible = true
		h.taken = nil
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
		score[index] = h.rng.Float64()
		if h.items[index].line != none && h.changed() < h.mostChanged {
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
	h.taken[index] = true
	h.patience = h.fullPatience
}

// giveWay makes a question that stays open easier. It takes the item that was in
// the most conflicts, and if that is a vehicle, any number of them at its terminal.
func (h *hitter) giveWay() {
	assumptions := h.doingWithout()
	if len(assumptions) == 0 {
		h.patience = h.fullPatience
		return
	}
	index := h.itemOf[slices.MaxFunc(assumptions, func(a, b exact.Lit) int { return cmp.Compare(h.stocks.Activity(a), h.stocks.Activity(b)) })]
	h.take(index)
	for above := index + 1; above < len(h.items) && h.items[above].below != none; above++ {
		h.take(above)
	}
}
