package vehsched

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/taktfleet/taktfleet/pesp"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/milp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/search"
)

// sequential is the paper's method: LinToVeh, then LinVehToTim for the one solution that it gave.
func (j *job) sequential(ctx context.Context) (search.Result, error) {
	proposal, err := j.proposeCover(ctx)
	if errors.Is(err, errNoTurns) {
		return search.Result{Infeasible: true}, nil
	}
	if err != nil || proposal.cycles == nil {
		return search.Result{Bound: proposal.bound}, err
	}
	result, err := j.timetableFor(ctx, proposal.cycles, proposal.bound)
	if !result.Unfit {
		return result, err
	}
	j.warn("no timetable lets the circulations of LinToVeh keep " + conditionNames(j.model) + ", so this is the result of the default method")
	return search.Run(ctx, j.model, j.search)
}

// conditionNames names the requirements that given circulations can fail to keep in every timetable.
func conditionNames(m *model.Model) string {
	var names []string
	if m.Requires(model.MaxTurn) {
		names = append(names, "max_turn")
	}
	if m.Requires(model.Platforms) {
		names = append(names, "platforms")
	}
	return strings.Join(names, " and ")
}

// proposeCover solves LinToVeh within a third of the limits.
func (j *job) proposeCover(ctx context.Context) (tours, error) {
	ctx, cancel := effort.PartOf(ctx, 3)
	defer cancel()
	options := j.search
	options.WorkLimit, options.Progress = options.WorkLimit/3, nil
	return findTours(ctx, j.model, options)
}

// timetableFor solves LinVehToTim, and gives the result a bound on the integrated problem.
func (j *job) timetableFor(ctx context.Context, cycles [][]int, bound int) (result search.Result, err error) {
	if j.options.Timetabler == ModuloSimplex {
		if err := network.CheckPeriodic(j.model); err != nil {
			return result, fmt.Errorf("the timetabler simplex: %w; use learning or milp", err)
		}
	}
	options := j.search
	options.WorkLimit -= options.WorkLimit / 3
	options.Progress = func(r search.Result) {
		j.saver.offer(search.Result{Schedule: r.Schedule, Bound: bound})
		j.report(r.Vehicles, bound)
	}
	if j.options.Timetabler == "" || j.options.Timetabler == Learning {
		result = search.Fixed(ctx, j.model, cycles, options)
	} else if result = search.First(ctx, j.model, cycles, options); result.Schedule != nil && result.Vehicles > result.Bound {
		result.Schedule, err = j.improveTimetable(ctx, cycles, result.Schedule, options)
		result.Vehicles = j.model.Vehicles(result.Schedule)
	}
	result.Bound = bound
	return result, err
}

// improveTimetable runs the modulo simplex or the MILP from a first timetable.
func (j *job) improveTimetable(ctx context.Context, cycles [][]int, start *model.Schedule, options search.Options) (*model.Schedule, error) {
	if j.options.Timetabler == MILP {
		result, err := milp.SolveTimetable(ctx, j.model, cycles, start, milp.Options{
			Engine: options.Engine, WorkLimit: options.WorkLimit,
			Progress: func(vehicles, _ int) { options.Progress(search.Result{Vehicles: vehicles}) },
		})
		if result.TooLarge {
			j.warn("the timetable model is too large to build, so this is the first timetable found")
		}
		return cmp.Or(result.Schedule, start), err
	}
	periodic, err := network.New(j.model).Periodic(start)
	if err != nil {
		return start, err
	}
	result, err := pesp.Solve(ctx, &periodic.Network, pesp.Options{
		Method: pesp.ModuloSimplex, Start: periodic.Start, Threads: options.Threads, Seed: options.Seed,
		Effort: int((options.WorkLimit + effort.Unit - 1) / effort.Unit),
	})
	if result.Times == nil {
		return start, err
	}
	return &model.Schedule{Times: periodic.Times(result.Times), Next: start.Next}, err
}

// integrated is the model of the paper's Appendix A on branch-and-bound. As in
// the paper it starts from the sequential result, which gets half of the limits.
func (j *job) integrated(ctx context.Context) (search.Result, error) {
	first := *j
	first.search.WorkLimit /= 2
	firstCtx, cancel := effort.PartOf(ctx, 2)
	defer cancel()
	start, err := first.sequential(firstCtx)
	if err != nil || start.Infeasible || start.Schedule != nil && start.Vehicles == start.Bound {
		return start, err
	}
	found, err := milp.SolveIntegrated(ctx, j.model, j.options.Rule, start.Schedule, milp.Options{
		Engine: j.options.LP, WorkLimit: first.search.WorkLimit, KnownBound: start.Bound, Progress: j.report,
	})
	if found.TooLarge {
		j.warn("the integrated model is too large to build, so this is the result of the sequential method")
	}
	if err != nil && start.Schedule != nil {
		j.warn("this is the result of the sequential method: " + err.Error())
		return start, nil
	}
	result := search.Result{Schedule: found.Schedule, Bound: found.Bound, Infeasible: found.Infeasible}
	if found.Schedule != nil {
		result.Vehicles = j.model.Vehicles(found.Schedule)
	}
	return result, err
}
