package anneal

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"time"
)

// Budget limits Improve by the work of each thread or, if that is zero, by a deadline.
type Budget struct {
	Threads  int
	Work     int64
	Deadline time.Time
}

const (
	foundingShare   = 0.3 // of the budget, for filling the pool
	maxPool         = 200
	warmestChild    = 0.3  // temperature; well above it, a child forgets its parents
	transplantShare = 0.75 // of the children; the others are kicked
	childSweeps     = 20   // of annealing, at a temperature of 0.1
)

type member struct {
	times []int32
	cost  int64
}

// evolution is one call of Improve. It goes in rounds, in which all threads
// work on the same state of the pool, so that their speed decides nothing.
type evolution struct {
	*Search
	budget  Budget
	team    []*walker
	started time.Time
	done    int64 // work of a thread
	pool    []member
	best    member
	found   func([]int32)
}

// Improve returns the best timetable that it finds from a start that breaks no
// link. It calls found with each better one, which found must not keep.
func (s *Search) Improve(ctx context.Context, start []int32, budget Budget, found func([]int32)) []int32 {
	e := &evolution{Search: s, budget: budget, team: s.team(budget.Threads), started: time.Now(), found: found}
	e.best = member{slices.Clone(start), s.landscape.graph.Cost(start)}
	e.pool = []member{{slices.Clone(start), e.best.cost}}
	e.breed(ctx) // measures the speed
	for e.running(ctx) && e.spent() < foundingShare {
		e.addFounders(ctx, start)
	}
	founders, founded := float64(len(e.pool)), e.spent()
	for e.running(ctx) {
		// The pool shrinks slowly at first, and to its best few at the end.
		left := max(0, 1-e.spent()) / (1 - founded)
		e.cull(int(math.Ceil(math.Pow(founders, math.Pow(left, 0.7)))))
		e.breed(ctx)
	}
	return e.best.times
}

func (e *evolution) running(ctx context.Context) bool {
	return ctx.Err() == nil && e.best.cost > 0 && e.spent() < 1
}

// spent returns the share of the budget that is gone.
func (e *evolution) spent() float64 {
	if e.budget.Work > 0 {
		return float64(e.done) / float64(e.budget.Work)
	}
	return time.Since(e.started).Seconds() / max(e.budget.Deadline.Sub(e.started).Seconds(), 1e-9)
}

// addFounders anneals a new member on each thread. More budget buys both more
// members and slower cooling.
func (e *evolution) addFounders(ctx context.Context, start []int32) {
	threads := float64(len(e.team))
	total := threads * float64(e.done) / e.spent()
	size := min(max(math.Sqrt(total/float64(e.sweep))/4, threads), maxPool)
	e.round(func(_ int, w *walker) {
		copy(w.times, start)
		w.cool(ctx, hottest, int64(foundingShare*total/max(size, threads)))
	})
	for _, w := range e.team {
		e.pool = append(e.pool, member{slices.Clone(w.times), w.graph.Cost(w.times)})
		e.consider(e.pool[len(e.pool)-1])
	}
}

// cull keeps the best members, and at least one for each thread.
func (e *evolution) cull(size int) {
	slices.SortStableFunc(e.pool, func(a, b member) int { return cmp.Compare(a.cost, b.cost) })
	e.pool = e.pool[:min(len(e.pool), max(size, len(e.team), 2))]
}

// breed makes a child on each thread. A child competes only with its parent,
// which keeps the pool varied.
func (e *evolution) breed(ctx context.Context) {
	// The threads share a temperature, and so end the round together.
	hot := coldest * math.Pow(warmestChild/coldest, e.rng.Float64())
	work := int64(float64(e.sweep) * childSweeps * math.Sqrt(hot/0.1))
	size, first := len(e.pool), e.rng.IntN(len(e.pool))
	e.round(func(thread int, w *walker) {
		parent := (first + thread) % size
		copy(w.times, e.pool[parent].times)
		if size > 1 && w.rng.Float64() < transplantShare {
			w.transplant(e.pool[(parent+1+w.rng.IntN(size-1))%size].times)
		} else {
			w.kick()
		}
		w.cool(ctx, hot, work)
		w.reconcile(ctx, e.pool[parent].times)
	})
	for thread, w := range e.team {
		parent := &e.pool[(first+thread)%size]
		if cost := w.graph.Cost(w.times); cost <= parent.cost {
			copy(parent.times, w.times)
			parent.cost = cost
			e.consider(*parent)
		}
	}
}

// round runs a task on every thread and waits for all.
func (e *evolution) round(task func(thread int, w *walker)) {
	var group sync.WaitGroup
	work := int64(0)
	for thread, w := range e.team {
		work -= w.work
		group.Go(func() { task(thread, w) })
	}
	group.Wait()
	for _, w := range e.team {
		work += w.work
	}
	e.done += work/int64(len(e.team)) + int64(len(e.landscape.graph.Ends)/2) + 1
}

func (e *evolution) consider(m member) {
	if m.cost < e.best.cost {
		copy(e.best.times, m.times)
		e.best.cost = m.cost
		e.found(e.best.times)
	}
}
