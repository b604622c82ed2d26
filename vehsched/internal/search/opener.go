package search

import (
	"context"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
)

// opener finds a first timetable, whatever fleet it needs, or proves that there is none.
type opener struct {
	hint    []int
	problem *timetable.Any
}

func (o *opener) share(b *board) float64 {
	if b.times != nil || b.Schedule != nil {
		return 0
	}
	return 2
}

func (o *opener) run(ctx context.Context, b *board, work int64) error {
	if o.problem == nil {
		o.problem = b.timetabler.Any(o.hint)
	}
	times, status := o.problem.Search(ctx, work)
	b.Infeasible = status == exact.Infeasible
	b.offerParts(times, nil)
	return nil
}
