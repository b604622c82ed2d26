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
