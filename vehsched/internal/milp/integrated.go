package milp

import (
	"context"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// IntegratedModel returns LinToTimVeh.
func IntegratedModel(ctx context.Context, m *model.Model, rule plan.Rule) (*lp.Problem, error) {
	return problemOf(integratedFormulation(ctx, m, rule))
}

// SolveIntegrated finds the turns and the timetable with the fewest vehicles. The
// start may be nil; its times must be feasible, and it is used if it keeps the rule.
func SolveIntegrated(ctx context.Context, m *model.Model, rule plan.Rule, start *model.Schedule, options Options) (Result, error) {
	if start != nil && slices.ContainsFunc(model.Cycles(start.Next), func(cycle []int) bool { return !m.Obeys(rule, cycle) }) {
		start = nil
	}
	return solve(ctx, m, start, options, func() (*formulation, error) { return integratedFormulation(ctx, m, rule) })
}

func integratedFormulation(ctx context.Context, m *model.Model, rule plan.Rule) (*formulation, error) {
	turns, err := possibleTurns(m)
	if err != nil {
		return nil, err
	}
	var sets []tripSet
	if rule != (plan.Rule{}) {
		if sets, err = listSets(ctx, m, rule); err != nil {
			return nil, err
		}
	}
	f, err := newFormulation(ctx, m, "integrated", turns)
	if err != nil {
		return nil, err
	}
	used := f.addMatching()
	waits := f.addWaits(used)
	f.addFleet(waits)
	f.addStations(func(trip int) sum { return sumOf(f.network.Ready(trip)).plus(term(waits[trip], 1)) })
	if sets != nil {
		err = f.addRule(ctx, sets, used, rule.Linked)
	}
	return f, err
}

func possibleTurns(m *model.Model) ([]turn, error) {
	leaving := make([][]int, len(m.Terminals))
	for trip := range m.Trips {
		from := m.RouteOf(trip).From
		leaving[from] = append(leaving[from], trip)
	}
	var turns []turn
	for trip := range m.Trips {
		for _, next := range leaving[m.RouteOf(trip).To] {
			if m.Permits(trip, next, 0) {
				turns = append(turns, turn{trip, next})
			}
		}
		if len(turns) > maxPairs {
			return nil, ErrTooLarge
		}
	}
	return turns, nil
}

// addMatching adds the paper's y, which picks one turn after and one before each
// trip, and returns each turn's column.
func (f *formulation) addMatching() []int {
	trips := len(f.model.Trips)
	used, after, before := make([]int, len(f.turns)), make([][]lp.Term, trips), make([][]lp.Term, trips)
	for i, t := range f.turns {
		used[i] = f.addColumn("turn", i, interval{0, 1}, true)
		after[t.trip], before[t.next] = append(after[t.trip], term(used[i], 1)), append(before[t.next], term(used[i], 1))
	}
	for trip := range trips {
		f.addRow("after", 1, 1, after[trip]...)
		f.addRow("before", 1, 1, before[trip]...)
	}
	f.fillers = append(f.fillers, func(s *model.Schedule, x []float64) {
		for i, t := range f.turns {
			if s.Next[t.trip] == t.next {
				x[used[i]] = 1
			}
		}
	})
	f.next = func(x []float64) []int {
		next := make([]int, trips)
		for i, t := range f.turns {
			if x[used[i]] == 1 {
				next[t.trip] = t.next
			}
		}
		return next
	}
	return used
}

// addWaits adds the paper's w, at least the wait of the turn that is used after a
// trip, and returns each trip's column. The objective keeps it from being more.
func (f *formulation) addWaits(used []int) []int {
	m, waits := f.model, make([]int, len(f.model.Trips))
	longest := m.Period - 1
	for trip := range waits {
		waits[trip] = f.addColumn("wait", trip, interval{0, max(0, m.LongestWait(trip))}, false)
	}
	for i, t := range f.turns {
		gap := f.tree.windows[i].Ahead[0]
		terms := append(difference(gap.From, gap.To), term(f.offsetColumn(i), -m.Period), term(waits[t.trip], -1), term(used[i], longest))
		f.addRow("wait", math.Inf(-1), float64(gap.Min+longest), terms...)
	}
	f.fillers = append(f.fillers, func(s *model.Schedule, x []float64) {
		for trip, next := range s.Next {
			x[waits[trip]] = float64(m.Wait(s.Times, trip, next))
		}
	})
	return waits
}

// addFleet adds the paper's n, for each part of the trip graph on its own.
func (f *formulation) addFleet(waits []int) {
	componentOf, components := make([]int, len(f.model.Routes)), tripgraph.Components(f.model)
	for index, routes := range components {
		for _, route := range routes {
			componentOf[route] = index
		}
	}
	trips, terms, tails := make([][]int, len(components)), make([][]lp.Term, len(components)), make([]int, len(components))
	for _, chain := range f.network.Chains {
		c := componentOf[chain.Route]
		if tails[c] += chain.Trips * chain.Tail; chain.First != chain.Last {
			terms[c] = append(terms[c], term(chain.First, -chain.Trips), term(chain.Last, chain.Trips))
		}
		for trip := chain.FirstTrip; trip < chain.FirstTrip+chain.Trips; trip++ {
			trips[c], terms[c] = append(trips[c], trip), append(terms[c], term(waits[trip], 1))
		}
	}
	for c := range components {
		f.addVehicles(c, trips[c], tails[c], terms[c])
	}
}
