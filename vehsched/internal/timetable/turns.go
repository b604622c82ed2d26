package timetable

import (
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// option is a trip that a vehicle may run next, and the literal that says so.
type option struct {
	next   int
	chosen exact.Lit
}

func (b *builder) taken(options []option) option {
	return options[slices.IndexFunc(options, func(o option) bool { return b.Holds(o.chosen) })]
}

func (b *builder) ruled() bool {
	return b.rule != plan.Rule{}
}

// terminals returns the terminals that trips use, and readies the builder to choose turns there.
func (b *builder) terminals(rule plan.Rule) []network.Terminal {
	b.rule, b.options = rule, make([][]option, len(b.Net.Model.Trips))
	return slices.DeleteFunc(b.Net.Terminals(!b.ruled()), func(at network.Terminal) bool { return len(at.Arrivals) == 0 })
}

// addTurns lets each arrival at a terminal choose a departure. If charged, the waits add to the cost.
func (b *builder) addTurns(at network.Terminal, charged bool) {
	m := b.Net.Model
	period := m.Period / at.Copies
	wait := func(trip int, leaves point) {
		b.standUntil(trip, b.Net.Ready(trip), leaves, period)
		if charged {
			b.Charge(gap(b.Net.Ready(trip), leaves, 0), at.Copies)
		}
	}
	if trip, next := at.Arrivals[0], at.Departures[0]; len(at.Arrivals) == 1 && m.MayTurn(trip, next) && b.spread == nil {
		// A forced turn between two groups settles their offset for good.
		if ready, start := b.Net.Ready(trip), b.Net.Start(next); b.slide(ready.Node, start.Node, period) {
			wait(trip, later(start, period*model.CeilDiv(b.at(ready)-b.at(start), period)))
			b.options[trip] = []option{{next, exact.Always}}
			return
		}
	}
	into := make([][]exact.Lit, len(at.Departures))
	for _, trip := range at.Arrivals {
		leaves := b.newTime(b.at(b.Net.Ready(trip)), 1)
		wait(trip, leaves)
		var from []exact.Lit
		for i, next := range at.Departures {
			if m.MayTurn(trip, next) {
				chosen := b.NewLit()
				from, into[i] = append(from, chosen), append(into[i], chosen)
				b.coincide(chosen, leaves, b.Net.Start(next), period)
				b.options[trip] = append(b.options[trip], option{next, chosen})
			}
		}
		b.Choose(from...)
	}
	for _, lits := range into {
		b.Choose(lits...)
	}
	b.setup += int64(workPerTurn * len(into) * len(into))
}

// standUntil asks that a trip's vehicle leave within a period of being ready, and no later than it may.
func (b *builder) standUntil(trip int, ready, leaves point, period int) {
	m := b.Net.Model
	b.tie(ready, leaves, 0, min(period-1, m.LongestWait(trip)))
	if b.stands == nil {
		b.stands = make([]stand, len(m.Trips))
	}
	b.stands[trip] = stand{later(ready, -m.RouteOf(trip).Turnaround), leaves}
}

// schedule returns the solution's times with the best turns for them, or under a rule with those that it chose.
func (b *builder) schedule() *model.Schedule {
	times := b.timetable()
	if !b.ruled() {
		return &model.Schedule{Times: times, Next: turns.Match(b.Net.Model, times)}
	}
	next, _ := b.chosenTurns()
	return &model.Schedule{Times: times, Next: next}
}

func (b *builder) chosenTurns() (next []int, chosen []exact.Lit) {
	next, chosen = make([]int, len(b.options)), make([]exact.Lit, len(b.options))
	for trip, options := range b.options {
		taken := b.taken(options)
		next[trip], chosen[trip] = taken.next, taken.chosen
	}
	return next, chosen
}

// forbidOffences forbids the solution's turns that break the rule, and reports whether there were any.
func (b *builder) forbidOffences() (found bool) {
	if !b.ruled() {
		return false
	}
	next, chosen := b.chosenTurns()
	b.setup += int64(workPerTurn * len(next))
	for _, cycle := range model.Cycles(next) {
		if b.Net.Model.Obeys(b.rule, cycle) {
			continue
		}
		found = true
		for _, stretch := range b.offences(cycle) {
			clause := make([]exact.Lit, len(stretch))
			for i, trip := range stretch {
				clause[i] = chosen[trip].Not()
			}
			b.Clause(clause...)
		}
	}
	return found
}

// offences returns runs of trips whose turns no circulation within the rule can
// all make. The limits on lines and trips only get worse as a run grows. Being
// linked does not, so for that the whole circulation is the offence.
func (b *builder) offences(cycle []int) [][]int {
	m, limits := b.Net.Model, b.rule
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
		b.setup += int64(workPerClause * (end - start))
	}
	return found
}
