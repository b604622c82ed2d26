package savings

import (
	"context"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/rounds"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Options steer a search.
type Options struct {
	Rule    plan.Rule
	Threads int
	Seed    uint64
	// WorkLimit bounds each thread; zero means no limit.
	WorkLimit int64
	// Starts are valid schedules that keep the rule.
	Starts []*model.Schedule
	// Today is the fleet to beat, and Bound one that is known to hold.
	Today, Bound int
	// Prover, if set, gives bounds on the fleet by other means.
	Prover Prover
	// Progress, if set, is called on the caller's goroutine with each better result.
	Progress func(Result)
}

// Result has the steps below today's fleet, with ever fewer vehicles, and a bound on the fleet.
type Result struct {
	Steps      []Step
	Bound      int
	Infeasible bool
}

// Prover is a search for a bound on the fleet that can be resumed.
type Prover interface {
	// Share weighs it against a worker of the staircase, given the bound and the work so far.
	Share(bound int, age int64) float64
	// Advance goes on for some work, and returns its bound.
	Advance(ctx context.Context, work int64) (bound int)
}

// problem is what all workers read and none changes.
type problem struct {
	*timetable.Timetabler
	rule plan.Rule
}

const (
	firstRound   = 200_000
	longestRound = 4_000_000
	// polishParts gives the least shifting one in so many parts of the limits.
	polishParts = 8
	// mostPolishTime is enough for it on a national network.
	mostPolishTime = 2 * time.Second
)

// Staircase searches a model with today's times until every step is proven, the work is spent or the context ends.
func Staircase(ctx context.Context, m *model.Model, options Options) Result {
	p := &problem{timetable.New(network.New(m)), options.Rule}
	l := &ledger{today: options.Today}
	l.Bound = options.Bound
	for _, start := range options.Starts {
		l.Add(stepOf(p.Timetabler, start))
	}
	searching, cancel := effort.Reserve(ctx, polishParts, mostPolishTime)
	defer cancel()
	p.search(searching, l, options)
	p.polish(ctx, l, options)
	return l.result()
}

func (p *problem) search(ctx context.Context, l *ledger, options Options) {
	var workers []rounds.Task[*ledger]
	provers := min(max(2, options.Threads), mostProvers)
	for i := range provers {
		workers = append(workers, &stepProver{problem: p, index: i, of: provers, seed: options.Seed})
	}
	workers = append(workers, newMover(p, options.Seed))
	if options.Prover != nil {
		workers = append(workers, outsider{options.Prover})
	}
	r := reporter{progress: options.Progress, last: l.result()}
	rounds.Run(ctx, l, workers, rounds.Options{
		Threads: options.Threads, WorkLimit: options.WorkLimit - options.WorkLimit/polishParts, First: firstRound, Longest: longestRound,
		Began: func(spent int64) {
			l.age = spent
			r.report(l)
		},
	})
	if len(r.last.Steps) == 0 {
		r.due = 0
		r.report(l)
	}
}

// reporter passes on better results. Each costs the verification of its new steps, so it pauses between them.
type reporter struct {
	progress func(Result)
	last     Result
	due      int64
}

func (r *reporter) report(l *ledger) {
	const longestPause = 30_000_000
	now := l.result()
	if r.progress == nil || l.age < r.due || now.equal(r.last) {
		return
	}
	r.last = now
	r.due = l.age + min(2*l.age, longestPause)
	r.progress(now)
}

func (r Result) equal(other Result) bool {
	return r.Bound == other.Bound && slices.Equal(r.Steps, other.Steps)
}

func stepOf(t *timetable.Timetabler, s *model.Schedule) Step {
	m := t.Net.Model
	step := Step{Schedule: s, Vehicles: m.Vehicles(s)}
	if m.Today != nil {
		step.Distance, _ = m.Distance(s.Times)
	}
	return step
}

// offer takes a valid schedule if it is a better step, after moving its times as near to today's as its order of trips allows.
func (l *ledger) offer(ctx context.Context, t *timetable.Timetabler, s *model.Schedule) {
	step := stepOf(t, s)
	if known := l.At(step.Vehicles); known != nil && known.Changed <= step.Changed {
		return
	}
	l.Add(step)
	if step.Changed > 0 && step.Vehicles < l.today {
		l.Add(stepOf(t, t.Hurry(ctx, s, t.SetupWork())))
	}
}
