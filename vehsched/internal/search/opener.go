package search

import (
	"context"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
)

// opener finds a first timetable, whatever fleet it needs, or proves that there
// is none. Both of its problems leave out only the limit on the fleet, and the
// first also the rule, so their failure rules out every plan.
type opener struct {
	hint  []int
	times *timetable.Any
	// whole is needed where terminals have conditions, since not every cover then suits a valid timetable.
	whole *timetable.Free
}

func (o *opener) Share(b *board) float64 {
	switch {
	case b.Schedule != nil:
		return 0
	case b.times == nil, b.next != nil && b.net.Conditional() && b.timetabler.FreeSize(b.rule) <= maxOpeningTurns:
		return 2
	}
	return 0
}

// maxOpeningTurns is the most possible turns that the opener lists; each takes half a kilobyte.
const maxOpeningTurns = 1_000_000

func (o *opener) Run(ctx context.Context, b *board, work int64) int64 {
	if b.times != nil {
		o.openWithTurns(ctx, b, work)
		return work
	}
	if o.times == nil {
		o.times = b.timetabler.Any(o.hint)
	}
	times, status := o.times.Search(ctx, work)
	b.Infeasible = status == exact.Infeasible
	b.offerParts(times, nil)
	return work
}

func (o *opener) openWithTurns(ctx context.Context, b *board, work int64) {
	if o.whole == nil {
		o.whole = b.timetabler.Free(b.rule, b.net.NodeTimes(b.times))
	}
	schedule, status := o.whole.Search(ctx, work)
	b.Infeasible = status == exact.Infeasible
	if schedule != nil {
		b.offer(schedule)
	}
}
