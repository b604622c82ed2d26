package day

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/shift"
)

// LongestShift is the most that Options.MaxShift can be.
const LongestShift = 60

// Options limit Savings. With the zero value nothing may move.
type Options struct {
	MaxShift   int      // in minutes
	MaxChanged *int     // routes
	Frozen     []string // routes that may not move, by ID or name
	// KeepConnections keeps the timed transfers, and the short changes that recur through the day.
	KeepConnections *Changes
	// KeepIntervals keeps trips that share a corridor from bunching.
	KeepIntervals bool

	// The search ends when all is proven, or at the first of these limits. Zero means none.
	// A unit of Effort is about a tenth of a second for each thread, and gives repeatable results.
	TimeLimit time.Duration
	Effort    int
	Threads   int // 0 means all cores
	Seed      uint64
	// Progress, if set, is called now and then with the steps so far, which have no Plan yet.
	Progress func(steps []Step, lowerBound int)
}

// Staircase is what shifts can save.
type Staircase struct {
	// Today is the published fleet if that is known, and else what Unshifted needs.
	Today     int
	Unshifted *Plan
	// Steps have ever fewer vehicles than Today. The first may shift nothing, if other
	// blocks alone save some. Where the rules are stricter than the published blocks
	// and nothing gets below Today, the one step is the best that keeps the rules.
	Steps []Step
	// Omitted counts steps that were found and are not listed, as their blocks would have taken too long.
	Omitted int
	// LowerBound holds for all shifts within the limits.
	LowerBound int
	Kept       Kept
}

// Step is the shifts that reach a fleet with the fewest changed routes, and then the fewest minutes.
type Step struct {
	Vehicles, ChangedRoutes int
	LargestShift            int // in minutes
	// Proven says that no fewer changed routes reach the fleet.
	Proven bool
	Shifts []Shift
	Plan   *Plan
}

// Last returns the plan of the last step, or Unshifted if there is none.
func (s *Staircase) Last() *Plan {
	if len(s.Steps) == 0 {
		return s.Unshifted
	}
	return s.Steps[len(s.Steps)-1].Plan
}

// grace is how long past its time limit a call may go on, to have any result.
const grace = 300 * time.Millisecond

// Savings shifts routes by whole minutes, so that the day needs fewer vehicles. All
// trips of a route from one station to another move alike, so every interval and
// running time stays. Until the unshifted plan is found, the end of ctx or of the
// time limit is an error. After that, it returns the steps so far.
func Savings(ctx context.Context, s *Service, o Options) (*Staircase, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	const century = 100 * 365 * 24 * time.Hour
	deadline := time.Now().Add(min(cmp.Or(o.TimeLimit, century), century))
	early, cancel := context.WithDeadline(ctx, deadline.Add(grace))
	defer cancel()
	w, err := newWays(early, s, o)
	if err != nil {
		return nil, err
	}
	stairs, planning := &Staircase{Kept: w.kept}, time.Now()
	if stairs.Unshifted, err = w.planWithRemarks(early); err != nil {
		return nil, err
	}
	stairs.Today = cmp.Or(w.published.Vehicles, len(stairs.Unshifted.Blocks))

	// The blocks of the last step must fit in what is left, and those of the others should.
	const vehiclesPerStep = 8
	perStep, steps := time.Since(planning), min(w.mostSteps(), len(stairs.Unshifted.Blocks)/vehiclesPerStep+1)
	reserve := max(perStep, min(perStep*time.Duration(steps), time.Until(deadline)/3))
	searching, cancel := context.WithDeadline(ctx, deadline.Add(-reserve))
	defer cancel()
	result, err := w.search(searching, o, stairs)
	if err != nil {
		return nil, err
	}
	if ctx.Err() != nil {
		const patience = 2 * time.Second
		deadline = time.Now().Add(patience)
	}
	stairs.LowerBound = result.LowerBound
	return stairs, w.addSteps(context.WithoutCancel(ctx), stairs, result.Steps, deadline.Add(grace-perStep))
}

func (o Options) validate() error {
	switch c := o.KeepConnections; {
	case o.MaxShift < 0 || o.MaxShift > LongestShift:
		return fmt.Errorf("on a whole day, the largest shift must be from 0 to %d minutes", LongestShift)
	case o.MaxChanged != nil && *o.MaxChanged < 0 || o.TimeLimit < 0 || o.Effort < 0 || o.Threads < 0:
		return errors.New("a limit is negative")
	case c != nil && (c.Least < 0 || c.Short < c.Least || c.Long < c.Short || c.Long > latest):
		return errors.New("the least, the short and the long change must lie in this order")
	}
	return nil
}

func (w *ways) search(ctx context.Context, o Options, stairs *Staircase) (shift.Result, error) {
	const workPerEffort, mostEffort, mostThreads = 10_000_000, 1 << 32, 64
	limits := shift.Limits{
		Work: min(int64(o.Effort), mostEffort) * workPerEffort, Threads: min(cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), mostThreads), Seed: o.Seed,
	}
	if o.Progress != nil {
		limits.Progress = func(r shift.Result) {
			var steps []Step
			for _, step := range worthShowing(r.Steps, stairs.Today) {
				steps = append(steps, w.step(step))
			}
			o.Progress(steps, r.LowerBound)
		}
	}
	if result, err := shift.Search(ctx, w.problem(o.MaxChanged), limits); err == nil || ctx.Err() == nil {
		return result, err
	}
	return shift.Result{Steps: []shift.Step{{Vehicles: len(stairs.Unshifted.Blocks), Proven: true}}, LowerBound: 1}, nil
}

func worthShowing(steps []shift.Step, today int) []shift.Step {
	if first := slices.IndexFunc(steps, func(s shift.Step) bool { return s.Vehicles < today }); first >= 0 {
		return steps[first:]
	}
	if steps[0].Vehicles > today {
		return steps[len(steps)-1:]
	}
	return nil
}

// mostSteps limits the time that their blocks take.
func (w *ways) mostSteps() int {
	const trips = 300_000
	return max(trips/len(w.Trips), 2)
}

// addSteps finds and checks the blocks of each step, or of evenly spaced ones. It starts no other than the last after a deadline.
func (w *ways) addSteps(ctx context.Context, stairs *Staircase, found []shift.Step, deadline time.Time) error {
	found = worthShowing(found, stairs.Today)
	count := min(len(found), w.mostSteps())
	for i := count - 1; i >= 0 && (i == count-1 || time.Now().Before(deadline)); i-- {
		s := found[i*(len(found)-1)/max(count-1, 1)]
		step := w.step(s)
		step.Plan = stairs.Unshifted
		if s.Changed > 0 {
			r, err := w.shifted(s.Shifts)
			if err != nil {
				return internal(err)
			}
			if step.Plan, err = r.planWithRemarks(ctx); err != nil {
				return err
			}
		}
		if len(step.Plan.Blocks) != s.Vehicles || s.Vehicles < stairs.LowerBound {
			return internal(fmt.Errorf("a step of %d vehicles, with a bound of %d, needs %d", s.Vehicles, stairs.LowerBound, len(step.Plan.Blocks)))
		}
		stairs.Steps = slices.Insert(stairs.Steps, 0, step)
	}
	stairs.Omitted = len(found) - len(stairs.Steps)
	return nil
}

func (w *ways) step(s shift.Step) Step {
	step := Step{Vehicles: s.Vehicles, ChangedRoutes: s.Changed, Proven: s.Proven}
	for way, minutes := range s.Shifts {
		if moved := w.list[way]; minutes != 0 {
			moved.Minutes = minutes
			step.Shifts, step.LargestShift = append(step.Shifts, moved), max(step.LargestShift, minutes, -minutes)
		}
	}
	slices.SortStableFunc(step.Shifts, func(a, b Shift) int { return a.Route - b.Route })
	return step
}
