package milp

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// tripSet is a circulation without its order.
type tripSet struct {
	trips    []int // ascending
	vehicles int   // at least
}

var errTooManySets = fmt.Errorf("%w: the rule allows too many circulations; limit their lines or trips", ErrTooLarge)

// listSets lists the circulations within a rule, with every choice of repetitions.
func listSets(ctx context.Context, m *model.Model, rule plan.Rule) ([]tripSet, error) {
	if _, capped := cover.Count(ctx, m, rule, maxSets); capped {
		return nil, errTooManySets
	}
	_, circulations, err := cover.Model(ctx, m, rule)
	if err != nil {
		return nil, err
	}
	var sets []tripSet
	terms := 0
	for _, c := range circulations {
		complete := eachChoice(m, c.Routes, nil, func(trips []int) bool {
			sets, terms = append(sets, tripSet{slices.Clone(trips), c.Vehicles}), terms+len(trips)
			return len(sets) <= maxSets && terms <= maxTerms
		})
		if !complete {
			return nil, errTooManySets
		}
	}
	return sets, nil
}

// eachChoice extends the trips by different trips of the sorted routes, in every
// way, until visit returns false.
func eachChoice(m *model.Model, routes, trips []int, visit func([]int) bool) bool {
	if len(routes) == 0 {
		return visit(trips)
	}
	route := &m.Routes[routes[0]]
	first, end := route.FirstTrip, route.FirstTrip+route.Frequency
	if len(trips) > 0 {
		first = max(first, trips[len(trips)-1]+1)
	}
	for k := 1; k < len(routes) && routes[k] == routes[0]; k++ {
		end-- // the route's later trips need room
	}
	for trip := first; trip < end; trip++ {
		if !eachChoice(m, routes[1:], append(trips, trip), visit) {
			return false
		}
	}
	return true
}

// addRule adds the paper's z with its constraint (1), and (2) in the form that a
// turn needs a chosen set with both its trips.
func (f *formulation) addRule(ctx context.Context, sets []tripSet, used []int, linked bool) error {
	m, first := f.model, len(f.problem.Columns)
	covering, allowing := make([][]lp.Term, len(m.Trips)), make([][]lp.Term, len(f.turns))
	turnsAfter, holder := make([][]int, len(m.Trips)), slices.Repeat([]int{model.None}, len(m.Trips))
	for i, t := range f.turns {
		turnsAfter[t.trip] = append(turnsAfter[t.trip], i)
	}
	terms := 0
	for index, set := range sets {
		column := f.addColumn("circulation", index, interval{0, 1}, true)
		for _, trip := range set.trips {
			covering[trip], holder[trip] = append(covering[trip], term(column, 1)), index
		}
		for _, trip := range set.trips {
			for _, i := range turnsAfter[trip] {
				if holder[f.turns[i].next] == index {
					allowing[i], terms = append(allowing[i], term(column, 1)), terms+1
				}
			}
		}
		if terms += len(set.trips); terms > maxTerms {
			return errTooManySets
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	for _, row := range covering {
		f.addRow("cover", 1, 1, row...)
	}
	for i, row := range allowing {
		f.addRow("couple", 0, math.Inf(1), append(row, term(used[i], -1))...)
	}
	f.addCoverBound(sets, first)
	f.fillers = append(f.fillers, func(s *model.Schedule, x []float64) { markSets(s, sets, x[first:]) })
	if linked {
		f.addOrder(sets, first, used)
	}
	return nil
}

// addCoverBound says that the fleet is at least what the chosen sets cost, which
// is the paper's Lemma 11.
func (f *formulation) addCoverBound(sets []tripSet, first int) {
	var terms []lp.Term
	for j, column := range f.problem.Columns[:first] {
		if column.Cost != 0 {
			terms = append(terms, term(j, 1))
		}
	}
	for index, set := range sets {
		terms = append(terms, term(first+index, -set.vehicles))
	}
	f.addRow("least", 0, math.Inf(1), terms...)
}

func markSets(s *model.Schedule, sets []tripSet, chosen []float64) {
	ledBy := make([][]int, len(s.Next))
	for _, cycle := range model.Cycles(s.Next) {
		ledBy[cycle[0]] = slices.Sorted(slices.Values(cycle))
	}
	for index, set := range sets {
		if slices.Equal(set.trips, ledBy[set.trips[0]]) {
			chosen[index] = 1
		}
	}
}

// addOrder makes each chosen set one cycle, since the parts of a linked set need
// not be linked. As in Miller, Tucker and Zemlin's model, each turn leads to a
// later place, unless it leads to the set's first trip.
func (f *formulation) addOrder(sets []tripSet, first int, used []int) {
	trips, largest := len(f.model.Trips), 0
	leading := make([][]lp.Term, trips)
	for index, set := range sets {
		leading[set.trips[0]], largest = append(leading[set.trips[0]], term(first+index, 1)), max(largest, len(set.trips))
	}
	places, leads := make([]int, trips), make([]int, trips)
	for trip := range trips {
		places[trip], leads[trip] = f.addColumn("place", trip, interval{0, largest - 1}, false), f.addColumn("leads", trip, interval{0, 1}, false)
		f.addRow("leads", 0, 0, append(leading[trip], term(leads[trip], -1))...)
	}
	for i, t := range f.turns {
		terms := append(difference(places[t.trip], places[t.next]), term(used[i], -largest), term(leads[t.next], largest))
		f.addRow("order", float64(1-largest), math.Inf(1), terms...)
	}
	f.fillers = append(f.fillers, func(s *model.Schedule, x []float64) {
		for _, cycle := range model.Cycles(s.Next) {
			x[leads[cycle[0]]] = 1
			for place, trip := range cycle {
				x[places[trip]] = float64(place)
			}
		}
	})
}
