package vehsched

import (
	"context"

	"github.com/taktfleet/taktfleet/vehsched/internal/search"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// The staircase asks only about fleets below today's. Where it finds none, today's timetable
// is the answer, which it can be only if it is valid. If it is not, these steps stand in for it.

// todayHolds reports whether today's times keep the line plan as they are, and have turns that keep the rule.
func (j *job) todayHolds() bool {
	m := j.model
	counted := m.Plan(countedSchedule(m, m.Today), plan.Rule{}, 0)
	return len(j.search.Starts) > 0 && len(plan.Verify(m.Source, counted)) == 0
}

// findStart adds any valid schedule to the starts, or proves that there is none, unless the limits end it first.
func (j *job) findStart(ctx context.Context) (infeasible bool, err error) {
	if len(j.search.Starts) > 0 {
		return false, nil
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	options := j.search
	options.Progress = func(r search.Result) {
		if r.Schedule != nil && len(j.search.Starts) == 0 {
			j.search.Starts = append(j.search.Starts, r.Schedule)
			cancel()
		}
	}
	result, err := search.Run(ctx, j.model, options)
	return result.Infeasible, err
}

// mend gives a staircase without steps the valid timetable with the fewest vehicles, as near to today's as it can be.
func (j *job) mend(ctx context.Context, stairs *Staircase) error {
	if len(j.search.Starts) == 0 {
		stairs.Undecided = true
		return nil
	}
	j.sharesTime = false
	result, err := j.fewestVehicles(ctx, func(ctx context.Context) (search.Result, error) { return search.Run(ctx, j.model, j.search) })
	if err != nil {
		return err
	}
	result.Schedule = search.Polish(ctx, j.model, result.Schedule, j.search)
	result.Bound = max(result.Bound, stairs.LowerBound)
	p, err := j.plan(ctx, result)
	if err != nil {
		return err
	}
	distance, _ := j.model.Distance(result.Schedule.Times)
	step := Step{Vehicles: p.Vehicles, ChangedLines: distance.Changed, LargestShift: distance.Largest, Plan: p}
	if p.Vehicles >= stairs.TodayVehicles {
		stairs.Mended = &step
		return nil
	}
	stairs.Steps = []Step{step}
	stairs.Vehicles = p.Vehicles
	stairs.LowerBound = p.LowerBound
	return nil
}
