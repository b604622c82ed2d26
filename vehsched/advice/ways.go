package advice

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

const (
	// waysWork is the most that the search for ways may take, and waysPerEffort that for a unit of Options.Effort.
	waysWork      = 600_000_000
	waysPerEffort = 5_000_000
	// questionParts gives one question at most one in so many parts of its obstacle's work.
	questionParts = 6
	// mostThreads bounds the memory: each has its own statement of a problem.
	mostThreads = 3
)

// findWays looks for plans with a vehicle less than the last step. Where that step is not at the
// bound, one may turn out to concede nothing. It is then a new step, and the search starts again.
func (a *adviser) findWays(ctx context.Context) {
	const stoppingParts = 8 // stating a problem and verifying a plan cannot be cut short
	ctx, cancel := allButPartOf(ctx, stoppingParts)
	defer cancel()
	work := a.waysWork()
	obstacles := a.obstacles()
	if a.options.Progress != nil {
		a.options.Progress(vehsched.Progress{Stage: "obstacles", Vehicles: a.Vehicles, LowerBound: a.LowerBound})
	}
	for len(obstacles) > 0 && work > 0 {
		searches := make([]*waySearch, len(obstacles))
		share := work / int64(len(obstacles))
		for i, o := range obstacles {
			searches[i] = &waySearch{adviser: a, obstacle: o, work: share, patience: share / questionParts}
		}
		a.runAll(ctx, searches)
		adopted := false
		for _, s := range searches {
			work -= share - s.work
			adopted = s.free != nil && a.adopt(ctx, s.free) || adopted
		}
		if !adopted {
			a.collect(searches)
			return
		}
	}
}

func (a *adviser) waysWork() int64 {
	if a.options.Effort > 0 {
		return min(waysWork, int64(a.options.Effort)*waysPerEffort)
	}
	return waysWork
}

func (a *adviser) runAll(ctx context.Context, searches []*waySearch) {
	threads := min(cmp.Or(a.options.Threads, runtime.GOMAXPROCS(0)), mostThreads)
	var group sync.WaitGroup
	for first := range threads {
		group.Go(func() {
			for i := first; i < len(searches); i += threads {
				own, cancel := effort.PartOf(ctx, model.CeilDiv(len(searches)-i, threads))
				searches[i].run(own)
				cancel()
			}
		})
	}
	group.Wait()
}

func (a *adviser) collect(searches []*waySearch) {
	for _, s := range searches {
		slices.SortStableFunc(s.ways, func(p, q Way) int { return p.ChangedLines - q.ChangedLines })
		if s.ruledOut {
			a.RuledOut = append(a.RuledOut, s.kind)
		}
	}
	for rank := range mostWays {
		for _, s := range searches {
			if rank < len(s.ways) {
				a.Ways = append(a.Ways, s.ways[rank])
			}
		}
	}
}

// adopt makes a schedule within the limits the last step.
func (a *adviser) adopt(ctx context.Context, s *model.Schedule) bool {
	p := a.verified(a.m, s, a.options.Near)
	if p == nil || p.Vehicles >= a.Vehicles {
		return false
	}
	d, _ := a.m.Distance(s.Times)
	p.TravelTime = a.travelTime(s.Times)
	a.addStep(ctx, vehsched.Step{Vehicles: p.Vehicles, ChangedLines: d.Changed, LargestShift: d.Largest, Plan: a.withBound(p)})
	return true
}
