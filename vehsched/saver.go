package vehsched

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/search"
)

// saver hands a running search's best plan to Options.Save. It works beside the
// search, so that it has no effect on the result.
type saver struct {
	unsaved atomic.Pointer[search.Result]
}

// offer takes a result whose schedule will not be changed.
func (s *saver) offer(r search.Result) {
	if r.Schedule != nil {
		s.unsaved.Store(&r)
	}
}

// startSaving returns a function that waits until Options.Save is called no more.
func (j *job) startSaving(ctx context.Context) (stop func()) {
	if j.options.Save == nil {
		return func() {}
	}
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	go func() {
		defer close(done)
		const shortestPause, pausePerCost = time.Second, 20
		for pause := shortestPause; ; {
			select {
			case <-ctx.Done():
				return
			case <-time.After(pause):
			}
			began := time.Now()
			j.saveBest(ctx)
			pause = max(shortestPause, pausePerCost*time.Since(began))
		}
	}()
	return func() {
		cancel()
		<-done
	}
}

func (j *job) saveBest(ctx context.Context) {
	const nearEnd = 2 * time.Second // the result itself is due, and must not be held up
	if deadline, limited := ctx.Deadline(); limited && time.Until(deadline) < nearEnd {
		return
	}
	if result := j.saver.unsaved.Swap(nil); result != nil {
		if p, err := j.plan(ctx, *result); err == nil {
			j.options.Save(p)
		}
	}
}
