package vehsched

import (
	"context"
	"math"

	"github.com/taktfleet/taktfleet/vehsched/internal/anneal"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/search"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Solve finds the circulations and the timetable with the fewest vehicles (the
// paper's LinToTimVeh). Given time, the default method ends with a proof:
// the plan is optimal, or the line plan is infeasible and Conflict says why.
// Where the terminals allow more than 200,000 turns, and headways, a rule or
// requirements cost vehicles, a gap can stay open for good, so give such a line
// plan a limit.
//
// Among equal fleets it prefers short circulations, and spare time at the terminals
// where it stops delays best. With an [Aim] it makes that small instead, and the
// fleet gets at most half of the time limit or effort.
func Solve(ctx context.Context, linePlan *lineplan.LinePlan, options Options) (*plan.Plan, error) {
	ctx, cancel := options.limit(ctx)
	defer cancel()
	j, err := newJob(linePlan, options)
	if err != nil {
		return nil, err
	}
	defer j.startSaving(ctx)()
	result, err := j.fewestVehicles(ctx, j.method())
	if err != nil {
		return nil, err
	}
	switch {
	case result.Schedule == nil:
	case j.sharesTime:
		result.Schedule = j.pursueAim(ctx, result)
	case options.Method == "" || options.Method == Auto:
		result.Schedule = search.Polish(ctx, j.model, result.Schedule, j.search)
		if result.Vehicles != j.todayVehicles { // with nothing saved, today's times are not moved for this
			result.Schedule = anneal.Settle(ctx, j.model, result.Schedule, options.delay(), options.Seed)
		}
	default:
		// The paper's methods keep the circulations that they chose.
		result.Schedule = search.Hurry(ctx, j.model, result.Schedule)
	}
	return j.measuredPlan(ctx, result)
}

func (j *job) method() method {
	switch j.options.Method {
	case Sequential:
		return j.sequential
	case Integrated:
		return j.integrated
	default:
		return func(ctx context.Context) (search.Result, error) { return search.Run(ctx, j.model, j.search) }
	}
}

// pursueAim lessens the travel time or the knock-on delay within the fleet found and the spare vehicles.
func (j *job) pursueAim(ctx context.Context, result search.Result) *model.Schedule {
	options := anneal.Options{
		Rule: j.options.Rule, MaxVehicles: result.Vehicles + min(j.options.SpareVehicles, math.MaxInt32),
		Threads: j.search.Threads, Seed: j.options.Seed, WorkLimit: j.search.WorkLimit,
		Others: j.search.Starts,
	}
	if j.search.Draft != nil {
		options.Others = append(options.Others, &model.Schedule{Times: j.search.Draft})
	}
	knockOn := j.options.Aim == AimKnockOn
	if j.options.Progress != nil {
		options.Progress = func(vehicles int, cost float64) {
			progress := Progress{Stage: "passengers", Vehicles: vehicles, LowerBound: result.Bound, TravelTime: cost}
			if knockOn {
				minutes := cost * j.model.Source.Unit().Minutes() / float64(len(j.model.Trips))
				progress = Progress{Stage: "knock-on", Vehicles: vehicles, LowerBound: result.Bound, KnockOn: minutes}
			}
			j.options.Progress(progress)
		}
	}
	if knockOn {
		return anneal.Steady(ctx, j.model, result.Schedule, j.options.delay(), options)
	}
	return anneal.ServePassengers(ctx, j.model, result.Schedule, options)
}
