package pesp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
)

const (
	workPerEffort = 10_000_000
	defaultEffort = 200 // with no other limit
	maxThreads    = 256
)

// Solve looks for the timetable of least weighted slack. Having none, and running
// out of time, are statuses. An error means a bad network or bad options, or a
// network that is too large for the method MILP.
//
// The same network, seed, number of threads and Effort give the same result,
// unless the clock or the context ends the search.
func Solve(ctx context.Context, n *Network, options Options) (Result, error) {
	if err := n.Validate(); err != nil {
		return Result{}, err
	}
	if err := options.validate(n); err != nil {
		return Result{}, err
	}
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	options.Threads = min(cmp.Or(options.Threads, runtime.GOMAXPROCS(0)), maxThreads)
	s := newSearch(ctx, n, options)
	if options.Start != nil {
		s.offer(options.Start)
	}
	if s.reduced == nil {
		return s.result(), nil
	}
	if !s.findFirst(ctx) {
		return Result{Status: Infeasible, Conflict: s.findConflict(ctx)}, nil
	}
	var err error
	switch {
	case s.times == nil || s.finished(ctx):
	case options.Method == ModuloSimplex:
		s.runSimplex(ctx)
	case options.Method == MILP:
		err = s.runMILP(ctx)
	default:
		s.runAuto(ctx)
	}
	return s.result(), err
}

func (o Options) validate(n *Network) error {
	switch {
	case o.Method != "" && o.Method != Auto && o.Method != ModuloSimplex && o.Method != MILP:
		return fmt.Errorf("unknown method %q; choose from %s, %s, %s", o.Method, Auto, ModuloSimplex, MILP)
	case o.TimeLimit < 0 || o.Effort < 0 || o.Threads < 0:
		return errors.New("the time limit, the effort and the number of threads must not be negative")
	case o.Start != nil && len(o.Start) != n.Events:
		return fmt.Errorf("the start has %d times for %d events", len(o.Start), n.Events)
	}
	return nil
}

// unlimited is an amount of work that is never reached, and safe to add to.
const unlimited = math.MaxInt64 / 4

// work returns the limit on each thread's work.
func (o Options) work(ctx context.Context) int64 {
	if _, timed := ctx.Deadline(); timed && o.Effort == 0 {
		return unlimited
	}
	return min(int64(cmp.Or(o.Effort, defaultEffort)), math.MaxInt32) * workPerEffort
}
