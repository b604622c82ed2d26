package milp

import (
	"context"
	"errors"
	"math"

	"github.com/taktfleet/taktfleet/bnb"
	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Options steer a search. It also ends, with no error, when its context does.
type Options struct {
	Engine     lp.Engine
	WorkLimit  int64 // zero means no limit
	KnownBound int   // on the vehicles; a schedule that meets it ends the search
	// Progress, if set, is told of improvements. Vehicles is zero without a schedule.
	Progress func(vehicles, bound int)
}

// Result is the outcome of a search.
type Result struct {
	Schedule   *model.Schedule // never worse than the start; nil if there is none
	Bound      int             // on the vehicles, and at least the known bound
	Infeasible bool
	// TooLarge says that there was no search: the result is the start.
	TooLarge bool
}

func problemOf(f *formulation, err error) (*lp.Problem, error) {
	if err != nil {
		return nil, err
	}
	return &f.problem, nil
}

func solve(ctx context.Context, m *model.Model, start *model.Schedule, options Options, build func() (*formulation, error)) (Result, error) {
	result := Result{Schedule: start, Bound: options.KnownBound}
	if ctx.Err() != nil || start != nil && m.Vehicles(start) <= result.Bound {
		return result, nil
	}
	f, err := unlessCancelled(ctx, build)
	if ctx.Err() != nil {
		return result, nil
	}
	if result.TooLarge = errors.Is(err, ErrTooLarge); result.TooLarge {
		return result, nil
	}
	if err != nil {
		return result, err
	}
	found, err := bnb.Solve(ctx, &f.problem, f.searchOptions(start, options))
	if err != nil {
		return result, err
	}
	if found.Status == bnb.Infeasible {
		result.Infeasible = start == nil
		return result, nil
	}
	result.Bound = int(math.Round(found.Bound))
	if found.X != nil && (start == nil || found.Objective < float64(m.Vehicles(start))) {
		schedule, err := f.schedule(found.X)
		if err != nil {
			return result, err
		}
		result.Schedule = schedule
	}
	return result, nil
}

// unlessCancelled does not wait for a model that is no longer wanted. Some steps
// of building one take a few tenths of a second without looking at the context.
func unlessCancelled(ctx context.Context, build func() (*formulation, error)) (*formulation, error) {
	var f *formulation
	done := make(chan error, 1)
	go func() {
		var err error
		f, err = build()
		done <- err
	}()
	select {
	case err := <-done:
		return f, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (f *formulation) searchOptions(start *model.Schedule, options Options) bnb.Options {
	search := bnb.Options{Engine: options.Engine, WorkLimit: options.WorkLimit, KnownBound: new(float64(options.KnownBound))}
	if start != nil {
		search.Start = f.values(start)
	}
	search.Progress = func(p bnb.Progress) {
		if options.Progress == nil || math.IsInf(p.Bound, 0) {
			return
		}
		vehicles := 0
		if !math.IsInf(p.Objective, 0) {
			vehicles = int(math.Round(p.Objective))
		}
		options.Progress(vehicles, int(math.Round(p.Bound)))
	}
	return search
}
