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
}

func newLocalSearch(index int, options Options, hint []int) *localSearch {
	l := &localSearch{weight: 1, rng: rand.New(rand.NewPCG(options.Seed, uint64(index))), hint: hint, stride: 1}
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
		l.search, l.records, l.opening = anneal.New(b.net, b.rule, l.rng.Uint64()), make([]record, len(b.components)), nil
	}
	// A unit of its work takes half as long again as the other tasks', which would wait for it.
	for end := l.search.Work() + work*2/3; l.search.Work() < end && !b.Done() && ctx.Err() == nil; {
		if a := l.attempt; a == nil || a.goal >= b.Vehicles || a.component != wholePlan && !b.open(a.component) || !a.drafted && l.hasBetterDraft(b) {
			end -= l.begin(ctx, b)
		}
		switch a := l.attempt; {
		case l.search.Repair(ctx, min(end, a.deadline)-l.search.Work()):
			b.offer(l.search.Schedule())
			if l.attempt, l.stride = nil, 2*l.stride; a.component != wholePlan {
				l.records[a.component].succeed()
			}
		case l.search.Work() >= a.deadline:
			if l.stride = max(1, l.stride/4); a.component != wholePlan {
				l.records[a.component][a.origin].add(a.patience, l.search.Closest())
			}
			a.goal += l.search.GiveVehicles(max(1, (b.Vehicles-a.goal)/4))
			a.deadline, a.drafted = l.search.Work()+a.patience, false
		}
	}
	return work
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
