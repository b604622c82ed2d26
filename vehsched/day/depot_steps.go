package day

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/shift"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// depotSteps finds the staircase of a day with depot tables. The search for shifts
// knows nothing of the tables. It proposes times, and the engine for depots finds what they need.
type depotSteps struct {
	*ways
	stairs *Staircase
	limits budget
}

// budget hands out a search's limits to its parts. Time that a part leaves goes to the later ones.
type budget struct {
	whole   Search
	started time.Time
	parts   int
	left    int
}

func newBudget(o Search, parts int) budget {
	return budget{whole: o, started: time.Now(), parts: parts, left: parts}
}

// take returns the limits for so many parts.
func (b *budget) take(parts int) Search {
	o := b.whole.after(time.Since(b.started))
	if o.TimeLimit > 0 {
		o.TimeLimit = max(o.TimeLimit/time.Duration(max(b.left, parts))*time.Duration(parts), time.Nanosecond)
	}
	if o.Effort > 0 {
		o.Effort = max(o.Effort*parts/b.parts, 1)
	}
	b.left -= parts
	return o
}

// The parts of the limits that each stage gets.
const (
	fewestParts, todayParts, turnParts = 8, 2, 6
	shiftParts, stepParts              = 5, 9
)

func (w *ways) savingsWithDepots(ctx context.Context, timeLeft time.Duration) (*Staircase, error) {
	o := w.options
	limits := Search{Effort: o.Effort, Threads: o.Threads, Seed: o.Seed}
	if o.TimeLimit > 0 {
		limits.TimeLimit = max(timeLeft, time.Nanosecond)
	}
	if o.TimeLimit == 0 && o.Effort == 0 {
		limits.Effort = 4 * defaultSearch.Effort // the engine need never end of itself
	}
	parts := fewestParts + todayParts
	if w.keeps(keep.Turns) {
		parts += turnParts
	}
	if w.canMove() {
		parts += shiftParts + stepParts
	}
	d := depotSteps{ways: w, stairs: &Staircase{Kept: w.kept}, limits: newBudget(limits, parts)}
	if err := d.addUnshifted(ctx); err != nil {
		return nil, err
	}
	d.stairs.LowerBound = d.stairs.Unshifted.LowerBound()
	d.report()
	if w.canMove() {
		if err := d.addShifted(ctx); err != nil {
			return nil, err
		}
	}
	if len(d.stairs.Steps) == 0 && d.stairs.unchanged == nil {
		d.stairs.Steps = []Step{unshiftedStep(d.stairs.Unshifted)}
	}
	return d.stairs, nil
}

// unshiftedStep is proven unless turns are kept, and fewer changed ones might reach its fleet.
func unshiftedStep(p *Plan) Step {
	return newStep(p, 0, !p.Service.keeps(keep.Turns) || p.KeptTurns == p.PublishedTurns || p.Depots.complete)
}

func (w *ways) canMove() bool {
	mayChange := w.options.MaxChanged == nil || *w.options.MaxChanged > 0
	return mayChange && slices.ContainsFunc(w.limits, func(way shift.Way) bool { return way.Least < way.Most })
}

func (d *depotSteps) report() {
	if d.options.Progress != nil {
		d.options.Progress(slices.Clone(d.stairs.Steps), 0)
	}
}

// addUnshifted finds the fewest blocks, today's fleet, and with kept turns each fleet between.
func (d *depotSteps) addUnshifted(ctx context.Context) error {
	t, stairs := newTables(d.rules), d.stairs
	fewest, err := t.plan(ctx, d.limits.take(fewestParts), request{})
	if failure, isNoPlan := errors.AsType[*NoPlanError](err); isNoPlan && d.canMove() {
		failure.Cause = "at today's times " + failure.Cause
	}
	if err != nil {
		return err
	}
	stairs.Unshifted = fewest
	nearest, err := d.measureToday(ctx, t)
	if err != nil {
		return err
	}
	plans := []*Plan{stairs.Unshifted}
	if between := stairs.Today - len(stairs.Unshifted.Blocks) - 1; d.keeps(keep.Turns) && between > 0 {
		const most = 6
		fleets := evenly(between, most)
		limits := newBudget(d.limits.take(turnParts), len(fleets))
		stairs.Omitted = between - len(fleets)
		for _, more := range fleets {
			p, err := t.plan(ctx, limits.take(1), request{enough: len(stairs.Unshifted.Blocks) + 1 + more, start: plans[0]})
			if err != nil {
				return err
			}
			if len(p.Blocks) > len(plans[0].Blocks) {
				plans = slices.Insert(plans, 0, p)
			}
		}
	}
	for _, p := range plans {
		if err := d.complete(context.WithoutCancel(ctx), p); err != nil {
			return err
		}
		if len(p.Blocks) < stairs.Today {
			stairs.Steps = append(stairs.Steps, unshiftedStep(p))
		}
	}
	if nearest != nil && len(nearest.Blocks) == stairs.Today && d.shifts == nil {
		stairs.unchanged = new(*nearest)
		stairs.unchanged.GivenUp = nil
		stairs.unchanged.AsPublished = nearest.PublishedTurns > 0 && nearest.KeptTurns == nearest.PublishedTurns && len(nearest.Blocks) == len(d.published.Blocks)
	}
	return nil
}

// measureToday counts today's fleet, as [ways.measureToday] does for a day without tables. It
// returns the blocks that keep the tables with the least change, or nil if the published ones cannot.
func (d *depotSteps) measureToday(ctx context.Context, t *tables) (*Plan, error) {
	stairs, limits := d.stairs, d.limits.take(todayParts)
	asked := request{whole: d.keeps(keep.Turns), start: stairs.Unshifted}
	if d.Reserve > 0 || d.shifts != nil {
		r, err := d.today.with(d.practice, func(s *Service) {
			s.Reserve = 0
			s.Moves = nil
		})
		if err != nil {
			return nil, err
		}
		t = newTables(r)
		asked.start = nil
	}
	nearest := stairs.Unshifted
	if asked.start == nil || asked.whole && nearest.KeptTurns < nearest.PublishedTurns {
		var err error
		nearest, err = t.plan(ctx, limits, asked)
		if failure, isNoPlan := errors.AsType[*NoPlanError](err); isNoPlan {
			return nil, d.measureWithoutTables(ctx, t.rules, failure)
		}
		if err != nil {
			return nil, err
		}
	}
	if asked.start != nil && len(nearest.Blocks) < len(stairs.Unshifted.Blocks) {
		stairs.Unshifted = nearest
	}
	stairs.Today = len(nearest.Blocks)
	stairs.Baseline = nearest
	if t.published.Vehicles > 0 && !t.keeps(keep.Turns) {
		stairs.Today = t.published.Vehicles
		stairs.Baseline = t.describe(t.published.Blocks, t.blockIDs(t.published.Blocks))
	}
	return nearest, nil
}

// measureWithoutTables counts today's fleet where today's blocks do not keep the tables.
func (d *depotSteps) measureWithoutTables(ctx context.Context, r *rules, failure *NoPlanError) error {
	s, err := r.solution(context.WithoutCancel(ctx))
	if err != nil {
		return err
	}
	blocks := s.blocks(s.Before)
	if len(s.Swaps) > 0 {
		blocks = s.blocks(s.Whole)
	}
	d.stairs.Today = len(blocks)
	d.stairs.Baseline = r.describe(blocks, r.blockIDs(blocks))
	remark := "Today's blocks do not keep the depot tables, so today's fleet is counted without them"
	if !failure.Proven {
		remark = "No way was found for today's blocks to keep the depot tables, so today's fleet is counted without them"
	}
	d.stairs.Unshifted.Remarks = append(d.stairs.Unshifted.Remarks, remark)
	return nil
}

// addShifted tries some of the steps that shifts reach without the tables, and keeps those that save a vehicle with them.
func (d *depotSteps) addShifted(ctx context.Context) error {
	const mostTried = 4
	stairs := d.stairs
	found, err := d.searchShifts(ctx)
	if err != nil || found.Steps == nil {
		stairs.LowerBound = 1
		return err
	}
	// Blocks that keep the tables also keep the rule without them, so what is proven for that holds for them.
	relaxed := !newTables(d.rules).hasShortcut()
	stairs.LowerBound = 1
	if relaxed {
		stairs.LowerBound = min(found.LowerBound, len(stairs.Unshifted.Blocks))
	}
	best := stairs.Unshifted
	candidates := slices.DeleteFunc(slices.Clone(found.Steps[1:]), func(s shift.Step) bool { return s.Vehicles >= len(best.Blocks) })
	tried := evenly(len(candidates), mostTried)
	stairs.Omitted += len(candidates) - len(tried)
	limits := newBudget(d.limits.take(stepParts), len(tried))
	for _, i := range tried {
		s := candidates[i]
		r, err := d.shifted(s.Shifts)
		if err != nil {
			return internal(err)
		}
		p, err := newTables(r).plan(ctx, limits.take(1), request{})
		if _, isNoPlan := errors.AsType[*NoPlanError](err); isNoPlan || err == nil && len(p.Blocks) >= len(best.Blocks) {
			continue
		}
		if err == nil {
			err = d.complete(context.WithoutCancel(ctx), p)
		}
		if err != nil {
			return err
		}
		best = p
		if len(p.Blocks) < stairs.Today || i == len(candidates)-1 && len(stairs.Steps) == 0 && stairs.unchanged == nil {
			stairs.Steps = append(stairs.Steps, newStep(p, s.Changed, relaxed && s.Proven && len(p.Blocks) == s.Vehicles))
			d.report()
		}
	}
	return nil
}

// searchShifts returns no steps if it was stopped before it had any.
func (d *depotSteps) searchShifts(ctx context.Context) (shift.Result, error) {
	o := d.limits.take(shiftParts)
	if o.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.TimeLimit)
		defer cancel()
	}
	found, err := shift.Search(ctx, d.problem(), Options{Effort: o.Effort, Threads: o.Threads, Seed: o.Seed}.limits())
	if err != nil && ctx.Err() != nil {
		return shift.Result{}, nil
	}
	return found, err
}

// hasShortcut reports whether some way through a depot is quicker than the empty run straight there.
func (t *tables) hasShortcut() bool {
	for depot := range t.Depots {
		for from, a := range t.places {
			for to, b := range t.places {
				if a.fleet == b.fleet && t.in[depot][from].seconds+t.out[depot][to].seconds < t.run(from, to).seconds {
					return true
				}
			}
		}
	}
	return false
}
