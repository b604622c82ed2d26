package job

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Assuming holds the planner's own assumptions.
type Assuming struct {
	Assume string `json:"assume,omitempty"` // a path
	// Rows, if not nil, are taken in place of that file.
	Rows *assume.Set `json:"-"`
	// MaxWait is how long a vehicle may stand at a stop if it has time to go through its depot.
	MaxWait UnitTime `json:"max-wait,omitempty"`
}

// rows returns the planner's assumptions, or nil. Faults in single rows are left
// to be reported when they are applied, together with the names that are unknown.
func (j *Job) rows(ctx context.Context) (*assume.Set, error) {
	if j.Rows != nil || j.Assume == "" {
		return j.Rows, nil
	}
	path := orStdin(j.Assume)
	j.Guard.Protect(path)
	set, notices, err := format.Path(path).ReadAssumptions(ctx, format.Options{Encoding: j.Encoding})
	j.tell(notices...)
	if _, inRows := errors.AsType[assume.Errors](err); inRows && !set.IsEmpty() {
		return set, nil
	}
	return set, err
}

// aboutRows is aboutInput for an error that may be about the rows, which name their own file.
func (j *Job) aboutRows(err error) error {
	if _, inRows := errors.AsType[assume.Errors](err); inRows {
		return err
	}
	return j.aboutInput(err)
}

// assumePeriod lays the assumptions over a period, and keeps what the settings ask of its Today.
func (j *Job) assumePeriod(ctx context.Context, period *Period) error {
	if j.MaxWait != "" {
		j.tell(notice.Warnf("%s is for a whole day with depots, and has no bearing on one period", notice.Set("max-wait")))
	}
	// Reading is over, so an interrupt now still ends in today's timetable as the best plan so far.
	ctx = context.WithoutCancel(ctx)
	rows, err := j.rows(ctx)
	if err != nil {
		return err
	}
	input, applied, err := period.Assume(ctx, rows, assume.Period{Today: period.Today, Keep: j.qualities(), Near: period.Near})
	if _, inRows := errors.AsType[assume.Errors](err); err != nil && !inRows && j.Today != "" {
		err = notice.Errorf("with %s: %w", notice.Set("today", j.Today), err)
	}
	if err != nil {
		return j.aboutRows(err)
	}
	period.Input = input
	period.Today = applied.Today
	period.Near = applied.Near
	period.Assumed = applied
	j.restsOn = applied.RestsOn()
	j.tell(applied.Notices...)
	return nil
}

// assumeDay lays the assumptions over a day that has what is to be kept.
func (j *Job) assumeDay(ctx context.Context, in *format.DayInput) (*format.DayInput, error) {
	rows, err := j.rows(ctx)
	if err != nil {
		return nil, err
	}
	run := assume.Day{Moves: j.movesTrips, Frozen: j.Freeze}
	if j.movesTrips && j.qualities().Has(keep.Connections) {
		run.Options = new(j.dayOptions())
	}
	in, j.assumedDay, err = in.Assume(ctx, rows, run)
	if err != nil && ctx.Err() != nil {
		return nil, j.stoppedWhileReading()
	}
	if err != nil {
		return nil, j.aboutRows(err)
	}
	j.tell(j.assumedDay.Notices...)
	j.setMaxWait(in)
	j.restsOn = in.Service.RestsOn
	j.Freeze = j.assumedDay.Frozen
	return in, nil
}

func renderAssumptions(name string, set *assume.Set) (format.File, error) {
	return render(name, func(w io.Writer) error { return assume.Write(w, set) })
}

// Assumptions returns all that the result rests on.
func (r *DayResult) Assumptions(ctx context.Context) (*assume.Set, error) {
	return r.job.assumedDay.Assumptions(ctx)
}

// Assumed is what a job with the same settings would assume.
type Assumed struct {
	format.Assumptions
	RestsOn []string
}

// Assumptions reads the input, as a whole day if [Job.OnWholeDay], and searches for nothing.
// Unlike Savings, it keeps only what the setting Keep names.
func (j *Job) Assumptions(ctx context.Context) (*Assumed, error) {
	if !j.OnWholeDay() {
		period, err := j.preparePeriod(ctx, 0)
		if err != nil {
			return nil, err
		}
		return &Assumed{format.Assumptions{Set: period.Assumed.Assumptions(), Names: period.Assumed.Names()}, j.restsOn}, nil
	}
	j.movesTrips = j.qualities().Has(keep.Connections)
	if _, err := j.readDay(ctx, 0); err != nil {
		return nil, err
	}
	set, err := j.assumedDay.Assumptions(ctx)
	if err != nil {
		return nil, j.dayFailure(err)
	}
	return &Assumed{format.Assumptions{Set: set, Names: j.assumedDay.Names(), OnDay: true}, j.restsOn}, nil
}

// fitNewLines gives the edited and new lines the times that need the fewest vehicles while no other line
// moves. That timetable then stands for today's. If none is found, they are left to be timed regardless of headways.
func (j *Job) fitNewLines(ctx context.Context, period *Period) {
	if len(period.Today.Trips) == 0 || !slices.ContainsFunc(period.LinePlan.Lines, func(line lineplan.Line) bool { return line.New }) {
		return
	}
	const effort, partOfLimit = 20, 4
	l := *period.LinePlan
	l.Demand = nil
	fitted, err := vehsched.Solve(ctx, &l, vehsched.Options{
		Today: period.Today.Trips, Near: plan.Near{MaxChanged: new(0)}, Effort: effort, Threads: 1, TimeLimit: j.total() / partOfLimit,
	})
	if err != nil || !fitted.Found() {
		j.tell(notice.Warnf("no times were found for the edited and new lines with which the others keep theirs"))
		return
	}
	j.tell(notice.New(notice.Assumed, "with the edited and new lines fitted in, and no other moved, the timetable needs %s", words.Counted(fitted.Vehicles, "vehicle")))
	period.Timetable = fitted.Trips
	period.Today.Trips = fitted.Trips
}

// uneditedTravelTime is that of the period's passengers on today's lines, or 0 if it is not known.
func (period *Period) uneditedTravelTime() float64 {
	l := *period.Assumed.Unedited
	l.Demand = period.LinePlan.Demand
	travel, _ := vehsched.TravelTime(&l, period.Assumed.TodaysTrips)
	return travel.Total
}
