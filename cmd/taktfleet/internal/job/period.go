package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Period is an input of one period as a job sees it.
type Period struct {
	// Input is the job's own copy. Its fields may be replaced, but what they point to is shared.
	*format.Input
	// Today is the timetable to stay near, and Near has the limits on moving from it.
	Today vehsched.Today
	Near  plan.Near
	// Assumed has what the period rests on.
	Assumed *assume.Applied

	unmoved []plan.Trip // today's timetable before the setting Move, or nil without it
	moved   []string    // the lines that it names
}

// readPeriod reads the input and tells what the reader has to say. A limit of zero means none.
func (j *Job) readPeriod(ctx context.Context, limit time.Duration) (*Period, error) {
	if err := j.validate(); err != nil {
		return nil, err
	}
	j.Guard.Protect(j.input.path, orStdin(j.Demand), orStdin(j.EmptyRuns), orStdin(j.RunningTimes))
	ctx, cancel := j.readingContext(ctx, limit)
	defer cancel()
	shared, err := j.input.readPeriod(ctx, j.Reading)
	if err != nil && ctx.Err() != nil {
		return nil, j.stoppedWhileReading()
	}
	if err != nil {
		return nil, err
	}
	j.tell(shared.Notices...)
	j.warnOfBareNumbers(shared)
	own := *shared
	return &Period{Input: &own}, nil
}

// preparePeriod reads the input, and applies the settings about today's timetable.
func (j *Job) preparePeriod(ctx context.Context, limit time.Duration) (*Period, error) {
	period, err := j.readPeriod(ctx, limit)
	if err != nil {
		return nil, err
	}
	return period, j.keepToday(ctx, period)
}

func (j *Job) stoppedWhileReading() error {
	return &StoppedError{when: j.input.path + ": stopped while reading"}
}

// keepToday gives a period the timetable of the setting Today, and a line plan with the requirements of Keep.
func (j *Job) keepToday(ctx context.Context, period *Period) error {
	var circulations []plan.Circulation
	if j.Today != "" {
		var err error
		circulations, err = j.readToday(ctx, period)
		if err != nil {
			return err
		}
	}
	if err := j.limitChange(period); err != nil {
		return j.aboutInput(err)
	}
	period.Today.Circulations = circulations
	if err := j.assumePeriod(ctx, period); err != nil {
		return err
	}
	j.warnOfIdleQualities()
	if len(j.qualities()) > 0 {
		j.tell(keptNotice(period.Assumed.Unkept, period.Assumed.Kept))
	} else if j.Today != "" && len(period.Today.Trips) > 0 {
		// Keeping nothing checks that the timetable fits.
		if _, err := vehsched.Keep(context.WithoutCancel(ctx), period.LinePlan, period.Today); err != nil {
			return j.aboutInput(notice.Errorf("with %s: %w", notice.Set("today", j.Today), err))
		}
	}
	if err := j.addReserve(period); err != nil {
		return err
	}
	return j.makeMoves(period)
}

// limitChange sets a period's Today and Near.
func (j *Job) limitChange(period *Period) error {
	period.Today = vehsched.Today{
		Trips:       period.Timetable,
		Marks:       period.Marks,
		Rule:        j.ruleOver(plan.Rule{}),
		LeastChange: j.LeastChange.in(period.Input),
		ShortChange: j.ShortChange.in(period.Input),
		LongChange:  j.LongChange.in(period.Input),
	}
	period.Near = plan.Near{MaxShift: j.MaxShift.in(period.Input), MaxChanged: j.MaxChanged, Frozen: j.Freeze}
	if len(period.Timetable) == 0 && (period.Near.Limited() || len(j.qualities()) > 0) {
		return notice.Errorf("there is no timetable of today to keep or to stay near; give one with %s", notice.Set("today", "PLAN"))
	}
	return errors.Join(period.Today.Validate(), period.Near.Validate(period.LinePlan))
}

// faults are those of a plan against the line plan and against the limits on change.
func (period *Period) faults(p *plan.Plan) []plan.Fault {
	faults := plan.Verify(period.LinePlan, p)
	if slices.ContainsFunc(faults, func(f plan.Fault) bool { return f.Kind == plan.StructureFault }) {
		return faults
	}
	return append(faults, plan.VerifyNear(period.LinePlan, period.Today.Trips, p, period.Near)...)
}

// warnOfFaults tells the first few faults of a timetable that is used nonetheless.
func (j *Job) warnOfFaults(faults []plan.Fault) {
	const shown = 10
	if len(faults) == 0 {
		return
	}
	warnings := []string{fmt.Sprintf("the timetable breaks %s:", words.Counted(len(faults), "constraint"))}
	for _, fault := range faults[:min(len(faults), shown)] {
		warnings = append(warnings, fault.Message)
	}
	if len(faults) > shown {
		warnings = append(warnings, fmt.Sprintf("and %d more; 'taktfleet verify' lists them all", len(faults)-shown))
	}
	j.warn(warnings)
}

// countDay spends at most half of a time limit that is not zero, and leaves the rest to the search.
func (j *Job) countDay(ctx context.Context, period *Period, limit time.Duration) format.DayFleets {
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit/2)
		defer cancel()
	}
	fleets, err := period.CountDay(ctx)
	if err != nil && ctx.Err() != nil {
		j.tell(notice.Warnf("there was no time to count the fleet of the whole day; 'taktfleet blocks' does that"))
	} else if err != nil {
		j.tell(notice.Warnf("the fleet of the whole day could not be counted: %v", err))
	}
	return fleets
}

// compareWithToday also tells the plan what it gives up, and returns nil where there is nothing to compare.
// It goes on after an interrupt, and only warns if it fails, so that the plan of a long search is never lost to it.
func (j *Job) compareWithToday(ctx context.Context, period *Period, p *plan.Plan) *vehsched.Comparison {
	if len(period.Today.Trips) == 0 || !p.Found() {
		return nil
	}
	const patience = 10 * time.Second
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience)
	defer cancel()
	comparison, err := vehsched.Compare(ctx, period.LinePlan, period.beforeMoves(), p)
	if err != nil {
		j.tell(notice.Warnf("the plan could not be compared with today's timetable: %v", err))
		return nil
	}
	if period.Assumed.WhatIf {
		comparison.TravelBefore = period.uneditedTravelTime()
	}
	p.GivenUp = comparison.GivenUp
	return comparison
}
