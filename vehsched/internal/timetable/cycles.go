package timetable

import (
	"cmp"
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/sat"
)

// Cycles is the paper's LinVehToTim: a timetable for given circulations, each
// on a given number of vehicles. Time is unrolled along each circulation, so
// that number is one gap from its end back to its start.
type Cycles struct {
	*builder
	reorder     bool
	conditional bool
	ends        []network.Terminal
	slots       []slot // by trip
	loops       []loop
	owners      map[exact.Lit]int // the loop that each limit belongs to
}

// loop is a circulation: its vehicle leaves at start, and is ready to do so again at end.
type loop struct {
	start, end point
	limits     map[int]exact.Lit // by number of vehicles
	exhaustive bool
	reordered  []int // the trips with a choice of turns
	// The loop takes from shortest to longest.
	shortest, longest int
}

// mostAlternatives bounds the turns open to a trip, and the repetitions open to
// a slot, since the problem grows with their square.
const mostAlternatives = 24

// Unlimited leaves a circulation's number of vehicles open.
const Unlimited = -1

// Cycles states the problem for cycles of trips, starting from the hinted node
// times. With reorder, a cycle stands for its routes alone: the order is free,
// and so is which repetition it takes of a route, unless those are too many.
// It returns nil if the context ends first, as a large problem takes seconds to state.
func (t *Timetabler) Cycles(ctx context.Context, cycles [][]int, reorder bool, hint []int) *Cycles {
	hint = t.unroll(cycles, hint)
	c := &Cycles{builder: t.newBuilder(hint), reorder: reorder, slots: make([]slot, len(t.Net.Model.Trips)), owners: map[exact.Lit]int{}}
	for node := range c.cycle {
		c.cycle[node] = t.Net.Model.Period
	}
	if c.conditional = t.Net.Conditional(); c.conditional {
		c.ends = t.Net.Terminals(false)
	}
	placed := make([][]int, len(t.Net.Chains))
	for _, cycle := range cycles {
		for i, trip := range cycle {
			chain := t.Net.ChainOf[trip]
			c.place(trip, placed[chain], cycle[:i])
			placed[chain] = append(placed[chain], trip)
			if ctx.Err() != nil {
				return nil
			}
		}
		c.addLoop(cycle)
	}
	c.confine()
	return c
}

// unroll moves each chain by whole periods to where its first trip in the cycles runs.
func (t *Timetabler) unroll(cycles [][]int, hint []int) []int {
	net, period := t.Net, t.Net.Model.Period
	hint, moved := slices.Clone(hint), make([]bool, len(net.Chains))
	for _, cycle := range cycles {
		now := net.Start(cycle[0]).At(hint)
		for _, trip := range cycle {
			laps := period * model.CeilDiv(now-net.Start(trip).At(hint), period)
			now = net.Ready(trip).At(hint) + laps
			if index := net.ChainOf[trip]; !moved[index] {
				moved[index] = true
				for node := net.Chains[index].First; node <= net.Chains[index].Last; node++ {
					hint[node] += laps
				}
			}
		}
	}
	return hint
}

func (c *Cycles) addLoop(cycle []int) {
	m, first, last := c.Net.Model, c.slots[cycle[0]], c.slots[cycle[len(cycle)-1]]
	l := loop{start: first.start, end: c.newTime(c.at(last.ready), m.Period), limits: map[int]exact.Lit{}}
	// The conditions on the turns of other cycles may have a part in any failure.
	l.exhaustive = c.reorder && !c.conditional
	leaving, shortest, longest := map[int][]int{}, 0, 0
	for _, trip := range cycle {
		leaving[m.RouteOf(trip).From] = append(leaving[m.RouteOf(trip).From], trip)
		shortest, longest = shortest+m.RouteOf(trip).MinTime, longest+c.Net.Chains[c.Net.ChainOf[trip]].Longest()+m.Period
		chain := &c.Net.Chains[c.Net.ChainOf[trip]]
		if (chain.Named || chain.Trips > 1) && !c.picksRepetitions(chain) && !c.listsRepetitions(chain) {
			l.exhaustive = false
		}
	}
	c.tie(l.start, l.end, shortest, longest)
	l.shortest, l.longest = shortest, longest
	into := map[int][]exact.Lit{}
	for i, trip := range cycle {
		own := &c.slots[trip]
		successors := leaving[m.RouteOf(trip).To]
		if !c.reorder || len(successors) > mostAlternatives {
			successors, l.exhaustive = []int{cycle[(i+1)%len(cycle)]}, false
		}
		c.tie(own.ready, l.end, 0, longest)
		if i > 0 {
			c.Require(exact.Always, gap(first.ready, own.start, 0))
		}
		c.addSuccessors(&l, trip, successors, cycle[0])
		for _, o := range own.options {
			if o.chosen != exact.Always {
				into[o.next] = append(into[o.next], o.chosen)
			}
		}
		c.orderSiblings(trip, cycle[:i])
		c.addConditions(trip)
		c.setup += int64(workPerTurn * len(successors))
	}
	for _, trip := range cycle {
		c.chooseAny(into[trip])
	}
	c.loops = append(c.loops, l)
}

// addConditions states what a terminal asks of the turn after a trip's slot.
func (c *Cycles) addConditions(trip int) {
	m, own := c.Net.Model, &c.slots[trip]
	if !c.conditional || !c.ends[m.RouteOf(trip).To].Conditional() {
		return
	}
	leaves := c.newTime(c.at(own.ready), m.Period)
	c.standUntil(trip, own.ready, leaves, m.Period)
	for _, o := range own.options {
		if c.coincide(o.chosen, leaves, c.slots[o.next].start, m.Period); !m.MayTurn(trip, o.next) {
			c.Clause(o.chosen.Not())
		}
	}
}

// Exhaustive reports whether Try looks at every way to run a cycle's routes, so
// that its failure holds for any circulation of them.
func (c *Cycles) Exhaustive(cycle int) bool {
	return c.loops[cycle].exhaustive
}

func (c *Cycles) chooseAny(lits []exact.Lit) {
	if len(lits) > 0 {
		c.Choose(lits...)
	}
}

// Try looks for a timetable in which each cycle needs at most its vehicles.
// With the status Infeasible it returns the cycles to blame, and none if no numbers
// of vehicles would do. There is then no timetable at all, unless a terminal has conditions.
func (c *Cycles) Try(ctx context.Context, work int64, vehicles []int) (core []int, status exact.Status) {
	assumptions := make([]exact.Lit, 0, len(vehicles))
	for i, count := range vehicles {
		if count != Unlimited {
			assumptions = append(assumptions, c.limit(i, count))
		}
	}
	status = c.Solve(ctx, work, assumptions...)
	for _, l := range c.Core() {
		core = append(core, c.owners[l])
	}
	slices.Sort(core)
	return core, status
}

func (c *Cycles) limit(cycle, vehicles int) exact.Lit {
	l := &c.loops[cycle]
	limit, known := l.limits[vehicles]
	if !known {
		limit = c.NewLit()
		l.limits[vehicles], c.owners[limit] = limit, cycle
		c.Require(limit, gap(l.end, l.start, -vehicles*c.Net.Model.Period))
		// No trip and turn can take more than the slack of the whole loop. Saying so
		// rules out a bad turn before the order is complete.
		slack := vehicles*c.Net.Model.Period - l.shortest
		for _, trip := range l.reordered {
			c.Require(limit, gap(c.slots[trip].leaves, c.slots[trip].start, -c.Net.Model.RouteOf(trip).MinTime-slack))
		}
	}
	return limit
}

// Shrink drops from a core the cycles that some work shows it does not need.
func (c *Cycles) Shrink(ctx context.Context, work int64, vehicles, core []int) []int {
	return sat.Shrink(core, func(cycles []int) ([]int, bool) {
		limits := slices.Repeat([]int{Unlimited}, len(vehicles))
		for _, cycle := range cycles {
			limits[cycle] = vehicles[cycle]
		}
		blamed, status := c.Try(ctx, work, limits)
		return blamed, status == exact.Infeasible
	})
}

// Schedule returns the solution that Try found.
func (c *Cycles) Schedule() *model.Schedule {
	next := make([]int, len(c.slots))
	for trip, s := range c.slots {
		next[c.tripIn(trip)] = c.tripIn(c.taken(s.options).next)
	}
	return &model.Schedule{Times: c.timetable(), Next: next}
}

// Suspects returns, after a Try that stopped, the few cycles that were in the most conflicts.
func (c *Cycles) Suspects(vehicles []int) []int {
	var suspects []int
	activity := func(cycle int) float64 { return c.Activity(c.loops[cycle].limits[vehicles[cycle]]) }
	for cycle, count := range vehicles {
		if count != Unlimited && activity(cycle) > 0 {
			suspects = append(suspects, cycle)
		}
	}
	slices.SortStableFunc(suspects, func(a, b int) int { return cmp.Compare(activity(b), activity(a)) })
	return suspects[:min(2, len(suspects))]
}
