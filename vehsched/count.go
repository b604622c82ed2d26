package vehsched

import (
	"context"
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/internal/delay"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/passenger"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Count returns the plan that runs an existing timetable with the fewest
// vehicles, under no rule. Trips of empty lines may be missing from the
// timetable; they get the times that suit the fleet best.
//
// The plan's lower bound holds for every timetable of the line plan, so its
// status is optimal only if no other times could save a vehicle. Times that
// break the line plan's bounds, spacing, headways or requirements are counted as they are:
// [plan.Verify] lists those faults.
func Count(ctx context.Context, linePlan *lineplan.LinePlan, timetable []plan.Trip) (*plan.Plan, error) {
	m, err := prepare(linePlan, Options{})
	if err != nil {
		return nil, err
	}
	times, err := timesInService(m, timetable)
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	times = turns.Complete(m, times)
	schedule := countedSchedule(m, times)
	vehicles := m.Vehicles(schedule)
	// Times that are faster than the line plan allows can beat its bound.
	counted := m.Plan(schedule, plan.Rule{}, min(vehicles, tripgraph.EulerBound(m, tripgraph.AllRoutes(m))))
	counted.TodayVehicles = vehicles
	travel, done := passenger.Route(ctx, m, times)
	if !done {
		return nil, ctx.Err()
	}
	counted.TravelTime = travel.Total
	for _, fault := range plan.Verify(linePlan, counted) {
		if !fault.Kind.Timetable() {
			return nil, fmt.Errorf("the counted plan does not hold: %s", fault.Message)
		}
	}
	delay.Describe(m, schedule, DefaultDelay, counted)
	counted.TodayKnockOn = counted.KnockOn
	return counted, nil
}

// countedSchedule gives times their best turns. If the limits on turns permit
// none, it ignores those limits, and the verifier names the ones that are broken.
func countedSchedule(m *model.Model, times model.Times) *model.Schedule {
	next := turns.Match(m, times)
	if next == nil {
		next = turns.Match(m.WithRequirements(nil), times)
	}
	return &model.Schedule{Times: times, Next: next}
}
