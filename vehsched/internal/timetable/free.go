package timetable

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Free is the integrated problem: times and turns are both open. Its cost is
// the time that vehicles spend beyond the least runs, dwells and turnarounds,
// which fixes the fleet. The search is complete.
type Free struct {
	*builder
	rule    plan.Rule
	minTime int
	options [][]option // by arriving trip; only under a rule
}

// Free states the integrated problem, starting from the hinted node times.
func (t *Timetabler) Free(rule plan.Rule, hint []int) *Free {
	m := t.Net.Model
	f := &Free{builder: t.newBuilder(hint), rule: rule, options: make([][]option, len(m.Trips))}
	for _, route := range m.Routes {
		f.minTime += route.Frequency * route.MinTime
	}
	f.chargeStretch()
	for _, at := range t.Net.Terminals(rule == plan.Rule{}) {
		if len(at.Arrivals) > 0 {
			f.addTurns(at)
		}
	}
	f.confine()
	return f
}

// FreeSize returns the number of possible turns, which Free needs memory for.
func (t *Timetabler) FreeSize(rule plan.Rule) int {
	size := 0
	for _, at := range t.Net.Terminals(rule == plan.Rule{}) {
		size += len(at.Arrivals) * len(at.Departures)
	}
	return size
}

// workPerTurn is the work of stating one possible turn.
const workPerTurn = 100

func (f *Free) addTurns(at network.Terminal) {
	period := f.net.Model.Period / at.Copies
	if trip, next := at.Arrivals[0], at.Departures[0]; len(at.Arrivals) == 1 {
		// A forced turn between two groups settles their offset for good.
		if ready, start := f.net.Ready(trip), f.net.Start(next); f.find(ready.Node) != f.find(start.Node) {
			start = later(start, period*model.CeilDiv(f.at(ready)-f.at(start), period))
			f.tie(ready, start, 0, period-1)
			f.Charge(gap(ready, start, 0), at.Copies)
			f.options[trip] = []option{{next, exact.Always}}
			return
		}
	}
	into := make([][]exact.Lit, len(at.Departures))
	for _, trip := range at.Arrivals {
		ready := f.net.Ready(trip)
		leaves := f.newTime(f.at(ready), 1)
		f.tie(ready, leaves, 0, period-1)
		f.Charge(gap(ready, leaves, 0), at.Copies)
		from := make([]exact.Lit, len(at.Departures))
		for i, next := range at.Departures {
			from[i] = f.NewLit()
			into[i] = append(into[i], from[i])
			f.coincide(from[i], leaves, f.net.Start(next), period)
			f.options[trip] = append(f.options[trip], option{next, from[i]})
		}
		f.Choose(from...)
	}
	for _, lits := range into {
		f.Choose(lits...)
	}
	f.setup += int64(workPerTurn * len(into) * len(into))
}

// LimitVehicles asks for a fleet of at most this size.
func (f *Free) LimitVehicles(vehicles int) {
	f.Limit(vehicles*f.net.Model.Period - f.minTime)
}

// Search goes on for some work, and returns a schedule with the status Feasible.
func (f *Free) Search(ctx context.Context, work int64) (*model.Schedule, exact.Status) {
	m := f.net.Model
	for end := f.Work() + work; f.Work() < end; {
		if status := f.Solve(ctx, end-f.Work()); status != exact.Feasible {
			return nil, status
		}
		times := f.times()
		if f.rule == (plan.Rule{}) {
			return &model.Schedule{Times: times, Next: turns.Match(m, times)}, exact.Feasible
		}
		if next := f.nextIfObeyed(); next != nil {
			return &model.Schedule{Times: times, Next: next}, exact.Feasible
		}
	}
	return nil, exact.Stopped
}

// nextIfObeyed returns the solution's turns, or forbids those that break the rule.
func (f *Free) nextIfObeyed() []int {
	m := f.net.Model
	next, chosen := make([]int, len(m.Trips)), make([]exact.Lit, len(m.Trips))
	for trip, options := range f.options {
		taken := f.taken(options)
		next[trip], chosen[trip] = taken.next, taken.chosen
	}
	f.setup += int64(100 * len(next))
	for _, cycle := range model.Cycles(next) {
		if m.Obeys(f.rule, cycle) {
			continue
		}
		next = nil
		for _, stretch := range f.offences(cycle) {
			clause := make([]exact.Lit, len(stretch))
			for i, trip := range stretch {
				clause[i] = chosen[trip].Not()
			}
			f.Clause(clause...)
		}
	}
	return next
}

// offences returns runs of trips whose turns no circulation within the rule can all make.
func (f *Free) offences(cycle []int) [][]int {
	m, limits := f.net.Model, f.rule
	if limits.Linked = false; m.Obeys(limits, cycle) {
		return [][]int{cycle}
	}
	var found [][]int
	twice := slices.Concat(cycle, cycle)
	for start, end := 0, 1; start < len(cycle); start++ {
		for m.Obeys(limits, twice[start:end]) {
			end++
		}
		found = append(found, twice[start:end-1])
		f.setup += int64(20 * (end - start))
	}
	return found
}
