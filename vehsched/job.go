package vehsched

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/conflict"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/passenger"
	"github.com/taktfleet/taktfleet/vehsched/internal/search"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// explainWork bounds the search for a small conflict.
const explainWork = 100_000_000

// job is one call's checked input, and what every method does with it before and after its search.
type job struct {
	model         *model.Model
	options       Options
	search        search.Options
	today         *model.Schedule // with its best turns, or nil
	todayVehicles int
	overloads     []string
	// sharesTime says that a search for the aim follows, which gets half of the limits.
	sharesTime bool
	saver      *saver
}

// method is a way to look for the fewest vehicles.
type method func(context.Context) (search.Result, error)

func newJob(linePlan *lineplan.LinePlan, options Options) (*job, error) {
	m, err := prepare(linePlan, options)
	if err != nil {
		return nil, err
	}
	j := &job{model: m, options: options, overloads: conflict.Overloads(m), saver: &saver{}}
	if err := network.CheckSize(m); err != nil && j.overloads == nil {
		return nil, err
	}
	j.search = options.search()
	hasDemand := linePlan.Demand != nil && len(linePlan.Demand.Flows) > 0
	if options.Aim == AimTravelTime && !hasDemand {
		return nil, errors.New("the line plan has no demand, so there is no travel time to aim at")
	}
	j.sharesTime = hasDemand || options.Aim == AimKnockOn
	if j.sharesTime {
		j.search.WorkLimit /= 2
	}
	j.search.Progress = func(r search.Result) {
		j.saver.offer(r)
		j.report(r.Vehicles, r.Bound)
	}
	return j, j.readStarts()
}

func (j *job) report(vehicles, bound int) {
	if j.options.Progress != nil {
		j.options.Progress(Progress{Stage: "fleet", Vehicles: vehicles, LowerBound: bound})
	}
}

func (j *job) warn(message string) {
	if j.options.Warn != nil {
		j.options.Warn(message)
	}
}

// fewestVehicles runs a method, leaving time for the steps after it. The result
// is never worse than a start.
func (j *job) fewestVehicles(ctx context.Context, run method) (search.Result, error) {
	if j.overloads != nil {
		return search.Result{Infeasible: true}, nil
	}
	ctx, cancel := j.leaveTime(ctx)
	defer cancel()
	result, err := run(ctx)
	for _, start := range j.search.Starts {
		if vehicles := j.model.Vehicles(start); result.Schedule == nil || vehicles < result.Vehicles {
			result.Schedule, result.Vehicles = start, vehicles
		}
	}
	j.saver.offer(result)
	return result, err
}

// leaveTime returns a context that ends early enough for the step after the search.
func (j *job) leaveTime(ctx context.Context) (context.Context, context.CancelFunc) {
	switch {
	case j.sharesTime:
		return effort.PartOf(ctx, 2)
	case j.model.Today != nil:
		return effort.Reserve(ctx, 8, 2*time.Second)
	}
	return effort.Reserve(ctx, 20, 300*time.Millisecond)
}

// plan turns a result into a plan that the verifier has accepted.
func (j *job) plan(ctx context.Context, result search.Result) (*plan.Plan, error) {
	m := j.model
	bound := max(result.Bound, tripgraph.EulerBound(m, tripgraph.AllRoutes(m)))
	p := &plan.Plan{Format: plan.Format, Status: plan.Unknown, LowerBound: bound, Rule: j.options.Rule}
	switch {
	case result.Schedule != nil:
		p = m.Plan(result.Schedule, j.options.Rule, bound)
		if m.Source.Demand != nil {
			p.TravelTime = passenger.TravelTime(m, result.Schedule.Times).Total
			p.TravelTimeBound, _ = passenger.NewDemand(m).Bound(context.WithoutCancel(ctx))
		}
		if faults := j.verify(p); len(faults) > 0 {
			return nil, fmt.Errorf("internal error: the plan found does not hold: %s", faults[0].Message)
		}
	case j.overloads != nil:
		p.Status, p.Conflict = plan.Infeasible, j.overloads
	case result.Infeasible:
		p.Status, p.Conflict = plan.Infeasible, conflict.Explain(ctx, m, j.options.Rule, explainWork)
	}
	p.TodayVehicles = j.todayVehicles
	return p, nil
}

// verify returns what the independent verifier has against a plan.
func (j *job) verify(p *plan.Plan) []plan.Fault {
	faults := plan.Verify(j.model.Source, p)
	if j.options.Near.Limited() {
		faults = append(faults, plan.VerifyNear(j.model.Source, j.options.Today, p, j.options.Near)...)
	}
	return faults
}
