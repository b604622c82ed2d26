package advice

import (
	"cmp"
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/anneal"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/savings"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
)

const (
	// waysWork is the most that all ways together may take, and waysPerEffort that for a unit of Options.Effort.
	waysWork      = 900_000_000
	waysPerEffort = 5_000_000
	// questionParts gives one question at most one in so many parts of its obstacle's work.
	questionParts = 8
	// localWork is what the local search may spend on a question, for each node of the network.
	localWork = 300
	// mostWays of one obstacle are named, from up to mostRounds that concede different things.
	mostWays, mostRounds = 2, 4
)

// findWays looks for plans with a vehicle less than the last step. Where that step is not at the
// bound, one may turn out to concede nothing. It is then a new step, and the search starts again.
func (a *adviser) findWays(ctx context.Context) {
	work := int64(waysWork)
	if a.options.Effort > 0 {
		work = min(work, int64(a.options.Effort)*waysPerEffort)
	}
	obstacles := a.obstacles()
	for i := 0; i < len(obstacles) && ctx.Err() == nil; i++ {
		own, cancel := effort.PartOf(ctx, len(obstacles)-i)
		share := work / int64(len(obstacles)-i)
		s := &waySearch{adviser: a, obstacle: obstacles[i], work: share, patience: share / questionParts}
		free := s.run(own)
		cancel()
		if work -= share - s.work; free != nil && a.adopt(ctx, free) {
			a.Ways, a.RuledOut, i = a.Ways[:0], a.RuledOut[:0], -1
		}
	}
	var firsts, others []Way
	for i, way := range a.Ways {
		if i == 0 || a.Ways[i-1].Obstacle != way.Obstacle {
			firsts = append(firsts, way)
		} else {
			others = append(others, way)
		}
	}
	copy(a.Ways, append(firsts, others...))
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

// waySearch looks for the least of one obstacle to concede.
type waySearch struct {
	*adviser
	obstacle
	work, patience int64
	// hopeless says that the last question was proven to have no answer.
	hopeless bool
}

// concession is some items, and a schedule that needs them to save a vehicle.
type concession struct {
	items    []int
	schedule *model.Schedule
}

// run adds the obstacle's ways. It returns a schedule instead if that concedes nothing.
func (w *waySearch) run(ctx context.Context) (free *model.Schedule) {
	searching, cancel := allButPartOf(ctx, 4)
	defer cancel()
	var found []concession
	if w.ladder {
		found = w.climb(searching)
	} else {
		found = w.pick(searching)
	}
	if len(found) == 0 && w.hopeless {
		w.RuledOut = append(w.RuledOut, w.kind)
	}
	slices.SortStableFunc(found, func(p, q concession) int { return cmp.Compare(len(p.items), len(q.items)) })
	for i, c := range found {
		if i == mostWays || len(c.items) > len(found[0].items) {
			break
		}
		own, cancel := effort.PartOf(ctx, min(len(found), mostWays)-i)
		c = w.approach(own, c)
		cancel()
		if len(c.items) == 0 {
			return c.schedule
		}
		w.add(c)
	}
	return nil
}

// climb tries ever wider limits, and then goes back by halves.
func (w *waySearch) climb(ctx context.Context) []concession {
	var best *concession
	failed := 0
	for rungs := 1; best == nil; rungs *= 2 {
		if failed == len(w.items) || w.spent(ctx) {
			w.hopeless = w.hopeless && failed == len(w.items)
			return nil
		}
		if best = w.reach(ctx, w.items[:min(rungs, len(w.items))]); best == nil {
			failed = min(rungs, len(w.items))
		}
	}
	for failed+1 < len(best.items) && !w.spent(ctx) {
		middle := (failed + len(best.items)) / 2
		if narrower := w.reach(ctx, w.items[:middle]); narrower != nil {
			best = narrower
		} else {
			failed = middle
		}
	}
	return []concession{*best}
}

// pick concedes everything and takes back what it can. It then starts again without those items.
func (w *waySearch) pick(ctx context.Context) (found []concession) {
	for offered := w.items; len(offered) > 0 && len(found) < mostRounds && !w.spent(ctx); {
		c := w.reach(ctx, offered)
		if c == nil {
			break
		}
		c = w.shrink(ctx, c)
		if found = append(found, *c); len(c.items) == 0 || len(found) >= mostWays && len(found[0].items)+len(c.items) == 2 {
			break
		}
		offered = without(offered, c.items)
	}
	return found
}

// shrink takes back ever smaller runs of items.
func (w *waySearch) shrink(ctx context.Context, c *concession) *concession {
	for size := len(c.items) / 2; size > 0; size = min(size, len(c.items)) / 2 {
		for _, run := range slices.Collect(slices.Chunk(c.items, size)) {
			rest := without(c.items, run)
			if len(rest) == 0 || len(rest) == len(c.items) || w.spent(ctx) {
				continue
			}
			if fewer := w.reach(ctx, rest); fewer != nil {
				c = fewer
			}
		}
	}
	return c
}

func without(items, others []int) []int {
	return slices.DeleteFunc(slices.Clone(items), func(item int) bool { return slices.Contains(others, item) })
}

func (w *waySearch) spent(ctx context.Context) bool {
	return w.work <= 0 || ctx.Err() != nil
}

// reach looks for a schedule that saves one more vehicle if some items are conceded.
func (w *waySearch) reach(ctx context.Context, items []int) *concession {
	m := w.concede(items).m
	net, rule, seed := network.New(m), w.options.Rule, w.options.Seed
	t := timetable.New(net)
	w.work, w.hopeless = w.work-2*t.SetupWork(), false
	s := w.matched(m, m.Trim(w.last.Times))
	switch {
	case s == nil || w.last == w.today && w.verified(m, s, w.options.Near) == nil:
		s = nil
	case m.Vehicles(s) >= w.Vehicles:
		local := anneal.New(net, rule, seed)
		s = local.Fewer(ctx, s, nil, min(w.patience/2, localWork*int64(net.Nodes)))
		w.work -= local.Work()
	}
	if s == nil || m.Vehicles(s) >= w.Vehicles {
		s = w.descend(ctx, t)
	}
	if s == nil {
		return nil
	}
	return w.concessionOf(items, s)
}

// concessionOf keeps of the conceded items those that a schedule needs.
func (w *waySearch) concessionOf(items []int, s *model.Schedule) *concession {
	return &concession{without(items, without(items, w.needs(s))), s}
}

// descend asks the exact search.
func (w *waySearch) descend(ctx context.Context, t *timetable.Timetabler) *model.Schedule {
	if w.spent(ctx) {
		return nil
	}
	ctx, cancel := effort.PartOf(ctx, 2)
	defer cancel()
	descent, stride := savings.NewDescent(t, w.options.Rule, w.options.Seed), max(t.SetupWork(), 100_000)
	for left := w.patience; descent != nil && left > 0 && !w.spent(ctx); left -= stride {
		w.work -= stride
		best, bound, infeasible := descent.Advance(ctx, stride)
		if best != nil && t.Net.Model.Vehicles(best) < w.Vehicles {
			return best
		}
		if w.hopeless = infeasible || bound >= w.Vehicles; w.hopeless {
			break
		}
	}
	return nil
}

// approach brings a concession's schedule nearer to today's times.
func (w *waySearch) approach(ctx context.Context, c concession) concession {
	if len(c.items) == 0 || ctx.Err() != nil {
		return c
	}
	t := timetable.New(network.New(w.concede(c.items).m))
	return *w.concessionOf(c.items, savings.Approach(ctx, t, w.options.Rule, c.schedule, w.options.Seed))
}

// add makes a way of a concession, if the verifier accepts its plan.
func (w *waySearch) add(c concession) {
	conceded := w.concede(c.items)
	turns.Resemble(conceded.m, c.schedule, w.today.Next, w.options.Rule)
	p := w.verified(conceded.m, c.schedule, conceded.near)
	if p == nil || p.Vehicles >= w.Vehicles {
		return
	}
	d, _ := w.m.Distance(c.schedule.Times)
	p.TravelTime = w.travelTime(c.schedule.Times)
	way := Way{Obstacle: w.kind, Vehicles: p.Vehicles, ChangedLines: d.Changed, LargestShift: d.Largest, Plan: p}
	w.obstacle.describe(&way, c.items, c.schedule)
	w.Ways = append(w.Ways, way)
}
