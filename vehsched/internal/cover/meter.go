package cover

import (
	"context"
	"math"
)

const (
	unlimited = math.MaxInt64 / 4
	// pollWork is how often the context is read, about every 0.1 ms.
	pollWork = 10_000
)

// meter counts the work of one call, in units of roughly 10 ns.
type meter struct {
	ctx       context.Context
	work      int64
	nextPoll  int64
	cancelled bool
}

// past reports whether the work has reached a deadline or the call is cancelled.
func (m *meter) past(deadline int64) bool {
	if m.work >= m.nextPoll {
		m.nextPoll = m.work + pollWork
		m.cancelled = m.ctx.Err() != nil
	}
	return m.cancelled || m.work >= deadline
}
