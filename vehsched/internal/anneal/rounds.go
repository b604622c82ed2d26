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
	// movesPerNode sizes a round for the whole timetable; one for a region has half as many.
	movesPerNode = 400
	// One in so many rounds for the whole is promising enough for a descent.
	promising = 16
	// A round has stalled if it saves less than this share of the travel time.
	stallShare = 1e-5
)

// Styles are taken in turn. Those for the whole all but start afresh.
var (
	refining     = style{heat: 0.02, stiffness: 2}
	wholeStyles  = []style{{heat: 0.4, stiffness: 10, roams: true}, {heat: 1, stiffness: 5, roams: true}, {heat: 2.5, stiffness: 3, roams: true}, {heat: 0.2, stiffness: 5}}
	regionStyles = []style{
		{heat: 0.15, stiffness: 5}, {heat: 0.5, stiffness: 5}, {heat: 0.08, stiffness: 2}, {heat: 1.2, stiffness: 2}, {heat: 0.25, stiffness: 5},
	}
	regionShares = []float64{0.3, 0.5, 0.15, 0.4}
)

// run lengthens the rounds until they suit the size of the plan, and then
// explores. It ends early when a limit or the bound is met.
func (v *service) run(ctx context.Context) {
	_, timed := ctx.Deadline()
	v.open = !timed && v.options.WorkLimit <= 0
	v.step(ctx, round{from: v.best, work: firstRoundWork}, []style{refining})
	for work := int64(4 * firstRoundWork); 2*work < v.fullRound(); work *= 4 {
		if !v.step(ctx, round{from: v.best, work: work}, wholeStyles) {
			return
		}
	}
	for _, other := range v.others {
		if other.cost < v.best.cost {
			v.step(ctx, round{from: other, work: v.fullRound() / 2}, []style{{heat: refining.heat, stiffness: refining.stiffness, roams: true}})
		}
	}
	v.explore(ctx)
}

// explore anneals the whole timetable again and again, and descends from each
// result that is among the better ones, until many in a row have gained nothing.
func (v *service) explore(ctx context.Context) {
	// Finding the best value again says far more than finding a worse one.
	patience, confirmed := 400, 80
	if v.open {
		patience, confirmed = 12, 4
	}
	var costs []float64 // of the rounds so far, in order of size
	for idle := 0; idle < patience && !v.over(ctx); idle += min(len(v.threads), 4) {
		before := v.best.cost
		v.current = nil
		v.step(ctx, round{from: v.best, work: v.fullRound()}, wholeStyles)
		v.explored++
		if v.current == nil {
			continue
		}
		rank, _ := slices.BinarySearch(costs, v.current.cost)
		costs = slices.Insert(costs, rank, v.current.cost)
		isBest := func() bool { return math.Abs(v.current.cost-before) <= before*stallShare }
		if v.explored == 1 {
			v.current = v.best
		}
		if v.explored == 1 || rank <= len(costs)/promising && !isBest() {
			v.descend(ctx)
		}
		if isBest() {
			idle += confirmed
		} else if v.best.cost < before*(1-stallShare) {
			idle = 0
		}
	}
}

// descend anneals one region of the current timetable after another until they
// stall. That keeps what is good elsewhere, which a round for the whole has to find again.
func (v *service) descend(ctx context.Context) {
	patience := 20 // rounds, of all threads
	if v.open {
		patience = 8
	}
	for stalled, i := 0, 0; stalled < patience; i++ {
		share, before := regionShares[i%len(regionShares)], v.current.cost
		if !v.step(ctx, round{from: v.current, region: share, work: int64(share / 2 * float64(v.fullRound()))}, regionStyles) {
			break
		}
		stalled += min(len(v.threads), 4)
		if v.current.cost < before*(1-stallShare) {
			stalled = 0
		}
	}
}

func (v *service) over(ctx context.Context) bool {
	return v.spent || v.best.cost <= v.bound || ctx.Err() != nil
}

// fullRound returns the work of a round that gives every node enough moves.
func (v *service) fullRound() int64 {
	first, most := v.threads[0], int64(math.MaxInt64)
	if v.open {
		most = openRoundWork
	}
	return min(max(int64(movesPerNode*v.net.Nodes)*(first.work/max(first.moves, 1)), 2*firstRoundWork), most)
}

// fit sizes a round. If there is little work left for another, it is the last and takes all.
func (v *service) fit(ctx context.Context, r *round) {
	var spent int64
	for _, thread := range v.threads {
		spent = max(spent, thread.work)
	}
	twoRounds := 2 * r.work
	if v.explored == 0 && r.region == 0 {
		twoRounds = r.work + min(4*r.work, v.fullRound()/2)
	}
	if limit := v.options.WorkLimit; limit > 0 {
		if v.spent = limit-spent < twoRounds; v.spent {
			r.work = max(limit-spent, 1)
		}
	} else if deadline, ok := ctx.Deadline(); ok && v.rounds > 0 {
		left := time.Until(deadline)
		if v.spent = float64(spent)*left.Seconds()/time.Since(v.began).Seconds() < float64(twoRounds); v.spent {
			r.work, r.deadline = 2*twoRounds, deadline.Add(-left/50)
		}
	}
}

// step runs a round on each thread, and takes their results in a fixed order. It
// reports whether the search may go on.
func (v *service) step(ctx context.Context, r round, styles []style) bool {
	if v.over(ctx) {
		return false
	}
	v.fit(ctx, &r)
	found := make([]*solution, len(v.threads))
	var group sync.WaitGroup
	for i, thread := range v.threads {
		own := r
		own.style = styles[v.rounds%len(styles)]
		v.rounds++
		group.Go(func() { found[i] = v.aims[i].run(ctx, thread, own) })
	}
	group.Wait()
	for _, solution := range found {
		v.offer(solution)
		if solution != nil && (v.current == nil || !v.current.beats(solution)) {
			v.current = solution
		}
	}
	return !v.over(ctx)
}
