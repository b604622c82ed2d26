package day

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/shift"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Obstacle is a kind of thing that may stand in the way of a saving.
type Obstacle string

// The obstacles.
const (
	SeparateGroups  Obstacle = "groups"
	Turnarounds     Obstacle = "turnarounds"
	HeldConnections Obstacle = "connections"
	HeldIntervals   Obstacle = "intervals"
	ShiftLimit      Obstacle = "max_shift"
	ChangeLimit     Obstacle = "max_changed"
	FrozenRoutes    Obstacle = "frozen"
)

// Concession is a step that keeps everything but what it names of one obstacle.
type Concession struct {
	Obstacle Obstacle
	Text     string
	Step

	Group       []int        // the routes of two groups that share vehicles
	Layovers    []Layover    // with the Seconds that they would have
	Connections []Connection // that are given up
	Routes      []int        // that move though they are frozen
	// Settings take the concession where no table does, or as well.
	Settings []notice.Setting
	// Rows is for the caller, to hold the tables of package assume that take the concession. [WriteSavings] writes them.
	Rows json.RawMessage
}

// adviser tries the last step under other limits, each for a moment.
type adviser struct {
	*ways
	stairs *Staircase
	best   shift.Step
	fleet  int // the last
}

// advise leaves out what it has no time for.
func (w *ways) advise(ctx context.Context, stairs *Staircase, best shift.Step) error {
	if w.HasDepotTables() {
		return nil
	}
	a := adviser{w, stairs, best, len(stairs.Last().Blocks)}
	for _, try := range []func(context.Context) error{
		a.shareGroups, a.shortenLayovers, a.findReserve, a.changeMore, a.unfreeze, a.shiftFurther, a.giveUpConnections, a.giveUpIntervals,
	} {
		err := try(ctx)
		if ctx.Err() != nil {
			return nil
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// variant returns a copy under other limits, after a change to it.
func (a adviser) variant(change func(v *ways)) *ways {
	v := *a.ways
	change(&v)
	frozen, _ := v.routesNamed(v.options.Frozen) // the names were found before
	v.setLimits(frozen)
	return &v
}

// under returns a copy for a changed service.
func (a adviser) under(change func(*Service)) (*ways, error) {
	v := *a.ways
	var err error
	v.rules, err = a.with(a.practice, change)
	return &v, err
}

// atBestTimes returns the step that the best shifts make under a changed service.
func (a adviser) atBestTimes(ctx context.Context, change func(*Service)) (v *ways, step shift.Step, err error) {
	v, err = a.under(change)
	if err != nil {
		return nil, step, err
	}
	r, err := v.shifted(a.best.Shifts)
	if err != nil {
		return nil, step, err
	}
	step = a.best
	step.Proven = false
	step.Vehicles, err = r.fewest(ctx)
	return v, step, err
}

// reach searches for a moment, from some shifts, for those with at most so many vehicles.
func (w *ways) reach(ctx context.Context, vehicles int, start []int) (step shift.Step, found bool, err error) {
	const moment = 12_000_000
	limits := w.options.limits()
	limits.Work = moment
	limits.Wanted = vehicles
	limits.Start = start
	result, err := shift.Search(ctx, w.problem(), limits)
	at := slices.IndexFunc(result.Steps, func(s shift.Step) bool { return s.Vehicles <= vehicles })
	if at < 0 {
		return step, false, err
	}
	step = result.Steps[at]
	step.Proven = false
	return step, true, err
}

// below is reach for a fleet below the last.
func (a adviser) below(ctx context.Context, v *ways) (shift.Step, bool, error) {
	if a.fleet == 1 {
		return shift.Step{}, false, nil
	}
	return v.reach(ctx, a.fleet-1, a.best.Shifts)
}

func (a adviser) add(ctx context.Context, v *ways, step shift.Step, c Concession) (err error) {
	c.Step, err = v.realise(ctx, step)
	if err == nil {
		a.stairs.Concessions = append(a.stairs.Concessions, c)
	}
	return err
}

// findReserve raises the reserve minute by minute while the last step's fleet can be reached.
func (a adviser) findReserve(ctx context.Context) error {
	const most = 10 * clock.Minute
	if len(a.stairs.Steps) == 0 {
		return nil
	}
	var reached *ways
	for reserve := (a.Reserve/clock.Minute + 1) * clock.Minute; reserve <= a.Reserve+most; reserve += clock.Minute {
		v, err := a.under(func(s *Service) { s.Reserve = reserve })
		if err != nil {
			return err
		}
		// A fixed turn asks more under a reserve, so the limits change too.
		v = adviser{ways: v}.variant(func(*ways) {})
		step, found, err := v.reach(ctx, a.fleet, a.best.Shifts)
		if err != nil || !found {
			break
		}
		reached = v
		a.best = step
	}
	if reached == nil {
		return nil
	}
	step, err := reached.realise(context.WithoutCancel(ctx), a.best)
	if err == nil {
		a.stairs.MostReserve = &step
	}
	return err
}
