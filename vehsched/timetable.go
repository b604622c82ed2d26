package vehsched

import (
	"context"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/search"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Timetable finds the timetable with the fewest vehicles for given circulations
// (the paper's LinVehToTim). They must serve every trip once and keep the rule and the turns;
// their order is kept, and their numbers of vehicles are ignored.
//
// The plan's lower bound is LinToVeh's, which holds for all circulations within
// the rule. So the status is optimal only if no others could save a vehicle
// (the paper's Corollary 13). Options.Start and Options.Method are not used.
func Timetable(ctx context.Context, linePlan *lineplan.LinePlan, circulations []plan.Circulation, options Options) (*plan.Plan, error) {
	ctx, cancel := options.limit(ctx)
	defer cancel()
	options.Start = nil
	j, err := newJob(linePlan, options)
	if err != nil {
		return nil, err
	}
	cycles, err := cyclesOf(j.model, circulations)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(cycles, func(cycle []int) bool { return !j.model.Obeys(options.Rule, cycle) }); i >= 0 {
		return nil, fmt.Errorf("circulation %d, of trip %s, does not keep the rule", i+1, circulations[i].Trips[0])
	}
	for trip, next := range model.NextOf(cycles, len(j.model.Trips)) {
		if !j.model.MayTurn(trip, next) {
			return nil, fmt.Errorf("the line plan's turns do not let trip %s turn into %s", j.model.TripID(trip), j.model.TripID(next))
		}
	}
	// No passenger step follows, and today's turns are not the given ones.
	j.search.Starts, j.search.WorkLimit, j.sharesTime = nil, options.workLimit(), false
	defer j.startSaving(ctx)()
	result, err := j.fewestVehicles(ctx, func(ctx context.Context) (search.Result, error) {
		proposal, err := j.proposeCover(ctx)
		if err != nil {
			return search.Result{}, err
		}
		result, err := j.timetableFor(ctx, cycles, proposal.bound)
		if result.Unfit {
			err = fmt.Errorf("no timetable lets these circulations keep %s, though one may for other circulations", conditionNames(j.model))
		}
		return result, err
	})
	if err != nil {
		return nil, err
	}
	if result.Schedule != nil {
		result.Schedule = search.Hurry(ctx, j.model, result.Schedule)
	}
	return j.measuredPlan(ctx, result)
}

// cyclesOf reads circulations that must serve every trip once.
func cyclesOf(m *model.Model, circulations []plan.Circulation) ([][]int, error) {
	index, servedBy := m.TripIndex(), make([]int, len(m.Trips))
	cycles := make([][]int, len(circulations))
	for i, circulation := range circulations {
		if len(circulation.Trips) == 0 {
			return nil, fmt.Errorf("circulation %d has no trips", i+1)
		}
		for _, id := range circulation.Trips {
			trip, known := index[id]
			if !known {
				return nil, fmt.Errorf("circulation %d: trip %q is not in the line plan%s", i+1, id, suggest.Hint(id, tripIDs(m)))
			}
			if servedBy[trip] > 0 {
				return nil, fmt.Errorf("circulation %d: trip %s is already in circulation %d", i+1, id, servedBy[trip])
			}
			servedBy[trip], cycles[i] = i+1, append(cycles[i], trip)
		}
		if err := checkTurns(m, cycles[i]); err != nil {
			return nil, fmt.Errorf("circulation %d: %w", i+1, err)
		}
	}
	if trip := slices.Index(servedBy, 0); trip >= 0 {
		return nil, fmt.Errorf("trip %s is in no circulation", m.TripID(trip))
	}
	return cycles, nil
}

func checkTurns(m *model.Model, cycle []int) error {
	for i, trip := range cycle {
		next := cycle[(i+1)%len(cycle)]
		switch end, start := m.Terminals[m.RouteOf(trip).To], m.Terminals[m.RouteOf(next).From]; {
		case end.Stop != start.Stop:
			return fmt.Errorf("trip %s ends at %s, and the next one, %s, starts at %s",
				m.TripID(trip), m.Stops[end.Stop].Name, m.TripID(next), m.Stops[start.Stop].Name)
		case end.Fleet != start.Fleet:
			return fmt.Errorf("trip %s is of fleet %q, and the next one, %s, of fleet %q", m.TripID(trip), end.Fleet, m.TripID(next), start.Fleet)
		}
	}
	return nil
}

func tripIDs(m *model.Model) []string {
	ids := make([]string, len(m.Trips))
	for trip := range ids {
		ids[trip] = m.TripID(trip)
	}
	return ids
}
