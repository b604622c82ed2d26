package job

import (
	"cmp"
	"context"
	"time"
)

// DefaultTimeLimit ends a search for which neither a time nor an effort is given.
const DefaultTimeLimit = time.Minute

// total returns the time for the whole job, or zero if no clock applies.
func (j *Job) total() time.Duration {
	if j.TimeLimit != "" {
		limit, _ := ParseTime(j.TimeLimit, "s") // validate has seen it
		return limit
	}
	if j.Effort > 0 {
		return 0
	}
	return DefaultTimeLimit
}

// remaining returns the time limit of a search that starts now, or zero for none.
// It keeps back what writing the result will take, up to three fifths of what is left.
func (j *Job) remaining(writing time.Duration) time.Duration {
	if j.total() == 0 {
		return 0
	}
	const stopping = 50 * time.Millisecond
	left := max(j.total()-time.Since(j.Started), 0)
	return cmp.Or(left-min(writing+stopping, left*3/5), time.Nanosecond)
}

// readingContext ends shortly after a limit that is not zero.
func (j *Job) readingContext(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	const grace = 300 * time.Millisecond // so that bad input is still named under a tiny limit
	if limit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, j.Started.Add(limit+grace))
}
