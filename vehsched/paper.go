package vehsched

import (
	"context"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/search"
)

// sequential is the paper's method: LinToVeh, then LinVehToTim for the one solution that it gave.
func (j *job) sequential(ctx context.Context) (search.Result, error) {
	proposal, err := j.proposeCover(ctx)
	if err != nil || proposal.Circulations == nil {
		return search.Result{Bound: proposal.Bound}, err
	}
	return j.timetableFor(ctx, cover.Tours(j.model, proposal.Circulations), proposal.Bound)
}

// proposeCover solves LinToVeh within a third of the limits.
func (j *job) proposeCover(ctx context.Context) (cover.Result, error) {
	ctx, cancel := partOf(ctx, 3)
	defer cancel()
	master := cover.NewMaster(j.model, cover.Options{Rule: j.options.Rule, Engine: j.options.LP, Seed: j.options.Seed})
	return master.Solve(ctx, j.search.WorkLimit/3)
}

// timetableFor solves LinVehToTim, and gives the result a bound on the integrated problem.
func (j *job) timetableFor(ctx context.Context, cycles [][]int, bound int) (search.Result, error) {
	options := j.search
	options.WorkLimit -= options.WorkLimit / 3
	if options.Progress != nil {
		options.Progress = func(r search.Result) {
			r.Bound = bound
			j.search.Progress(r)
		}
	}
	result := search.Fixed(ctx, j.model, cycles, options)
	result.Bound = bound
	return result, nil
}

func (j *job) integrated(ctx context.Context) (search.Result, error) {
	return j.sequential(ctx)
}

// partOf returns a context that ends after one in so many parts of the time left.
func partOf(ctx context.Context, parts time.Duration) (context.Context, context.CancelFunc) {
	if deadline, limited := ctx.Deadline(); limited {
		return context.WithTimeout(ctx, time.Until(deadline)/parts)
	}
	return context.WithCancel(ctx)
}
