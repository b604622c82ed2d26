package rounds

import (
	"context"
	"runtime"
	"sync"
)

// Knowledge is what tasks share: plans, bounds and the like.
type Knowledge[K any] interface {
	// Fork returns a copy. Changing either must leave the other as it is.
	Fork() K
	// Merge adds what a fork has learnt. Other forks may have been merged since it was made.
	Merge(fork K)
	// Done reports whether there is nothing left to find.
	Done() bool
}

// Task is a search that can be resumed. Its methods are never called at the same time.
type Task[K any] interface {
	// Share weighs the task against the others. It is zero if the task has nothing to do.
	Share(known K) float64
	// Run works for about the given amount, writes what it finds in its fork, and
	// returns the work that it took. An excess is taken from its later turns.
	Run(ctx context.Context, fork K, work int64) (spent int64)
}

// Options size the rounds. Work is counted for each thread.
type Options struct {
	Threads int
	// WorkLimit ends the search; zero means no limit.
	WorkLimit int64
	// Rounds grow from First to Longest. Short ones let an easy problem end early,
	// and long ones spare the forks and keep each task's memory in the cache.
	First, Longest int64
	// Merged, if set, is called on the caller's goroutine after each merge.
	Merged func()
	// Began, if set, is called there before each round, with the work so far.
	Began func(spent int64)
}

const (
	// growth makes a round one in so many parts of the work before it.
	growth = 12
	// A task saves up its work until it has one in leastTurn parts of a round.
	leastTurn = 4
)

// Run gives the tasks turns until the knowledge is done, no task has anything
// to do, the work is spent or the context ends. No task runs after it returns.
func Run[K Knowledge[K]](ctx context.Context, known K, tasks []Task[K], options Options) {
	s := &scheduler[K]{
		known: known, options: options, threads: max(1, options.Threads),
		queue: make(chan *runner[K], len(tasks)), shares: make([]float64, len(tasks)),
	}
	for i, task := range tasks {
		s.runners = append(s.runners, &runner[K]{task: task, finished: make(chan struct{}, 1)})
		s.shares[i] = task.Share(known)
	}
	s.level = fillLevel(s.shares, s.threads)

	ctx, cancel := context.WithCancel(ctx)
	var threads sync.WaitGroup
	for range min(s.threads, len(tasks)) {
		threads.Go(func() { s.serve(ctx) })
	}
	s.run(ctx)
	// Turns that are still under way cannot matter, and how far they got depends on timing.
	cancel()
	close(s.queue)
	threads.Wait()
}

type scheduler[K Knowledge[K]] struct {
	known   K
	options Options
	threads int
	runners []*runner[K]
	shares  []float64 // by runner, as last asked
	level   level
	queue   chan *runner[K]
}

// runner is a task and its turn.
type runner[K any] struct {
	task Task[K]
	// credit is the work that the task is due; it is negative after an excess.
	credit int64

	underWay bool
	fork     K
	spent    int64
	finished chan struct{}
}

// serve is one thread.
func (s *scheduler[K]) serve(ctx context.Context) {
	for r := range s.queue {
		r.spent = 0
		if ctx.Err() == nil {
			r.spent = r.task.Run(ctx, r.fork, r.credit)
		}
		r.finished <- struct{}{}
		// With every core busy, the scheduler would otherwise wait to be let in.
		runtime.Gosched()
	}
}

func (s *scheduler[K]) run(ctx context.Context) {
	limit := s.options.WorkLimit
	for spent := int64(0); ctx.Err() == nil && (limit == 0 || spent < limit); {
		work := min(max(s.options.First, spent/growth), s.options.Longest)
		if limit > 0 {
			work = min(work, limit-spent)
		}
		if s.options.Began != nil {
			s.options.Began(spent)
		}
		if !s.round(ctx, work) {
			return
		}
		spent += work
	}
	for _, r := range s.runners {
		if !s.known.Done() {
			s.collect(r)
		}
	}
}

// round gives each task its turn, and reports whether there is reason for another round.
func (s *scheduler[K]) round(ctx context.Context, work int64) bool {
	active := false
	for i, r := range s.runners {
		// What a merge brings may wake a task whose place in this round has passed.
		active = active || r.underWay
		s.collect(r)
		if s.known.Done() {
			return false
		}
		share := r.task.Share(s.known)
		if share != s.shares[i] {
			s.shares[i] = share
			s.level = fillLevel(s.shares, s.threads)
		}
		if share == 0 {
			continue
		}
		active = true
		r.credit += max(1, int64(float64(work)*s.level.portion(share)))
		if r.credit > work/leastTurn && ctx.Err() == nil {
			s.start(r)
		}
	}
	return active
}

func (s *scheduler[K]) start(r *runner[K]) {
	r.fork = s.known.Fork()
	r.underWay = true
	s.queue <- r
	if s.threads == 1 {
		// No thread would stand idle meanwhile, so the next task may as well know the outcome.
		s.collect(r)
	}
}

// collect waits for a task's turn, if it has one under way, and merges its fork.
func (s *scheduler[K]) collect(r *runner[K]) {
	if !r.underWay {
		return
	}
	<-r.finished
	r.underWay = false
	r.credit = min(0, r.credit-r.spent)
	s.known.Merge(r.fork)
	if s.options.Merged != nil {
		s.options.Merged()
	}
}
