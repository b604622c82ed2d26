// Package search solves the integrated problem, the paper's LinToTimVeh.
//
// Several tasks share plans and bounds: LinToVeh in a loop with the timetabler,
// local searches, and exact searches that prove bounds for one component of the
// trip graph or for the whole. They run in rounds of counted work, so the result
// depends on the seed and the number of threads, and not on the machine's speed.
package search

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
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

// task is a search that can be resumed.
type task interface {
	// share returns the part of the time that the task deserves now; zero if it has nothing to do.
	share(b *board) float64
	// run works for about the given amount, writing what it finds on the board.
	run(ctx context.Context, b *board, work int64) error
}

// runner is a task and the work that it has had, each round's divided by its share.
type runner struct {
	task
	weight, clock float64
}

// Rounds start short, so that an easy problem ends early, and grow, so that
// threads seldom wait for each other.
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
	hint := options.hint(b.net, nil)
	runners := []*runner{
		{task: &opener{hint: hint}}, {task: &classDrafter{seed: options.Seed}}, {task: newSpacer(b.problem, options.Seed)},
		{task: newCoverLoop(b.problem, options, hint)}, {task: newProver(b.problem)},
	}
	if m.Today != nil {
		runners = append(runners, &runner{task: &stockProver{seed: options.Seed}})
	}
	for i := range max(1, options.Threads) {
		runners = append(runners, &runner{task: newLocalSearch(i, options, hint)})
	}
	options.report(b.Result)
	for spent := int64(0); !b.done() && ctx.Err() == nil && (options.WorkLimit == 0 || spent < options.WorkLimit); {
		work := min(max(firstRound, spent/12), longestRound)
		before := b.Result
		if err := runRound(ctx, b, choose(runners, b, max(1, options.Threads), work), work); err != nil {
			return Result{}, err
		}
		if spent += work; b.Result != before {
			options.report(b.Result)
		}
	}
	return b.Result, nil
}

// choose returns the tasks that are furthest behind their shares.
func choose(runners []*runner, b *board, threads int, work int64) []*runner {
	var ready []*runner
	for _, r := range runners {
		if r.weight = r.share(b); r.weight > 0 {
			ready = append(ready, r)
		}
	}
	due := func(r *runner) float64 { return r.clock + float64(work)/r.weight }
	slices.SortStableFunc(ready, func(x, y *runner) int { return cmp.Compare(due(x), due(y)) })
	ready = ready[:min(threads, len(ready))]
	for _, r := range ready {
		r.clock = due(r)
	}
	// A task earns no credit while it has nothing to do.
	for _, r := range runners {
		if r.weight == 0 {
			r.clock = max(r.clock, ready[0].clock)
		}
	}
	return ready
}

func runRound(ctx context.Context, b *board, runners []*runner, work int64) error {
	forks, errs, before := make([]*board, len(runners)), make([]error, len(runners)), *b
	var group sync.WaitGroup
	for i, r := range runners {
		forks[i] = b.fork()
		group.Go(func() { errs[i] = r.run(ctx, forks[i], work) })
	}
	group.Wait()
	for _, fork := range forks {
		b.merge(fork, &before)
	}
	return cmp.Or(errs...)
}
