package search

import (
	"context"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/rounds"
)

// Unlimited searches a model without its limits on change. That only adds plans,
// so each bound that it finds holds with the limits too. Under wide limits they
// are the better bounds: without today's times, a proof may rotate the timetable
// and treat a line's repetitions alike.
type Unlimited struct {
	model   *model.Model
	options Options
	board   *board // nil before the first turn
	tasks   []task
}

// NewUnlimited prepares that search, on one thread.
func NewUnlimited(m *model.Model, options Options) *Unlimited {
	options.Threads = 1
	return &Unlimited{model: m, options: options}
}

// Share weighs it against a task of the search with limits, which has a bound
// after some work. It starts late, since narrow limits are settled at once by other means.
func (u *Unlimited) Share(bound int, age int64) float64 {
	const headStart = 40_000_000
	b := u.board
	if age < headStart || b != nil && (b.Done() || b.Schedule != nil && b.Vehicles <= bound) {
		return 0
	}
	return 2
}

// Advance goes on for some work, and returns the bound.
func (u *Unlimited) Advance(ctx context.Context, work int64) (bound int) {
	if u.board == nil {
		u.board = newBoard(newProblem(u.model.WithoutToday(), u.options.Rule))
		u.tasks = newTasks(u.board.problem, u.options)
		for _, start := range u.options.Starts {
			u.board.offer(u.board.rematched(start))
		}
	}
	// The tasks with small shares need several rounds to earn a turn.
	round := work/4 + 1
	rounds.Run(ctx, u.board, u.tasks, rounds.Options{WorkLimit: work, First: round, Longest: round})
	u.board.age += work
	return u.board.Bound
}

// borrower gives a search with limits on change the bounds that hold without them.
type borrower struct {
	*Unlimited
}

func (t borrower) Share(b *board) float64 {
	return t.Unlimited.Share(b.Bound, b.age)
}

func (t borrower) Run(ctx context.Context, b *board, work int64) int64 {
	if t.board != nil && b.Schedule != nil {
		t.board.offer(b.Schedule)
	}
	b.Bound = max(b.Bound, t.Advance(ctx, work))
	for component, bound := range t.board.bounds {
		b.raise(component, bound)
	}
	return work
}
