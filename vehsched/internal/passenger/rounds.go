package passenger

import (
	"context"
	"math"
	"slices"
	"sync"
	"time"
)

const (
	// firstRoundWork is small, so that the easy gains come at once.
	firstRoundWork = 500_000
	// openRoundWork bounds a round where no limit says how long the user will wait.
	openRoundWork = 300_000_000
	// movesPerChoice sizes a full round, for each chain and each flexible run or dwell.
	movesPerChoice = 500
	// A round has stalled if it saves less than this share of the travel time.
	stallShare = 1e-4
)

// styles are taken in turn: a cool round refines the best timetable, and a hot
// one all but starts afresh.
var styles = []style{{0.02, 2, false}, {0.4, 10, true}, {0.1, 5, false}, {1, 10, true}, {0.25, 20, true}}

// run lengthens the rounds until they suit the size of the plan, and repeats
// them until a limit, the bound or a stall.
func (s *search) run(ctx context.Context) {
	_, timed := ctx.Deadline()
	open := !timed && s.options.WorkLimit <= 0
	patience := 24 // stalled rounds, of all threads
	if open {
		patience = 10
	}
	work, full := int64(firstRoundWork), int64(math.MaxInt64)
	for stalled := 0; stalled < patience && s.best.travel > s.bound && ctx.Err() == nil; work = min(4*work, full) {
		next, last := s.fit(ctx, work, work+min(4*work, full))
		before := s.best.travel
		if s.runRounds(ctx, next, last); last {
			return
		}
		if s.best.travel < before*(1-stallShare) {
			stalled = 0
		} else if 4*work > full {
			stalled += min(len(s.threads), 4)
		}
		if full = s.fullRound(); open {
			full = min(full, openRoundWork)
		}
	}
}

// fullRound returns the work of a round that gives every choice enough moves.
func (s *search) fullRound() int64 {
	choices := len(s.chains)
	for _, events := range s.flexible {
		choices += len(events)
	}
	first := s.threads[0]
	return max(int64(movesPerChoice*choices)*(first.work()/max(first.mover.move, 1)), 4*firstRoundWork)
}

// fit sizes the next round. If less than the work of two rounds is left, it is
// the last and takes all of that.
func (s *search) fit(ctx context.Context, work, twoRounds int64) (r round, last bool) {
	var spent int64
	for _, thread := range s.threads {
		spent = max(spent, thread.work())
	}
	if limit := s.options.WorkLimit; limit > 0 {
		if limit-spent < twoRounds {
			return round{work: max(limit-spent, 1)}, true
		}
	} else if deadline, ok := ctx.Deadline(); ok && s.rounds > 0 {
		left := time.Until(deadline)
		if affordable := float64(spent) * left.Seconds() / time.Since(s.began).Seconds(); affordable < float64(twoRounds) {
			return round{work: 2 * twoRounds, deadline: deadline.Add(-left / 50)}, true
		}
	}
	return round{work: work}, false
}

// runRounds runs one round on each thread, and takes their results in a fixed order.
func (s *search) runRounds(ctx context.Context, r round, last bool) {
	if last && s.rounds > 0 {
		s.rounds = 1 // on a large plan this is the only long round, and heat pays there
	}
	found := make([]*solution, len(s.threads))
	var group sync.WaitGroup
	for i, thread := range s.threads {
		own := s.nextRound(r)
		group.Go(func() { found[i] = thread.run(ctx, own) })
	}
	group.Wait()
	for _, solution := range found {
		s.offer(solution)
	}
}

// nextRound gives a round its style and its start. That is the best timetable,
// but after the first the coolest rounds try the starts that would be better if
// they could be made feasible.
func (s *search) nextRound(r round) round {
	turn, laps := s.rounds%len(styles), s.rounds/len(styles)
	s.rounds++
	r.from, r.style = s.schedule(s.best), styles[turn]
	s.others = slices.DeleteFunc(s.others, func(other *solution) bool { return other.travel >= s.best.travel })
	if turn == 0 && laps%2 == 1 && len(s.others) > 0 {
		r.from, r.roams = s.schedule(s.others[laps/2%len(s.others)]), true
	}
	return r
}
