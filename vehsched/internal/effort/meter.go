package effort

import (
	"context"
	"math"
)

const (
	// Unlimited is a deadline that is never reached.
	Unlimited = math.MaxInt64 / 4
	// pollWork is how often the context is read, about every 0.1 ms.
	pollWork = 10_000
)

// Meter counts the work of one call, in units of roughly 10 ns.
type Meter struct {
	ctx       context.Context
	Work      int64
	nextPoll  int64
	cancelled bool
}

// NewMeter starts a count that ends early with the context.
func NewMeter(ctx context.Context) Meter { return Meter{ctx: ctx} }

// Context returns the context of the call.
func (m *Meter) Context() context.Context { return m.ctx }

// Past reports whether the work has reached a deadline or the call is cancelled.
func (m *Meter) Past(deadline int64) bool {
	if m.Work >= m.nextPoll {
		m.nextPoll = m.Work + pollWork
		m.cancelled = m.ctx.Err() != nil
	}
	return m.cancelled || m.Work >= deadline
}
