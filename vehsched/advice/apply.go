package advice

import (
	"context"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Apply returns a timetable with some moves made, such as those of a [Change] that is accepted.
// It goes by each move's Trips and Shifts, and one shift alone holds for all events.
// Moves of the same trip add up. It does not check the result against the line plan.
func Apply(l *lineplan.LinePlan, timetable []plan.Trip, moves ...Move) ([]plan.Trip, error) {
	if err := l.Validate(); err != nil {
		return nil, err
	}
	moved := slices.Clone(timetable)
	for _, move := range moves {
		for _, id := range move.Trips {
			i := slices.IndexFunc(moved, func(trip plan.Trip) bool { return trip.ID == id })
			if i < 0 {
				return nil, fmt.Errorf("the timetable has no trip %q", id)
			}
			calls, err := shiftedCalls(moved[i].Calls, move.Shifts, l.Period)
			if err != nil {
				return nil, fmt.Errorf("trip %s: %w", id, err)
			}
			moved[i].Calls = calls
		}
	}
	return moved, nil
}

// shiftedCalls keeps the first departure within the period.
func shiftedCalls(calls []plan.Call, shifts []int, period int) ([]plan.Call, error) {
	calls = slices.Clone(calls)
	var times []*int
	for i := range calls {
		for _, time := range []**int{&calls[i].Arrival, &calls[i].Departure} {
			if *time != nil {
				*time = new(**time)
				times = append(times, *time)
			}
		}
	}
	if len(shifts) == 1 {
		shifts = slices.Repeat(shifts, len(times))
	}
	if len(shifts) != len(times) || len(times) == 0 {
		return nil, fmt.Errorf("it has %d departures and arrivals, so give one shift or that many, not %d", len(times), len(shifts))
	}
	first := *times[0] + shifts[0]
	rounds := (first%period+period)%period - first
	for i, time := range times {
		*time += shifts[i] + rounds
		if i > 0 && *time < *times[i-1] {
			return nil, fmt.Errorf("shift %d puts a time before the one that it follows", i+1)
		}
	}
	return calls, nil
}

// Since takes advice that [Find] gave for a timetable that [Apply] made, and describes it from the timetable
// before that. The moves then show in every step, and are a step of their own if they save a vehicle.
// The lower bound still takes them as given. No step is called proven, as other moves might need fewer lines.
//
// It returns nil if no plan of the advice needs fewer vehicles than the timetable before.
func (a *Advice) Since(ctx context.Context, l *lineplan.LinePlan, before vehsched.Today, options vehsched.Options) (*Advice, error) {
	if a.Today == nil || a.Conflict != nil || a.Undecided || a.Mended != nil {
		return nil, nil
	}
	counted, err := vehsched.Count(context.WithoutCancel(ctx), l, before.Trips)
	if err != nil {
		return nil, err
	}
	var plans []*plan.Plan
	if len(plan.Verify(l, a.Today)) == 0 {
		plans = append(plans, a.Today)
	}
	for _, step := range a.Steps {
		plans = append(plans, step.Plan)
	}
	plans = slices.DeleteFunc(plans, func(p *plan.Plan) bool { return p.Vehicles >= counted.Vehicles })
	if len(plans) == 0 {
		return nil, nil
	}
	since := &Advice{
		TodayVehicles: counted.Vehicles, LowerBound: a.LowerBound, TodayTravelTime: counted.TravelTime, Today: counted,
		Steps: []Step{}, Independent: []Option{}, Ways: slices.Clone(a.Ways), RuledOut: a.RuledOut, Reserve: a.Reserve,
	}
	before.Rule = options.Rule
	options.Today = before.Trips
	options.Near = plan.Near{}
	adviser := newAdviser(since, l, before, options)
	stepOf := func(p *plan.Plan) vehsched.Step {
		distance, _ := adviser.m.Distance(scheduleOf(adviser.m, p).Times)
		step := vehsched.Step{Vehicles: p.Vehicles, ChangedLines: distance.Changed, LargestShift: distance.Largest, Plan: new(*p)}
		step.Plan.TodayVehicles = counted.Vehicles
		return step
	}
	for _, p := range plans {
		adviser.addStep(ctx, stepOf(p))
	}
	for i, way := range since.Ways {
		step := stepOf(way.Plan)
		since.Ways[i].Plan = step.Plan
		since.Ways[i].ChangedLines = step.ChangedLines
		since.Ways[i].LargestShift = step.LargestShift
	}
	adviser.findIndependent(ctx)
	adviser.measurePlans()
	since.numberChanges()
	return since, nil
}
