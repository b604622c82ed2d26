package passenger

import (
	"context"
	"fmt"
	"sync"
	"time"
)

const (
	// firstRoundWork is small, so that the easy gains come at once.
	firstRoundWork = 500_000
	// openRoundWork bounds a round where no limit says how long the user will wait.
	openRoundWork = 300_000_000
	// A round has stalled if it saves less than this share of the travel time.
	stallShare = 1e-4
)

// styles are taken in turn: a cool round refines the best timetable, and a hot
// one all but starts afresh.
var styles = []style{{0.005, 2}, {0.1, 20}, {0.02, 5}, {0.06, 20}, {0.3, 10}}

// run lengthens the rounds until they suit the size of the plan, and repeats
// them until a limit, the bound or a stall.
func (s *search) run(ctx context.Context) {
	_, timed := ctx.Deadline()
	open := !timed && s.options.WorkLimit <= 0
	patience := 24 // stalled rounds, of all threads
	if open {
		patience = 10
	}
	for work, stalled := int64(firstRoundWork), 0; stalled < patience && s.best.travel > s.bound && ctx.Err() == nil; {
		next, last := s.fit(ctx, work)
		before := s.best.travel
		if s.runRounds(ctx, next); last {
			return
		}
		full := s.fullRound()
		if open {
			full = min(full, openRoundWork)
		}
		if s.best.travel < before*(1-stallShare) {
			stalled = 0
		} else if 4*work > full {
			stalled += min(len(s.threads), 4)
		}
		work = min(4*work, full)
	}
}

// fullRound returns the work of a round that gives every choice enough moves.
func (s *search) fullRound() int64 {
	choices := len(s.chains)
	for _, events := range s.flexible {
		choices += len(events)
	}
	first := s.threads[0]
	return max(int64(tune.Long*choices)*(first.work()/max(first.mover.move, 1)), 4*firstRoundWork)
}

// fit sizes the next round, and stretches or shrinks the last to use what is left.
func (s *search) fit(ctx context.Context, work int64) (r round, last bool) {
	var spent int64
	for _, thread := range s.threads {
		spent = max(spent, thread.work())
	}
	if limit := s.options.WorkLimit; limit > 0 {
		if limit-spent < 2*work {
			return round{work: max(limit-spent, 1)}, true
		}
	} else if deadline, ok := ctx.Deadline(); ok && s.rounds > 0 {
		left := time.Until(deadline)
		if affordable := float64(spent) * left.Seconds() / time.Since(s.began).Seconds(); affordable < 2*float64(work) {
			return round{work: 4 * work, deadline: deadline.Add(-left / 50)}, true
		}
	}
	return round{work: work}, false
}

// runRounds runs one round on each thread, and takes their results in a fixed order.
func (s *search) runRounds(ctx context.Context, r round) {
	found := make([]*solution, len(s.threads))
	var group sync.WaitGroup
	for i, thread := range s.threads {
		own := r
		own.from, own.style = s.schedule(s.best), styles[s.rounds%len(styles)]
		if len(s.others) > 0 && s.rounds > 0 {
			own.from, s.others, own.style = s.others[0], s.others[1:], styles[0]
		}
		s.rounds++
		group.Go(func() {
			found[i] = thread.run(ctx, own)
			if tune.Log > 0 {
				v := 0.0
				if found[i] != nil {
					v = found[i].travel / s.best.travel
				}
				fmt.Printf("  round heat %.2f work %.1e: %.4f of %.0f\n", own.heat, float64(own.work), v, s.best.travel)
			}
		})
	}
	group.Wait()
	for _, solution := range found {
		s.offer(solution)
	}
}
