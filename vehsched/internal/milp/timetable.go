package milp

import (
	"context"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// TimetableModel returns LinVehToTim for cycles of trips that hold each trip once.
func TimetableModel(ctx context.Context, m *model.Model, cycles [][]int) (*lp.Problem, error) {
	return problemOf(timetableFormulation(ctx, m, cycles))
}

// SolveTimetable finds the timetable with the fewest vehicles for the cycles. Of
// the start, which may be nil, only the times are used; they must be feasible.
func SolveTimetable(ctx context.Context, m *model.Model, cycles [][]int, start *model.Schedule, options Options) (Result, error) {
	if start != nil {
		start = &model.Schedule{Times: start.Times, Next: model.NextOf(cycles, len(m.Trips))}
	}
	return solve(ctx, m, start, options, func() (*formulation, error) { return timetableFormulation(ctx, m, cycles) })
}

func timetableFormulation(ctx context.Context, m *model.Model, cycles [][]int) (*formulation, error) {
	next, turns := model.NextOf(cycles, len(m.Trips)), make([]turn, len(m.Trips))
	for trip := range turns {
		turns[trip] = turn{trip, next[trip]}
	}
	f, err := newFormulation(ctx, m, "timetable", turns)
	if err != nil {
		return nil, err
	}
	// Around a circulation the times cancel, and the turns' offsets are left.
	for index, cycle := range cycles {
		var terms []lp.Term
		for _, trip := range cycle {
			terms = append(terms, term(f.offsetColumn(trip), -m.Period))
		}
		f.addVehicles(index, cycle, 0, terms)
	}
	for trip := range next {
		if longest := m.LongestWait(trip); longest < m.Period-1 {
			f.addSum("turn", f.leaving(trip).minus(sumOf(f.network.Ready(trip))), math.Inf(-1), float64(longest))
		}
	}
	f.addStations(f.leaving)
	f.next = func([]float64) []int { return slices.Clone(next) }
	return f, nil
}

// leaving is when a trip's vehicle leaves again, where each trip has its one turn.
func (f *formulation) leaving(trip int) sum {
	return sumOf(f.network.Start(f.turns[trip].next)).plus(term(f.offsetColumn(trip), -f.model.Period))
}
