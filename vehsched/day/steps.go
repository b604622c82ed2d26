package day

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/shift"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// unshiftedSteps returns the staircase as far as it goes without shifts.
func (w *ways) unshiftedSteps(ctx context.Context) (*Staircase, error) {
	plans, omitted, err := w.plansByFleet(ctx, w.mostSteps())
	if err != nil {
		return nil, err
	}
	stairs := &Staircase{Unshifted: plans[len(plans)-1], Kept: w.kept, Omitted: omitted}
	nearest, err := w.measureToday(ctx, stairs, plans[0])
	if err != nil {
		return nil, err
	}
	for _, p := range plans {
		if len(p.Blocks) >= stairs.Today && p != stairs.Unshifted {
			continue
		}
		if err := w.complete(ctx, p); err != nil {
			return nil, err
		}
		if len(p.Blocks) < stairs.Today {
			stairs.Steps = append(stairs.Steps, newStep(p, 0, true))
		}
	}
	if len(nearest.Blocks) == stairs.Today && w.shifts == nil {
		stairs.unchanged = new(*nearest)
		stairs.unchanged.GivenUp = nil
		stairs.unchanged.AsPublished = slices.ContainsFunc(w.Trips, func(t Trip) bool { return t.Block != "" })
	}
	return stairs, nil
}

// plansByFleet returns the fewest blocks. If turns are kept, the least change to the published blocks for
// each larger fleet comes first, up to the one that gives up no turn. Of too many it leaves some out evenly.
func (r *rules) plansByFleet(ctx context.Context, most int) (plans []*Plan, omitted int, err error) {
	s, err := r.solution(ctx)
	if err != nil {
		return nil, 0, err
	}
	proof := s.proof()
	fewest, err := r.proven(s.blocks(s.Before), proof)
	if err != nil {
		return nil, 0, err
	}
	before, wanted := s.Whole, evenly(len(s.Swaps), most)
	for saved, swap := range s.Swaps {
		if saved == 0 || slices.Contains(wanted, saved-1) {
			blocks := s.blocks(before)
			if err := r.verifyBlocks(blocks); err != nil {
				return nil, 0, internal(err)
			}
			p := r.describe(blocks, r.blockIDs(blocks))
			p.Proof = proof
			plans = append(plans, p)
		}
		for _, pair := range swap {
			before[pair.Start] = pair.End
		}
	}
	return append(plans, fewest), len(s.Swaps) - len(wanted), nil
}

// evenly returns at most so many of the numbers below count, with the first and the last.
func evenly(count, most int) (chosen []int) {
	most = min(count, most)
	for i := range most {
		chosen = append(chosen, i*(count-1)/max(most-1, 1))
	}
	return chosen
}

// measureToday counts today's fleet, given the plan that changes the least under
// the rules. It returns that plan for today's times, without the reserve.
func (w *ways) measureToday(ctx context.Context, stairs *Staircase, nearest *Plan) (*Plan, error) {
	r := w.rules
	if w.Reserve > 0 || w.shifts != nil {
		var err error
		r, err = w.today.with(w.practice, func(s *Service) {
			s.Reserve = 0
			s.Moves = nil
		})
		if err != nil {
			return nil, err
		}
		plans, _, err := r.plansByFleet(ctx, 0)
		if err != nil {
			return nil, err
		}
		nearest = plans[0]
	}
	stairs.Today = len(nearest.Blocks)
	stairs.Baseline = nearest
	if r.published.Vehicles > 0 && !r.keeps(keep.Turns) {
		stairs.Today = r.published.Vehicles
		stairs.Baseline = r.describe(r.published.Blocks, r.blockIDs(r.published.Blocks))
	}
	return nearest, nil
}

// complete adds what must be said with a plan.
func (w *ways) complete(ctx context.Context, p *Plan) error {
	err := p.rules.addRemarks(ctx, p)
	p.GivenUp = append(w.timetableLosses(p.rules), p.GivenUp...)
	return err
}

// mostSteps limits the time that their blocks take.
func (w *ways) mostSteps() int {
	const trips = 300_000
	return max(trips/len(w.Trips), 2)
}

// addSteps finds and checks the blocks of each step with shifts, or of evenly spaced
// ones. It starts no other than the last after a deadline.
func (w *ways) addSteps(ctx context.Context, stairs *Staircase, found []shift.Step, deadline time.Time) error {
	best := found[len(found)-1]
	found = slices.DeleteFunc(slices.Clone(found[1:]), func(s shift.Step) bool { return s.Vehicles >= stairs.Today })
	if len(found) == 0 && len(stairs.Steps) == 0 && stairs.unchanged == nil {
		found = []shift.Step{best}
	}
	var steps []Step
	for _, i := range slices.Backward(evenly(len(found), w.mostSteps())) {
		if steps != nil && time.Now().After(deadline) {
			break
		}
		step, err := w.realise(ctx, found[i])
		if err != nil {
			return err
		}
		if step.Vehicles < stairs.LowerBound {
			return internal(fmt.Errorf("a step of %d vehicles is below the bound of %d", step.Vehicles, stairs.LowerBound))
		}
		steps = slices.Insert(steps, 0, step)
	}
	stairs.Omitted += len(found) - len(steps)
	stairs.Steps = append(stairs.Steps, steps...)
	return nil
}

// realise finds and checks the blocks for some shifts.
func (w *ways) realise(ctx context.Context, s shift.Step) (Step, error) {
	r, err := w.shifted(s.Shifts)
	if err != nil {
		return Step{}, internal(err)
	}
	p, err := r.plan(ctx)
	if err != nil {
		return Step{}, err
	}
	if len(p.Blocks) != s.Vehicles {
		return Step{}, internal(fmt.Errorf("a step of %d vehicles needs %d", s.Vehicles, len(p.Blocks)))
	}
	return newStep(p, s.Changed, s.Proven), w.complete(ctx, p)
}

func newStep(p *Plan, changedRoutes int, proven bool) Step {
	step := Step{Vehicles: len(p.Blocks), ChangedRoutes: changedRoutes, Proven: proven, Shifts: p.rules.shifts, Plan: p}
	for _, s := range step.Shifts {
		step.LargestShift = max(step.LargestShift, s.Minutes, -s.Minutes)
	}
	return step
}

// outline returns a step without its plan.
func (w *ways) outline(s shift.Step) Step {
	step := Step{Vehicles: s.Vehicles, ChangedRoutes: s.Changed, Proven: s.Proven}
	for way, minutes := range s.Shifts {
		moved := w.list[way]
		moved.Minutes += minutes
		if moved.Minutes != 0 {
			step.Shifts = append(step.Shifts, moved)
			step.LargestShift = max(step.LargestShift, moved.Minutes, -moved.Minutes)
		}
	}
	return step
}
