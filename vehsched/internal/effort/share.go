package effort

import (
	"context"
	"time"
)

// PartOf returns a context that ends after one in so many parts of the time left.
func PartOf(ctx context.Context, parts int) (context.Context, context.CancelFunc) {
	if deadline, limited := ctx.Deadline(); limited {
		return context.WithTimeout(ctx, time.Until(deadline)/time.Duration(parts))
	}
	return context.WithCancel(ctx)
}

// Reserve returns a context that ends early, to leave a later step one in so many
// parts of the time left, but no more than it can use.
func Reserve(ctx context.Context, parts int, most time.Duration) (context.Context, context.CancelFunc) {
	if deadline, limited := ctx.Deadline(); limited {
		reserve := min(time.Until(deadline)/time.Duration(parts), most)
		return context.WithDeadline(ctx, deadline.Add(-reserve))
	}
	return context.WithCancel(ctx)
}
