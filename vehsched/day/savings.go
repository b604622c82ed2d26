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
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// LongestShift is the most that Options.MaxShift can be.
const LongestShift = 60

// Options limit Savings. With the zero value nothing may move.
type Options struct {
	MaxShift   int      // in minutes
	MaxChanged *int     // routes
	Frozen     []string // routes that may not move, by ID or name
	// KeepConnections keeps the timed transfers, and the short changes and pulses that recur through the day.
	KeepConnections *Changes
	// KeepIntervals keeps trips that share a corridor from bunching.
	KeepIntervals bool
	// Advise also looks for what stands in the way of a further saving, and for the reserve that the last fleet can have.
	Advise bool

	// The search ends when all is proven, or at the first of these limits. Zero means none.
	// A unit of Effort is about a tenth of a second for each thread, and gives repeatable results.
	TimeLimit time.Duration
	Effort    int
	Threads   int // 0 means all cores
	Seed      uint64
	// Progress, if set, is called now and then with the steps so far, which may have no Plan yet.
	Progress func(steps []Step, lowerBound int)
}

// NewOptions returns the command's defaults, which keep connections and intervals if a set has
// them. Its other qualities belong in Service.Keep: see [Service.Keeping]. The command keeps [keep.All].
func NewOptions(kept keep.Set) Options {
	o := Options{MaxShift: int(keep.MaxShift / time.Minute), KeepIntervals: kept.Has(keep.Intervals), Advise: true}
	if kept.Has(keep.Connections) {
		o.KeepConnections = new(NewChanges(nil, nil, nil))
	}
	return o
}

// Staircase is what other turns and shifts can save.
type Staircase struct {
	// Today is the fleet that a saving is measured against. If turns are kept, it is the fewest
	// vehicles that run the published blocks whole. Otherwise it is the published fleet if that
	// is known, and else the fewest for today's times. Today is not held to the reserve.
	Today int
	// Baseline is today's blocks, to compare with. Where Today is the published
	// fleet, they are the published ones, which may be more and may break the rules.
	Baseline *Plan
	// Unshifted is the fewest blocks for today's times.
	Unshifted *Plan
	// Steps have ever fewer vehicles than Today. The first may shift nothing, if other
	// blocks alone save some; with kept turns each such fleet is a step. Where the rules are stricter
	// than the published blocks and nothing gets below Today, the one step is the best that keeps the rules.
	Steps []Step
	// Omitted counts steps that were found and are not listed, as their blocks would have taken too long.
	// A day of n trips lists at most 300,000 / n steps without shifts, and as many with.
	Omitted int
	// LowerBound holds for all shifts within the limits.
	LowerBound int
	Kept       Kept

	// Concessions each get below the last fleet, and MostReserve is the last fleet with the most
	// reserve that was found, or nil. Both need Options.Advise, and neither is proven.
	Concessions []Concession
	MostReserve *Step

	unchanged *Plan // the result without a step
}

// Step is the shifts that reach a fleet with the fewest changed routes, and then the fewest minutes.
// If turns are kept, its blocks give up the fewest published turns that those times allow.
type Step struct {
	Vehicles, ChangedRoutes int
	LargestShift            int // in minutes
	// Proven says that no fewer changed routes reach the fleet.
	Proven bool
	// Shifts includes Service.Moves, which ChangedRoutes does not count.
	Shifts []Shift
	Plan   *Plan
}

// Last returns the plan of the last step. Without a step, it returns blocks for today's times and fleet.
func (s *Staircase) Last() *Plan {
	if len(s.Steps) == 0 {
		return cmp.Or(s.unchanged, s.Unshifted)
	}
	return s.Steps[len(s.Steps)-1].Plan
}

// Published returns what the blocks of today's timetable say, before any move.
func (s *Staircase) Published() Published { return cmp.Or(s.Baseline, s.Unshifted).Service.Published() }

// grace is how long past its time limit a call may go on, to have any result.
const grace = 300 * time.Millisecond

// Savings changes turns, and shifts routes by whole minutes, so that the day needs fewer vehicles.
// All trips of a route from one station to another move alike, so every interval and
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
	if s.HasDepotTables() {
		return w.savingsWithDepots(ctx, time.Until(deadline))
	}
	planning := time.Now()
	stairs, err := w.unshiftedSteps(early)
	if err != nil {
		return nil, err
	}
	perStep := time.Since(planning)

	searching, cancel := context.WithDeadline(ctx, deadline.Add(-w.timeAfterSearch(stairs, perStep, time.Until(deadline))))
	defer cancel()
	found, err := w.search(searching, stairs)
	if err != nil {
		return nil, err
	}
	if ctx.Err() != nil {
		const patience = 2 * time.Second
		deadline = time.Now().Add(patience)
	}
	stairs.LowerBound = found.LowerBound
	if err := w.addSteps(context.WithoutCancel(ctx), stairs, found.Steps, deadline.Add(grace-perStep)); err != nil {
		return nil, err
	}
	stairs.LowerBound = min(stairs.LowerBound, len(stairs.Last().Blocks))
	if !o.Advise {
		return stairs, nil
	}
	advising, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	return stairs, w.advise(advising, stairs, found.Steps[len(found.Steps)-1])
}

// timeAfterSearch is what to keep back. The blocks of the last step must fit in it, and the other steps and the advice should.
func (w *ways) timeAfterSearch(stairs *Staircase, perStep, left time.Duration) time.Duration {
	const vehiclesPerStep, forAdvice = 8, 1500 * time.Millisecond
	wanted := perStep * time.Duration(min(w.mostSteps(), len(stairs.Unshifted.Blocks)/vehiclesPerStep+1))
	if w.options.Advise {
		wanted += min(forAdvice, left/10)
	}
	return max(perStep, min(wanted, left/3))
}

func (o Options) validate() error {
	switch c := o.KeepConnections; {
	case o.MaxShift < 0 || o.MaxShift > LongestShift:
		return fmt.Errorf("on a whole day, the largest shift must be from 0 to %d minutes", LongestShift)
	case o.MaxChanged != nil && *o.MaxChanged < 0 || o.TimeLimit < 0:
		return errors.New("a limit is negative")
	case c != nil && (c.Least < 0 || c.Short < c.Least || c.Long < c.Short || c.Long > latest):
		return errors.New("the least, the short and the long change must lie in this order")
	}
	return effort.CheckLimits(o.Effort, o.Threads)
}

func (o Options) limits() shift.Limits {
	const mostThreads = 64 // each has a copy of the matching
	return shift.Limits{Work: int64(o.Effort) * effort.Unit, Threads: min(cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), mostThreads), Seed: o.Seed}
}

func (w *ways) search(ctx context.Context, stairs *Staircase) (shift.Result, error) {
	limits := w.options.limits()
	limits.Below = stairs.Today
	if w.options.Progress != nil {
		limits.Progress = func(r shift.Result) {
			steps := slices.Clone(stairs.Steps)
			for _, s := range r.Steps[1:] {
				if s.Vehicles < stairs.Today {
					steps = append(steps, w.outline(s))
				}
			}
			w.options.Progress(steps, r.LowerBound)
		}
	}
	result, err := shift.Search(ctx, w.problem(), limits)
	if err == nil || ctx.Err() == nil {
		return result, err
	}
	unshifted := shift.Step{Shifts: make([]int, len(w.list)), Vehicles: len(stairs.Unshifted.Blocks), Proven: true}
	return shift.Result{Steps: []shift.Step{unshifted}, LowerBound: 1}, nil
}
