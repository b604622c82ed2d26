package search

import (
	"context"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/rounds"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Options steer a search.
type Options struct {
	Rule    plan.Rule
	Engine  lp.Engine
	Threads int
	Seed    uint64
	// WorkLimit bounds each thread; zero means no limit.
	WorkLimit int64
	// Starts are valid schedules that keep the rule.
	Starts []*model.Schedule
	// Draft, if set, is a timetable to begin from, which may break constraints.
	Draft model.Times
	// Progress, if set, is called on the caller's goroutine with each better result.
	Progress func(Result)
}

// Result is the best schedule, or nil, and what is proven.
type Result struct {
	Schedule        *model.Schedule
	Vehicles, Bound int
	Infeasible      bool
	// Unfit says that given circulations cannot keep the terminals' conditions, though others can.
	Unfit bool
}

func (o Options) report(r Result) {
	if o.Progress != nil {
		o.Progress(r)
	}
}

// task is a search that takes turns on the board.
type task = rounds.Task[*board]

const (
	firstRound   = 200_000
	longestRound = 8_000_000
)

// Run searches until the result is proven, the work is spent or the context
// ends. The error is a *cover.NoCoverError.
func Run(ctx context.Context, m *model.Model, options Options) (Result, error) {
	b := newBoard(newProblem(m, options.Rule))
	for _, start := range options.Starts {
		b.offer(b.rematched(start))
	}
	reported := b.Result
	options.report(reported)
	rounds.Run(ctx, b, newTasks(b.problem, options), rounds.Options{
		Threads: options.Threads, WorkLimit: options.WorkLimit, First: firstRound, Longest: longestRound,
		Began: func(spent int64) { b.age = spent },
		Merged: func() {
			if b.Result != reported && b.err == nil {
				reported = b.Result
				options.report(reported)
			}
		},
	})
	if b.err != nil {
		return Result{}, b.err
	}
	return b.Result, nil
}

func newTasks(p *problem, options Options) []task {
	hint := options.hint(p.net, nil)
	tasks := []task{
		&opener{hint: hint}, &classDrafter{seed: options.Seed}, newSpacer(p, options.Seed), newCoverLoop(p, options, hint), newProver(p),
	}
	for i := range min(max(1, options.Threads), mostStockProvers) {
		tasks = append(tasks, newStockProver(p, options.Seed, uint64(i), hint))
	}
	if p.Today != nil {
		tasks = append(tasks, borrower{NewUnlimited(p.Model, options)})
	}
	for i := range max(1, options.Threads) {
		tasks = append(tasks, newLocalSearch(i, options, hint))
	}
	return tasks
}
