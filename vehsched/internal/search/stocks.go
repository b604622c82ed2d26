package search

import (
	"context"

	"github.com/taktfleet/taktfleet/vehsched/internal/savings"
)

// stockProver finds plans and bounds under a limit on change, by the terminals' stocks.
type stockProver struct {
	seed     uint64
	descent  *savings.Descent
	tooLarge bool
}

func (p *stockProver) Share(*board) float64 {
	if p.tooLarge {
		return 0
	}
	return 2
}

func (p *stockProver) Run(ctx context.Context, b *board, work int64) int64 {
	if p.descent == nil {
		p.descent = savings.NewDescent(b.timetabler, b.rule, p.seed)
	}
	if p.tooLarge = p.descent == nil; p.tooLarge {
		return work
	}
	schedule, bound, infeasible := p.descent.Advance(ctx, work)
	if schedule != nil {
		b.offer(schedule)
	}
	// If the rule admits no cover, that is an error for LinToVeh to report.
	b.Bound, b.Infeasible = max(b.Bound, bound), infeasible && (!b.ruled() || b.next != nil)
	return work
}
