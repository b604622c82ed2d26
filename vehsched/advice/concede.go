package advice

import (
	"cmp"
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/anneal"
	"github.com/taktfleet/taktfleet/vehsched/internal/delay"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/savings"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
)

const (
	// localWork is what the local search may spend on a question, for each node of the network.
	localWork = 300
	// mostWays of one obstacle are named, from up to mostRounds that concede different things.
	mostWays   = 2
	mostRounds = 4
)

// waySearch looks for the least of one obstacle to concede. It only reads the adviser.
type waySearch struct {
	*adviser
	obstacle
	work, patience int64
	// hopeless says that the last question was proven to have no answer.
	hopeless bool

	ways     []Way
	ruledOut bool
	free     *model.Schedule // saves a vehicle and concedes nothing
}

// concession is some items, and a schedule that needs them to save a vehicle.
type concession struct {
	items    []int
	schedule *model.Schedule
}

func (w *waySearch) run(ctx context.Context) {
	searching, cancel := allButPartOf(ctx, 4)
	defer cancel()
	var found []concession
	if w.ladder {
		found = w.climb(searching)
	} else {
		found = w.pick(searching)
	}
	// With nothing found, the last question conceded all there is. Any smaller concession allows only some of its plans.
	w.ruledOut = len(found) == 0 && w.hopeless
	slices.SortStableFunc(found, func(p, q concession) int { return cmp.Compare(len(p.items), len(q.items)) })
	for i, c := range found {
		if i == mostWays || len(c.items) > len(found[0].items) {
			break
		}
		own, cancel := effort.PartOf(ctx, min(len(found), mostWays)-i)
		c = w.approach(own, c)
		cancel()
		if len(c.items) == 0 {
			w.free = c.schedule
			return
		}
		w.add(c)
	}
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
		best = w.reach(ctx, w.items[:min(rungs, len(w.items))])
		if best == nil {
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
	fewest := len(w.items)
	for offered := w.items; len(offered) > 0 && len(found) < mostRounds && !w.spent(ctx); {
		c := w.reach(ctx, offered)
		if c == nil {
			break
		}
		c = w.shrink(ctx, c, fewest)
		fewest = min(fewest, len(c.items))
		found = append(found, *c)
		if len(c.items) == 0 || len(found) >= mostWays && len(found[0].items)+len(c.items) == 2 {
			break
		}
		offered = without(offered, c.items)
	}
	return found
}

// shrink takes back ever smaller runs of items. It gives up once more runs have to
// stay than another concession has items, since only the smallest are named.
func (w *waySearch) shrink(ctx context.Context, c *concession, fewest int) *concession {
	for size := len(c.items) / 2; size > 0; size = min(size, len(c.items)) / 2 {
		staying := 0
		for _, run := range slices.Collect(slices.Chunk(c.items, size)) {
			rest := without(c.items, run)
			if len(rest) == 0 || len(rest) == len(c.items) || w.spent(ctx) {
				continue
			}
			if fewer := w.reach(ctx, rest); fewer != nil {
				c = fewer
			} else {
				staying++
			}
			if staying > fewest {
				return c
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
	t := timetable.New(network.New(m))
	w.work -= 2 * t.SetupWork()
	w.hopeless = false
	// With much conceded a plan is likely, and the local search's concedes less. With little, a proof is, and that is quick.
	searches := []func(context.Context, *timetable.Timetabler) *model.Schedule{w.repair, w.descend}
	if !w.ladder && 2*len(items) < len(w.items) {
		slices.Reverse(searches)
	}
	for _, search := range searches {
		if s := search(ctx, t); s != nil && m.Vehicles(s) < w.Vehicles {
			return w.concessionOf(items, s)
		}
		if w.hopeless {
			break
		}
	}
	return nil
}

// repair asks the local search, from the last step.
func (w *waySearch) repair(ctx context.Context, t *timetable.Timetabler) *model.Schedule {
	m := t.Net.Model
	s := w.matched(m, m.Trim(w.last.Times))
	if s == nil || w.last == w.today && w.verified(m, s, w.options.Near) == nil {
		return nil
	}
	if m.Vehicles(s) < w.Vehicles {
		return s
	}
	local := anneal.New(t.Net, w.options.Rule, w.options.Seed)
	s = local.Fewer(ctx, s, nil, min(w.patience/2, localWork*int64(t.Net.Nodes)))
	w.work -= local.Work()
	return s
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
	stocks := t.Near(w.options.Rule)
	if stocks == nil {
		return nil
	}
	descent := savings.NewDescent(stocks, w.options.Seed, 0)
	known := savings.Fleet{Vehicles: w.Vehicles}
	stride := max(t.SetupWork(), 100_000)
	for left := w.patience; left > 0 && !w.spent(ctx); left -= stride {
		w.work -= stride
		if better, _ := descent.Advance(ctx, &known, stride); better != nil {
			return better
		}
		w.hopeless = known.Infeasible || known.Bound >= w.Vehicles
		if w.hopeless {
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
	delay.Describe(conceded.m, c.schedule, cmp.Or(w.options.Delay, vehsched.DefaultDelay), p)
	way := Way{Obstacle: w.kind, Vehicles: p.Vehicles, ChangedLines: d.Changed, LargestShift: d.Largest, Plan: p}
	w.obstacle.describe(&way, c.items, c.schedule)
	w.ways = append(w.ways, way)
}
