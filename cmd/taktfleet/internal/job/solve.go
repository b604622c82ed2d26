package job

import (
	"context"
	"fmt"
	"io"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

// Solution is one plan for a period, or the finding that there is none.
type Solution struct {
	Answer
	PeriodResult
}

// WriteJSON writes the plan.
func (s *Solution) WriteJSON(w io.Writer) error { return plan.Write(w, s.Plan) }

var errNoDemand = notice.Errorf("%s buys travel time, but the input has no demand; give %s, or %s to buy punctuality",
	notice.Set("spare-vehicles"), notice.Set("demand", "FILE"), notice.Set("aim", "knock-on"))

// Solve finds the timetable and the circulations with the fewest vehicles.
func (j *Job) Solve(ctx context.Context) (*Solution, error) {
	period, err := j.preparePeriod(ctx, j.total())
	if err != nil {
		return nil, err
	}
	if j.SpareVehicles != nil && *j.SpareVehicles > 0 && j.lacksAim(period) {
		return nil, j.aboutInput(errNoDemand)
	}
	var start *plan.Plan
	if j.Start != "" {
		start, err = j.readValidPlan(period, j.Start)
		if err != nil {
			return nil, err
		}
		j.Guard.Release(planFile(j.Start)) // so that a run can go on in its own folder
	}
	return j.findPlan(ctx, period, func(options vehsched.Options) (*plan.Plan, error) {
		options.Start = start
		return vehsched.Solve(ctx, period.LinePlan, options)
	})
}

// Timetable finds the best times for the setting Circulations.
func (j *Job) Timetable(ctx context.Context) (*Solution, error) {
	period, err := j.preparePeriod(ctx, j.total())
	if err != nil {
		return nil, err
	}
	var circulations []plan.Circulation
	var rule plan.Rule
	err = j.readFile(j.Circulations, func(r io.Reader) (err error) {
		circulations, rule, err = plan.ReadCirculations(r)
		return err
	})
	if err != nil {
		return nil, err
	}
	return j.findPlan(ctx, period, func(options vehsched.Options) (*plan.Plan, error) {
		options.Rule = j.ruleOver(rule)
		p, err := vehsched.Timetable(ctx, period.LinePlan, circulations, options)
		if err != nil {
			return nil, fmt.Errorf("with %s: %w", j.Circulations, err)
		}
		return p, nil
	})
}

// findPlan runs a solver, measures its plan against today's timetable, and writes it.
func (j *Job) findPlan(ctx context.Context, period *Period, solver func(vehsched.Options) (*plan.Plan, error)) (*Solution, error) {
	folder, err := j.openPeriodFolder(period)
	if err != nil {
		return nil, err
	}
	wholeDay := j.countDay(ctx, period, j.total())
	options := j.searchOptions(period, j.writingTime(period))
	options.Save = planSaver(folder)
	p, err := runSearch(ctx, j, options, solver)
	if err != nil {
		return nil, err
	}
	wholeDay.AddTo(p)
	s := &Solution{Answer: newAnswer(p.Status, p.Vehicles, p.LowerBound)}
	s.RestsOn = j.restsOn
	s.Headline.Text += period.windowWords(p)
	s.Remarks = period.MeasureSaving(context.WithoutCancel(ctx), p)
	if p.Found() && p.TodayVehicles > 0 {
		s.Saving = []string{savingWords(todaysTimetable, p.TodayVehicles, p.Vehicles)}
	}
	if before, isKnown := period.creditMoves(ctx, &s.Answer); isKnown {
		p.TodayVehicles = before
	}
	j.doubtPeriod(ctx, &s.Answer, period, p)
	s.PeriodResult = j.newPeriodResult(period, report.Content{Plan: p, Comparison: j.compareWithToday(ctx, period, p), Near: period.Near})
	return s, j.write(ctx, folder, s)
}

// Count finds the turns that need the fewest vehicles for the input's times, or those of the setting Plan.
func (j *Job) Count(ctx context.Context) (*Solution, error) {
	period, err := j.preparePeriod(ctx, 0)
	if err != nil {
		return nil, err
	}
	if j.Plan != "" {
		given, err := j.readPlan(period, j.Plan)
		if err != nil {
			return nil, err
		}
		period.Timetable = given.Trips
	} else {
		j.fitNewLines(ctx, period)
	}
	if len(period.Timetable) == 0 {
		return nil, j.aboutInput(notice.Errorf(
			"there is no timetable to count; 'taktfleet solve' makes one, and %s counts that of a plan", notice.Set("plan")))
	}
	folder, err := j.openPeriodFolder(period)
	if err != nil {
		return nil, err
	}
	p, err := vehsched.Count(ctx, period.LinePlan, period.Timetable)
	if err != nil && j.Plan != "" {
		err = fmt.Errorf("with %s: %w", j.Plan, err)
	}
	if err != nil {
		return nil, j.aboutInput(err)
	}
	if err := j.measureKnockOn(period, p); err != nil {
		return nil, err
	}
	p.TodayKnockOn = p.KnockOn
	j.countDay(ctx, period, 0).AddTo(p)
	j.warnOfFaults(period.faults(p))
	s := &Solution{Answer: newAnswer(p.Status, p.Vehicles, p.LowerBound)}
	s.RestsOn = j.restsOn
	s.Headline = notice.Notef("%s for this timetable%s", words.Counted(p.Vehicles, "vehicle"), period.windowWords(p))
	s.PeriodResult = j.newPeriodResult(period, report.Content{Plan: p, Counted: true})
	if period.unmoved != nil {
		period.creditMoves(ctx, &s.Answer)
		j.doubtPeriod(ctx, &s.Answer, period, p)
		s.Comparison = j.compareWithToday(ctx, period, p)
	}
	return s, j.write(ctx, folder, s)
}

// Cover is circulations without a timetable.
type Cover struct {
	Answer
	Period *Period
	Found  *vehsched.Cover
}

// WriteJSON writes the circulations.
func (c *Cover) WriteJSON(w io.Writer) error { return WriteJSON(w, c.Found) }

// Cover finds the cheapest circulations, as if each could run at its shortest times.
func (j *Job) Cover(ctx context.Context) (*Cover, error) {
	period, err := j.readPeriod(ctx, j.total())
	if err != nil {
		return nil, err
	}
	if err := j.assumePeriod(ctx, period); err != nil {
		return nil, err
	}
	if period.Near.Limited() {
		j.tell(notice.Warnf("frozen and max_shift have no bearing on circulations, which have no times"))
	}
	period.Today = vehsched.Today{}
	period.Near = plan.Near{}
	found, err := runSearch(ctx, j, j.searchOptions(period, 0), func(options vehsched.Options) (*vehsched.Cover, error) {
		return vehsched.Circulations(ctx, period.LinePlan, options)
	})
	if err != nil {
		return nil, err
	}
	found.RestsOn = j.restsOn
	c := &Cover{Answer: newAnswer(found.Status, found.Vehicles, found.LowerBound), Period: period, Found: found}
	c.RestsOn = j.restsOn
	return c, nil
}
