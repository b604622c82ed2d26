package search

import (
	"context"
	"math/rand/v2"

	"github.com/taktfleet/taktfleet/vehsched/internal/anneal"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// localSearch makes attempts on a fleet smaller than the best: from a draft, or
// from the best schedule with vehicles taken away. It anneals until the plan
// holds, and gives vehicles back when that takes too long.
type localSearch struct {
	weight  float64
	rng     *rand.Rand
	hint    []int
	opening *anneal.Search // looks for a first timetable
	// opensWithTurns says that it also looks for turns that keep the rule.
	opensWithTurns bool
	search         *anneal.Search
	attempt        *attempt
	drafts         int      // how many have been looked at
	stride         int      // how many vehicles to take; it doubles while that goes well
	records        []record // by component
	// finishDue is the work from which the next near miss goes to the exact search.
	finishDue int64
}

func newLocalSearch(index int, options Options, hint []int) *localSearch {
	l := &localSearch{weight: 1, rng: rand.New(rand.NewPCG(options.Seed, uint64(index))), hint: hint, stride: 1, finishDue: finishPause}
	if index > 0 && index >= options.Threads-2 {
		// The last two threads are mainly for the other tasks.
		l.weight = 0.15
	}
	return l
}

func (l *localSearch) Share(b *board) float64 {
	// Among this many headways the exact searches seldom end, and the bound is usually met.
	const manyChains, windowsPerChain = 100, 2
	if chains := len(b.net.Chains); chains >= manyChains && len(b.net.Windows) >= windowsPerChain*chains && !b.ruled() && len(b.Requirements) == 0 {
		return 3
	}
	// It mends a cover that could beat the best plan sooner than the timetabler decides it.
	if d := b.proposal; d != nil && b.Bound <= d.vehicles && d.vehicles < b.Vehicles {
		return 2
	}
	return l.weight
}

func (l *localSearch) Run(ctx context.Context, b *board, work int64) int64 {
	if b.Schedule == nil {
		l.open(ctx, b, work)
		return work
	}
	if l.search == nil {
		l.search = anneal.New(b.net, b.rule, l.rng.Uint64())
		l.records = make([]record, len(b.components))
		l.opening = nil
	}
	start := l.search.Work()
	var outside int64 // the work that is not the search's own
	// A unit of its own takes half as long again as the other tasks'.
	spent := func() int64 { return outside + (l.search.Work()-start)*3/2 }
	for spent() < work && !b.Done() && ctx.Err() == nil {
		if l.needsAttempt(b) {
			outside += l.begin(ctx, b)
		}
		a := l.attempt
		slice := min(lookWork, a.deadline-l.search.Work(), max(1, (work-spent())*2/3))
		switch {
		case l.search.Repair(ctx, slice):
			l.succeed(b)
		case l.search.Work() >= a.deadline:
			l.giveBack(b)
		case b.finishes() && l.search.Work() >= l.finishDue && l.search.Lacking() <= nearMiss:
			took := b.finish(ctx, l.search.Schedule().Times)
			outside += took
			l.finishDue = l.search.Work() + max(finishPause, took/2)
		}
	}
	return spent()
}

// needsAttempt reports whether there is none under way that is still the best to try.
func (l *localSearch) needsAttempt(b *board) bool {
	a := l.attempt
	return a == nil || a.goal >= b.Vehicles || a.component != wholePlan && !b.open(a.component) || !a.drafted && l.hasBetterDraft(b)
}

func (l *localSearch) succeed(b *board) {
	b.offer(l.search.Schedule())
	if l.attempt.component != wholePlan {
		l.records[l.attempt.component].succeed()
	}
	l.attempt = nil
	l.stride *= 2
}

// giveBack records that the attempt has taken too long, and goes on with more vehicles.
func (l *localSearch) giveBack(b *board) {
	a := l.attempt
	l.stride = max(1, l.stride/4)
	if a.component != wholePlan {
		l.records[a.component][a.origin].add(a.patience, l.search.Closest())
	}
	a.goal += l.search.GiveVehicles(max(1, (b.Vehicles-a.goal)/4))
	a.deadline = l.search.Work() + a.patience
	a.drafted = false
}

// open looks for any timetable, with vehicles to spare everywhere. If one is
// known and there is still no plan, the terminals' conditions have refused the
// rule's turns, so it goes on from those.
func (l *localSearch) open(ctx context.Context, b *board, work int64) {
	withTurns := b.times != nil
	if withTurns && b.next == nil {
		return
	}
	if l.opening == nil || withTurns != l.opensWithTurns {
		rule, start := plan.Rule{}, &model.Schedule{Times: b.net.Times(l.hint)}
		if withTurns {
			rule, start = b.rule, &model.Schedule{Times: b.times, Next: b.next}
		}
		l.opening, l.opensWithTurns = anneal.New(b.net, rule, l.rng.Uint64()), withTurns
		l.opening.Load(start)
		l.opening.IgnoreFleet()
	}
	if l.opening.Repair(ctx, work) {
		found := l.opening.Schedule()
		b.offerParts(found.Times, nil)
		if withTurns {
			b.offer(found)
		}
	}
}
