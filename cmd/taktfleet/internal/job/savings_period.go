package job

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/output"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/advice"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

// PeriodSavings is the advice for one period. Its Plan is that of the chosen step.
type PeriodSavings struct {
	Answer
	PeriodResult
	Found *advice.Advice
	// Step is the chosen one, or nil for today's timetable.
	Step *advice.Step
}

// WriteJSON writes the advice.
func (s *PeriodSavings) WriteJSON(w io.Writer) error { return advice.Write(w, s.Found) }

// Files adds the sheet of the chosen step's changes.
func (s *PeriodSavings) Files(ctx context.Context) ([]format.File, error) {
	files, err := s.PeriodResult.Files(ctx)
	list := fileList{files: files, errs: []error{err}}
	if s.Step != nil {
		list.add(format.WriteChanges(s.LinePlan, s.Found.Today, s.Step))
	}
	return list.result()
}

func (j *Job) periodSavings(ctx context.Context) (Result, error) {
	period, err := j.readPeriod(ctx, j.total())
	if err != nil {
		return nil, err
	}
	if len(period.Timetable) == 0 && j.Today == "" {
		return nil, j.aboutInput(notice.Errorf(
			"savings start from today's timetable, and the input has no times; give one with %s, or use 'solve'", notice.Set("today", "PLAN")))
	}
	if err := j.keepToday(ctx, period); err != nil {
		return nil, err
	}
	folder, err := j.openPeriodFolder(period, output.ChangesName)
	if err != nil {
		return nil, err
	}
	wholeDay := j.countDay(ctx, period, j.total())
	found, err := j.findAdvice(ctx, period)
	if err != nil {
		return nil, j.aboutInput(err)
	}
	s := &PeriodSavings{Found: found}
	var missing error
	s.Step, missing = choosePeriodStep(found, j.Step)
	s.PeriodResult = j.newPeriodResult(period, j.adviceContent(ctx, period, found, s.Step))
	wholeDay.AddTo(s.Plan)
	s.Answer = j.adviceAnswer(ctx, period, found, s.Plan)
	period.creditMoves(ctx, &s.Answer)
	return s, errors.Join(j.write(ctx, folder, s), missing)
}

// findAdvice reports the steps as they are found.
func (j *Job) findAdvice(ctx context.Context, period *Period) (*advice.Advice, error) {
	// The JSON has a plan for each step, change and way, and comparing with today costs about as much.
	plans := 12 + len(period.LinePlan.Lines)/5
	options := j.searchOptions(period, j.writingTime(period)+time.Duration(plans)*period.printingTime())
	var latest Progress
	options.Progress = func(p vehsched.Progress) {
		if p.Stage == "obstacles" {
			latest.Text = fmt.Sprintf("%s, bound %d; looking for what stands in the way of fewer", words.Counted(p.Vehicles, "vehicle"), p.LowerBound)
			j.listener.Progress(latest)
		}
	}
	j.startSearch()
	found, err := advice.Find(ctx, period.LinePlan, period.Today, options, func(stairs *vehsched.Staircase) {
		var steps []Step
		for _, step := range stairs.Steps {
			steps = append(steps, Step{Vehicles: step.Vehicles, Changed: step.ChangedLines})
		}
		latest = stairsProgress(steps, stairs.LowerBound, "lines")
		j.listener.Progress(latest)
	})
	j.endSearch(ctx, err, stepsSoFar)
	return found, err
}

// choosePeriodStep returns nil for today's timetable.
func choosePeriodStep(found *advice.Advice, vehicles int) (*advice.Step, error) {
	if vehicles >= found.TodayVehicles || found.Conflict != nil {
		return nil, nil
	}
	var steps []Step
	for _, step := range found.Steps {
		steps = append(steps, Step{Vehicles: step.Vehicles, Changed: step.ChangedLines})
	}
	chosen, err := chooseStep(steps, found.TodayVehicles, vehicles)
	if chosen < 0 {
		return nil, err
	}
	return &found.Steps[chosen], err
}

// adviceContent is what the report shows of a step, or of today's timetable for nil.
func (j *Job) adviceContent(ctx context.Context, period *Period, found *advice.Advice, step *advice.Step) report.Content {
	faults := plan.Verify(period.LinePlan, found.Today)
	j.warnOfFaults(faults)
	if len(faults) > 0 && len(found.Steps) > 0 {
		j.tell(notice.Warnf("each step also mends what today's timetable breaks, and those lines count as changed"))
	}
	switch {
	case found.Conflict != nil:
		none := &plan.Plan{Format: plan.Format, Status: plan.Infeasible, Conflict: found.Conflict, TodayVehicles: found.TodayVehicles}
		return report.Content{Plan: none, Near: period.Near}
	case step == nil:
		return report.Content{Plan: new(*found.Today), Advice: found, Near: period.Near, Counted: len(faults) > 0}
	}
	return report.Content{Plan: new(*step.Plan), Advice: found, Near: period.Near, Comparison: j.losses(ctx, period, step.Plan)}
}

// losses returns the comparison with today if the plan gives up something that Keep could have kept.
func (j *Job) losses(ctx context.Context, period *Period, p *plan.Plan) *vehsched.Comparison {
	if len(keep.All().InPeriod().Without(j.qualities()...)) == 0 {
		return nil
	}
	comparison := j.compareWithToday(ctx, period, p)
	if comparison == nil || len(comparison.Losses) == 0 {
		return nil
	}
	return comparison
}

// adviceAnswer also measures the chosen plan against what the operator runs.
func (j *Job) adviceAnswer(ctx context.Context, period *Period, found *advice.Advice, chosen *plan.Plan) Answer {
	answer := Answer{Status: chosen.Status, Vehicles: found.Vehicles, LowerBound: found.LowerBound, Headline: adviceHeadline(found)}
	answer.Headline.Text += period.windowWords(chosen)
	answer.Remarks = period.MeasureSaving(context.WithoutCancel(ctx), chosen)
	if rule := words.Rule(j.ruleOver(plan.Rule{})); rule != "" {
		answer.Remarks = append(answer.Remarks, notice.New(notice.Assumed, "rule for circulations, by which today's fleet is not counted: %s", rule))
	}
	if found.Conflict == nil && (len(found.Steps) > 0 || chosen.TodayVehicles != found.TodayVehicles) {
		answer.Saving = []string{savingWords(todaysTimetable, chosen.TodayVehicles, found.Vehicles)}
	}
	return answer
}

func adviceHeadline(found *advice.Advice) notice.Notice {
	vehicles := words.Counted(found.Vehicles, "vehicle")
	proven := found.LowerBound >= found.Vehicles
	switch {
	case found.Conflict != nil:
		return notice.Notef("No timetable within the limits keeps the line plan, not even today's")
	case len(found.Steps) == 0 && proven:
		return notice.Notef("No vehicle can be saved within the limits, and that is proven: today's timetable needs %s", vehicles)
	case len(found.Steps) == 0:
		return notice.Notef("No saving was found, but that is not proven: today's timetable needs %s, and the bound is %d; %s", vehicles, found.LowerBound, moreTime)
	case proven:
		return notice.Notef("%s, proven minimal within the limits", vehicles)
	}
	return notice.Notef("%s; no plan within the limits can have fewer than %d", vehicles, found.LowerBound)
}
