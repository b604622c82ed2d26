package depot

import (
	"context"
	"iter"
	"math/rand/v2"

	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
)

// worker runs a routine in turns, as a task of package rounds. The routine is
// plain code that calls pause now and then.
type worker struct {
	effort.Meter
	random *rand.Rand
	// known is the fork of this turn. It is another one after each pause.
	known *knowledge

	routine func(*worker)
	share   func(*knowledge) float64
	ready   func(*knowledge) bool // what it waits for, if anything
	resume  func() (struct{}, bool)
	stop    func()
	yield   func(struct{}) bool
	until   int64
	over    bool // the routine has returned, or must
}

// alone returns a worker that does not take turns.
func alone(ctx context.Context, known *knowledge) *worker {
	return &worker{Meter: effort.NewMeter(ctx), known: known, until: effort.Unlimited}
}

func (w *worker) Share(known *knowledge) float64 {
	if w.over || w.ready != nil && !w.ready(known) {
		return 0
	}
	return w.share(known)
}

func (w *worker) Run(ctx context.Context, fork *knowledge, work int64) int64 {
	if w.resume == nil {
		w.Meter = effort.NewMeter(ctx)
		w.resume, w.stop = iter.Pull(func(yield func(struct{}) bool) {
			w.yield = yield
			w.routine(w)
			w.over = true
		})
	}
	before := w.Work
	w.known = fork
	w.until = before + work
	w.resume()
	fork.work += w.Work - before
	return w.Work - before
}

// finish lets a routine that waits for its turn wind up. What it finds on the way, it writes in known.
func (w *worker) finish(known *knowledge) {
	if w.stop != nil {
		w.known = known
		w.stop()
	}
}

// pause waits for the next turn if this one's work is done, and reports whether the routine must return.
func (w *worker) pause() bool {
	if !w.cancelled() && w.Work >= w.until {
		w.over = !w.yield(struct{}{})
	}
	return w.cancelled()
}

// waitFor takes no turn until the knowledge is ready, and reports whether the routine must return.
func (w *worker) waitFor(ready func(*knowledge) bool) bool {
	w.ready = ready
	for !w.cancelled() && !ready(w.known) {
		w.over = !w.yield(struct{}{})
	}
	w.ready = nil
	return w.cancelled()
}

func (w *worker) cancelled() bool { return w.over || w.Past(effort.Unlimited) }
