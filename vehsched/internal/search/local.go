package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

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
	drafts         int     // how many have been looked at
	stride         int     // how many vehicles to take; it doubles while that goes well
	spent          []int64 // by component: the work of failed attempts since the last success
}

type attempt struct {
	component int // or wholePlan
	goal      int // the fleet if it succeeds
	// drafted says that it began from a draft and has not failed yet, so that other drafts wait.
	drafted  bool
	patience int64
	deadline int64
}

// workPerTrip is the least patience of an attempt, for each trip that it is about.
const workPerTrip = 15_000

func newLocalSearch(index int, options Options, hint []int) *localSearch {
	l := &localSearch{weight: 1, rng: rand.New(rand.NewPCG(options.Seed, uint64(index))), hint: hint, stride: 1}
	if index > 0 && index >= options.Threads-2 {
		// The last two threads are mainly for the other tasks.
		l.weight = 0.15
	}
	return l
}

func (l *localSearch) share(b *board) float64 {
	// Among this many headways the exact searches seldom end, and the bound is usually met.
	const manyChains, windowsPerChain = 100, 2
	if chains := len(b.net.Chains); chains >= manyChains && len(b.net.Windows) >= windowsPerChain*chains && !b.ruled() && len(b.Requirements) == 0 {
		return 3
	}
	return l.weight
}

func (l *localSearch) run(ctx context.Context, b *board, work int64) error {
	if b.Schedule == nil {
		l.open(ctx, b, work)
		return nil
	}
	if l.search == nil {
		l.search, l.spent, l.opening = anneal.New(b.net, b.rule, l.rng.Uint64()), make([]int64, len(b.components)), nil
	}
	for end := l.search.Work() + work; l.search.Work() < end && !b.done() && ctx.Err() == nil; {
		if a := l.attempt; a == nil || a.goal >= b.Vehicles || a.component != wholePlan && !b.open(a.component) || !a.drafted && l.hasBetterDraft(b) {
			end -= l.begin(ctx, b)
		}
		switch a := l.attempt; {
		case l.search.Repair(ctx, min(end, a.deadline)-l.search.Work()):
			b.offer(l.search.Schedule())
			if l.attempt, l.stride = nil, 2*l.stride; a.component != wholePlan {
				l.spent[a.component] /= 2
			}
		case l.search.Work() >= a.deadline:
			if l.stride = max(1, l.stride/4); a.component != wholePlan {
				l.spent[a.component] += a.patience
			}
			a.goal += l.search.GiveVehicles(max(1, (b.Vehicles-a.goal)/4))
			a.deadline, a.drafted = l.search.Work()+a.patience, false
		}
	}
	return nil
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

// hasBetterDraft skips the drafts that have been overtaken, and reports whether
// the next one promises more than the attempt under way.
func (l *localSearch) hasBetterDraft(b *board) bool {
	for l.drafts < len(b.drafts) && b.fleetWith(b.drafts[l.drafts]) >= b.Vehicles {
		l.drafts++
	}
	return l.drafts < len(b.drafts) && (l.attempt == nil || b.fleetWith(b.drafts[l.drafts]) < l.attempt.goal)
}

// begin starts an attempt, and returns the work that this took outside the search.
func (l *localSearch) begin(ctx context.Context, b *board) (work int64) {
	l.attempt = nil
	if l.hasBetterDraft(b) {
		d := b.drafts[l.drafts]
		l.drafts++
		l.search.Load(b.graft(d))
		l.attempt = &attempt{component: d.component, goal: b.fleetWith(d), drafted: true}
	} else {
		l.search.Load(b.Schedule)
		l.attempt = l.takeVehicles(b)
	}
	a := l.attempt
	if a.patience = workPerTrip * int64(len(b.Trips)) / 4; a.component != wholePlan {
		least, spent := workPerTrip*int64(4+len(b.components[a.component].trips)), l.spent[a.component]
		a.patience = max(least, spent/2)
		// A fresh start takes longer to settle, and gains less from going on.
		fresh := max(4*least, spent/16)
		if !a.drafted && spent > 0 && fresh > 2*b.classDraftWork() && l.rng.Float64() < redraftChance(b) {
			work = b.classDraftWork()
			if l.redraft(ctx, b) {
				a.patience = fresh
			}
		}
	}
	a.deadline = l.search.Work() + a.patience
	return work
}

// redraftChance is lower where drafts know less of what is asked.
func redraftChance(b *board) float64 {
	switch {
	case b.net.Unchanged != nil:
		return 0
	case len(b.Requirements) > 0:
		return 0.3
	}
	return 0.7
}

// redraft starts the attempt's component afresh, unless the draft is far from
// its goal. A draft has many short circulations, which move far more freely
// than those that a search ends with.
func (l *localSearch) redraft(ctx context.Context, b *board) bool {
	s, a := b.classDraft(ctx, l.rng.Uint64()), l.attempt
	if s == nil {
		return false
	}
	d := b.partOf(s, a.component)
	if b.fleetWith(d) > a.goal+1 {
		return false
	}
	l.search.Load(b.graft(d))
	if b.fleetWith(d) > a.goal {
		l.search.TakeVehicle(b.components[a.component].terminals)
	}
	a.goal = min(a.goal, b.fleetWith(d))
	return true
}

// takeVehicles takes a stride of vehicles, but only a quarter of the gap, whose end is the hard part.
func (l *localSearch) takeVehicles(b *board) *attempt {
	l.stride = max(1, min(l.stride, (b.Vehicles-b.Bound)/4))
	a, used := &attempt{goal: b.Vehicles - l.stride}, slices.Clone(b.used)
	for i := range l.stride {
		component := l.pickComponent(b, used)
		used[component]--
		l.search.TakeVehicle(b.components[component].terminals)
		if i > 0 && component != a.component {
			component = wholePlan
		}
		a.component = component
	}
	return a
}

// pickComponent favours large components and large gaps, where success is
// likelier, and those that have failed least.
func (l *localSearch) pickComponent(b *board, used []int) int {
	best, least := 0, math.Inf(1)
	for index, c := range b.components {
		promise := float64(used[index]-b.bounds[index]) * math.Sqrt(float64(len(c.trips)))
		if promise <= 0 {
			continue
		}
		if tried := float64(l.spent[index]+1) / promise * (1 + l.rng.Float64()); tried < least {
			best, least = index, tried
		}
	}
	return best
}
