package vehsched

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/search"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// prepare checks a call's input and resolves the line plan.
func prepare(linePlan *lineplan.LinePlan, options Options) (*model.Model, error) {
	if linePlan == nil {
		return nil, errors.New("no line plan given")
	}
	if err := options.validate(); err != nil {
		return nil, err
	}
	if err := linePlan.Validate(); err != nil {
		return nil, err
	}
	m := model.New(linePlan)
	if err := tripgraph.CheckBalance(m); err != nil {
		return nil, err
	}
	if !options.Near.Limited() {
		return m, nil
	}
	return nearToday(m, options)
}

// nearToday adds the limits on change to a model.
func nearToday(m *model.Model, options Options) (*model.Model, error) {
	if len(options.Today) == 0 {
		return nil, errors.New("a limit on change needs a timetable of today, and there is none")
	}
	if err := options.Near.Validate(m.Source); err != nil {
		return nil, err
	}
	times, err := timesInService(m, options.Today)
	if err != nil {
		return nil, err
	}
	return m.Near(turns.Complete(m, times), options.Near), nil
}

func (o Options) validate() error {
	switch {
	case o.Method != "" && o.Method != Auto && o.Method != Sequential && o.Method != Integrated:
		return fmt.Errorf("unknown method %q: use auto, sequential or integrated", o.Method)
	case o.Timetabler != "" && o.Timetabler != Learning && o.Timetabler != ModuloSimplex && o.Timetabler != MILP:
		return fmt.Errorf("unknown timetabler %q: use learning, simplex or milp", o.Timetabler)
	case o.LP != "" && o.LP != lp.Auto && o.LP != lp.Gonum && o.LP != lp.Sparse:
		return fmt.Errorf("unknown LP engine %q: use auto, gonum or sparse", o.LP)
	case o.Rule.MaxLines < 0 || o.Rule.MaxTrips < 0:
		return errors.New("the rule's limits cannot be negative; 0 means no limit")
	case o.TimeLimit < 0:
		return errors.New("the time limit cannot be negative")
	case o.Near.MaxShift != nil && *o.Near.MaxShift < 0, o.Near.MaxChanged != nil && *o.Near.MaxChanged < 0:
		return errors.New("the limits on change cannot be negative")
	case o.Aim != "" && o.Aim != AimTravelTime && o.Aim != AimKnockOn:
		return fmt.Errorf("unknown aim %q: use travel-time or knock-on", o.Aim)
	case o.Delay < 0 || o.Delay > LongestDelay:
		return errDelay
	case o.SpareVehicles < 0:
		return errors.New("the number of spare vehicles cannot be negative")
	}
	return effort.CheckLimits(o.Effort, o.Threads)
}

// limit returns a context that also ends at the time limit.
func (o Options) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if o.TimeLimit > 0 {
		return context.WithTimeout(ctx, o.TimeLimit)
	}
	return context.WithCancel(ctx)
}

func (o Options) search() search.Options {
	return search.Options{Rule: o.Rule, Engine: o.LP, Threads: o.threads(), Seed: o.Seed, WorkLimit: o.workLimit()}
}

// workLimit returns the work that each thread may do; zero means no limit.
func (o Options) workLimit() int64 {
	return cmp.Or(o.work, int64(o.Effort)*effort.Unit)
}

func (o Options) threads() int {
	if o.Threads > 0 {
		return o.Threads
	}
	return runtime.GOMAXPROCS(0)
}
