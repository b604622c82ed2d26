package savings

import (
	"context"
	"sync"

	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
)

// polishWork is the most that the least shifting of one step may take.
const polishWork = 2_500_000

// polish gives each step the least shifting that some work finds for its fleet and number of lines.
func (p *problem) polish(ctx context.Context, l *ledger, options Options) {
	steps, threads := l.result().Steps, max(1, options.Threads)
	work := int64(polishWork)
	if options.WorkLimit > 0 && len(steps) > 0 {
		work = min(work, options.WorkLimit/polishParts*int64(threads)/int64(len(steps)))
	}
	var group sync.WaitGroup
	for first := range min(threads, mostProvers) {
		group.Go(func() {
			for i := first; i < len(steps) && ctx.Err() == nil; i += min(threads, mostProvers) {
				own, cancel := effort.PartOf(ctx, (len(steps)-i+threads-1)/threads)
				steps[i] = stepOf(p.Timetabler, p.nearest(own, steps[i].Schedule, work))
				cancel()
			}
		})
	}
	group.Wait()
	for _, step := range steps {
		l.Add(step)
	}
}

func (p *problem) nearest(ctx context.Context, s *model.Schedule, work int64) *model.Schedule {
	if near := p.Near(p.rule); near != nil {
		s = near.Nearest(ctx, s, work)
	}
	s = &model.Schedule{Times: s.Times, Next: append([]int(nil), s.Next...)}
	turns.Shorten(p.Net.Model, s, p.rule)
	return s
}
