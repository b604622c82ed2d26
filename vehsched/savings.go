package vehsched

import (
	"context"
	"errors"

	"github.com/taktfleet/taktfleet/vehsched/internal/delay"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/savings"
	"github.com/taktfleet/taktfleet/vehsched/internal/search"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Staircase is what small changes to today's timetable can save.
type Staircase struct {
	TodayVehicles int `json:"today_vehicles"`
	// Vehicles is the fleet of the last step, or today's if there is none.
	Vehicles int `json:"vehicles"`
	// LowerBound holds for every plan within the limits on change.
	LowerBound int `json:"lower_bound"`
	// TodayKnockOn is the knock-on delay of today's timetable, in minutes. Each plan has its own.
	TodayKnockOn *float64 `json:"today_knock_on,omitempty"`
	// Steps have ever fewer vehicles and ever more changed lines. A fleet that
	// needs as many changed lines as a smaller one has no step.
	Steps []Step `json:"steps"`
	// Conflict is set if no timetable within the limits keeps the line plan, not even today's.
	Conflict []string `json:"conflict,omitempty"`
	// Mended is set if today's timetable breaks the line plan or the rule, and there is no
	// step. It is a timetable that keeps them, with the fewest vehicles found.
	Mended *Step `json:"mended,omitempty"`
	// Undecided says that today's timetable breaks them, and that the search was stopped
	// before it found one that does not, or a conflict.
	Undecided bool `json:"undecided,omitempty"`
}

// Step is the timetable that reaches a fleet with the fewest changed lines, and among those the least shifting.
type Step struct {
	Vehicles     int `json:"vehicles"`
	ChangedLines int `json:"changed_lines"`
	LargestShift int `json:"largest_shift"`
	// Proven says that no fewer changed lines reach this fleet.
	Proven bool `json:"proven"`
	// KnockOn is that of the plan, in minutes. The steps of a search that still runs have none.
	KnockOn *float64   `json:"knock_on,omitempty"`
	Plan    *plan.Plan `json:"plan"`
}

// Savings finds, for each fleet below that of Options.Today, the timetable that
// changes the fewest lines, within Options.Near and the line plan's requirements.
// The least shifting is the smallest largest shift, and then the least sum over all events.
//
// Given time it ends with every step proven and the last at the bound. Stopped
// earlier, it returns the steps so far. If found is not nil, it is called with
// the steps so far as they improve. Options.Method, Aim and SpareVehicles are not used.
func Savings(ctx context.Context, linePlan *lineplan.LinePlan, options Options, found func(*Staircase)) (*Staircase, error) {
	if len(options.Today) == 0 {
		return nil, errors.New("savings start from today's timetable, and there is none")
	}
	ctx, cancel := options.limit(ctx)
	defer cancel()
	if !options.Near.Limited() && linePlan != nil {
		options.Near.MaxShift = &linePlan.Period
	}
	options.Aim = ""
	j, err := newJob(linePlan, options)
	if err != nil {
		return nil, err
	}
	s := &stairBuilder{job: j}
	infeasible, holds := j.overloads != nil, j.todayHolds()
	if !infeasible {
		infeasible, err = j.findStart(ctx)
	}
	if err != nil {
		return nil, err
	}
	if infeasible {
		return s.staircase(ctx, savings.Result{Infeasible: true})
	}
	settings := savings.Options{
		Rule: options.Rule, Threads: j.search.Threads, Seed: options.Seed, WorkLimit: options.workLimit(), Starts: j.search.Starts,
		Today: j.todayVehicles, Bound: tripgraph.EulerBound(j.model, tripgraph.AllRoutes(j.model)),
	}
	settings.Prover = search.NewUnlimited(j.model, j.search)
	settings.Progress = func(r savings.Result) {
		if len(r.Steps) > 0 {
			j.report(r.Steps[len(r.Steps)-1].Vehicles, r.Bound)
		}
		if found == nil || r.Infeasible {
			return
		}
		if stairs, err := s.staircase(ctx, r); err == nil {
			found(stairs)
		}
	}
	stairs, err := s.staircase(ctx, savings.Staircase(ctx, j.model, settings))
	if err == nil && !holds && len(stairs.Steps) == 0 && stairs.Conflict == nil {
		err = j.mend(ctx, stairs)
	}
	if err != nil {
		return nil, err
	}
	return stairs, j.measureSteps(stairs)
}

// measureSteps is left to the end, as the steps on the way are many.
func (j *job) measureSteps(stairs *Staircase) error {
	stairs.TodayKnockOn = j.todayKnockOn()
	var steps []*Step
	for i := range stairs.Steps {
		steps = append(steps, &stairs.Steps[i])
	}
	if stairs.Mended != nil {
		steps = append(steps, stairs.Mended)
	}
	for _, step := range steps {
		s, err := scheduleOf(j.model, step.Plan)
		if err != nil {
			return err
		}
		delay.Describe(j.model, s, j.options.delay(), step.Plan)
		step.KnockOn = step.Plan.KnockOn
		step.Plan.TodayKnockOn = stairs.TodayKnockOn
	}
	return nil
}

// stairBuilder turns steps into verified plans, each only once.
type stairBuilder struct {
	*job
	plans map[*model.Schedule]*plan.Plan
}

func (s *stairBuilder) staircase(ctx context.Context, r savings.Result) (*Staircase, error) {
	stairs := &Staircase{TodayVehicles: s.todayVehicles, Vehicles: s.todayVehicles, LowerBound: r.Bound, Steps: []Step{}}
	if r.Infeasible {
		p, err := s.plan(ctx, search.Result{Infeasible: true})
		if err != nil {
			return nil, err
		}
		stairs.LowerBound, stairs.Conflict = s.todayVehicles, p.Conflict
	}
	plans := map[*model.Schedule]*plan.Plan{}
	for _, step := range r.Steps {
		verified := s.plans[step.Schedule]
		if verified == nil {
			var err error
			if verified, err = s.plan(ctx, search.Result{Schedule: step.Schedule}); err != nil {
				return nil, err
			}
		}
		plans[step.Schedule] = verified
		p := *verified
		if p.LowerBound = r.Bound; p.Vehicles == r.Bound {
			p.Status = plan.Optimal
		}
		stairs.Vehicles = step.Vehicles
		stairs.Steps = append(stairs.Steps, Step{Vehicles: step.Vehicles, ChangedLines: step.Changed, LargestShift: step.Largest, Proven: step.Proven, Plan: &p})
	}
	s.plans = plans
	return stairs, nil
}
