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

// localSearch takes a vehicle from one component of the best schedule and
// anneals until the plan holds again. Each failure there makes the next attempt longer.
type localSearch struct {
	weight float64
	rng    *rand.Rand
	hint   []int
	search *anneal.Search
	spent  []int64 // by component: the work of failed attempts since the last success
	drafts int     // how many have been looked at

	// The attempt under way, if deadline is not zero.
	component int
	goal      int // the fleet if it succeeds
	began     int64
	deadline  int64

	opening *anneal.Search // looks for a first timetable
}

func newLocalSearch(index int, options Options, hint []int) *localSearch {
	l := &localSearch{weight: 1, rng: rand.New(rand.NewPCG(options.Seed, uint64(index))), hint: hint}
	if index > 0 && index >= options.Threads-2 {
		// The last two threads are mainly for the other tasks.
		l.weight = 0.15
	}
	return l
}

func (l *localSearch) share(*board) float64 {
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
		if l.deadline == 0 || l.goal >= b.Vehicles || !b.open(l.component) {
			l.begin(b)
		}
		switch {
		case l.search.Run(ctx, min(end, l.deadline)-l.search.Work()):
			b.offer(l.search.Schedule())
			l.spent[l.component], l.deadline = l.spent[l.component]/2, 0
		case l.search.Work() >= l.deadline:
			l.spent[l.component] += l.search.Work() - l.began
			l.deadline = 0
		}
	}
	return nil
}

// open looks for any timetable, with vehicles to spare everywhere.
func (l *localSearch) open(ctx context.Context, b *board, work int64) {
	if b.times != nil {
		return
	}
	if l.opening == nil {
		l.opening = anneal.New(b.net, plan.Rule{}, l.rng.Uint64())
		l.opening.Load(&model.Schedule{Times: b.net.Times(l.hint)})
		l.opening.IgnoreFleet()
	}
	if l.opening.Run(ctx, work) {
		b.offerParts(l.opening.Schedule().Times, nil)
	}
}

// hasNewDraft skips the drafts that have been overtaken, and reports whether one is left.
func (l *localSearch) hasNewDraft(b *board) bool {
	for l.drafts < len(b.drafts) && b.drafts[l.drafts].vehicles >= b.used[b.drafts[l.drafts].component] {
		l.drafts++
	}
	return l.drafts < len(b.drafts)
}

// begin starts an attempt: from a draft, or on the component that has failed least.
func (l *localSearch) begin(b *board) {
	l.began = l.search.Work()
	if l.hasNewDraft(b) {
		d := b.drafts[l.drafts]
		l.drafts++
		l.component, l.goal = d.component, b.Vehicles-b.used[d.component]+d.vehicles
		l.search.Load(b.graft(d))
	} else {
		l.component, l.goal = l.pickComponent(b), b.Vehicles-1
		l.search.Load(b.Schedule)
		l.search.TakeVehicle(b.components[l.component].terminals)
	}
	const workPerTrip = 15_000
	l.deadline = l.search.Work() + max(workPerTrip*int64(4+len(b.components[l.component].trips)), l.spent[l.component]/2)
}

// pickComponent favours large components and large gaps, where success is likelier.
func (l *localSearch) pickComponent(b *board) int {
	best, least := 0, -1.0
	for index, c := range b.components {
		if !b.open(index) {
			continue
		}
		promise := float64(b.used[index]-b.bounds[index]) * math.Sqrt(float64(len(c.trips)))
		if tried := float64(l.spent[index]+1) / promise * (1 + l.rng.Float64()); least < 0 || tried < least {
			best, least = index, tried
		}
	}
	return best
}

// graft returns the best schedule with one component's trips taken from a draft.
func (b *board) graft(d draft) *model.Schedule {
	s, trips := &model.Schedule{Times: slices.Clone(b.Schedule.Times), Next: slices.Clone(b.Schedule.Next)}, b.components[d.component].trips
	for i, trip := range trips {
		s.Times[trip], s.Next[trip] = d.schedule.Times[i], trips[d.schedule.Next[i]]
	}
	return s
}
