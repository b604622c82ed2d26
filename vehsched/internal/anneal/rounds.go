package anneal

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
func (v *service) run(ctx context.Context) {
	_, timed := ctx.Deadline()
	open := !timed && v.options.WorkLimit <= 0
	patience := 24 // stalled rounds, of all threads
	if open {
		patience = 10
	}
	work, full := int64(firstRoundWork), int64(math.MaxInt64)
	for stalled := 0; stalled < patience && v.best.cost > v.bound && ctx.Err() == nil; work = min(4*work, full) {
		next, last := v.fit(ctx, work, work+min(4*work, full))
		before := v.best.cost
		if v.runRounds(ctx, next, last); last {
			return
		}
		if v.best.cost < before*(1-stallShare) {
			stalled = 0
		} else if 4*work > full {
			stalled += min(len(v.threads), 4)
		}
		if full = v.fullRound(); open {
			full = min(full, openRoundWork)
		}
	}
}

// fullRound returns the work of a round that gives every choice enough moves.
func (v *service) fullRound() int64 {
	first := v.threads[0]
	return max(int64(movesPerChoice*v.net.Nodes)*(first.work/max(first.moves, 1)), 4*firstRoundWork)
}

// fit sizes the next round. If less than the work of two rounds is left, it is
// the last and takes all of that.
func (v *service) fit(ctx context.Context, work, twoRounds int64) (r round, last bool) {
	var spent int64
	for _, thread := range v.threads {
		spent = max(spent, thread.work)
	}
	if limit := v.options.WorkLimit; limit > 0 {
		if limit-spent < twoRounds {
			return round{work: max(limit-spent, 1)}, true
		}
	} else if deadline, ok := ctx.Deadline(); ok && v.rounds > 0 {
		left := time.Until(deadline)
		if affordable := float64(spent) * left.Seconds() / time.Since(v.began).Seconds(); affordable < float64(twoRounds) {
			return round{work: 2 * twoRounds, deadline: deadline.Add(-left / 50)}, true
		}
	}
	return round{work: work}, false
}

// runRounds runs one round on each thread, and takes their results in a fixed order.
func (v *service) runRounds(ctx context.Context, r round, last bool) {
	if last && v.rounds > 0 {
		v.rounds = 1 // on a large plan this is the only long round, and heat pays there
	}
	found := make([]*solution, len(v.threads))
	var group sync.WaitGroup
	for i, thread := range v.threads {
		own := v.nextRound(r)
		group.Go(func() { found[i] = thread.run(ctx, own) })
	}
	group.Wait()
	for _, solution := range found {
		v.offer(solution)
	}
}

// nextRound gives a round its style and its start. That is the best timetable,
// but after the first the coolest rounds try the starts that would be better if
// they could be made valid.
func (v *service) nextRound(r round) round {
	turn, laps := v.rounds%len(styles), v.rounds/len(styles)
	v.rounds++
	r.from, r.style = v.best, styles[turn]
	v.others = slices.DeleteFunc(v.others, func(other *solution) bool { return other.cost >= v.best.cost })
	if turn == 0 && laps%2 == 1 && len(v.others) > 0 {
		r.from, r.roams = v.others[laps/2%len(v.others)], true
	}
	return r
}
