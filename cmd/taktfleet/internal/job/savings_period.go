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
	list.addAll(wayFiles(len(s.Found.Ways), s.WayAssumptions))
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
	j.fitNewLines(ctx, period)
	folder, err := j.openPeriodFolder(period, output.ChangesName)
	if err != nil {
		return nil, err
	}
	wholeDay := j.countDay(ctx, period, j.total())
	found, err := j.findAdvice(ctx, period)
	if err != nil {
		return nil, j.aboutInput(err)
	}
	found = j.sinceMoves(ctx, period, found)
	s := &PeriodSavings{Found: found}
	var chosen *plan.Plan
	chosen, s.Step = found.Result(j.Step)
	s.PeriodResult = j.newPeriodResult(period, j.adviceContent(period, found, chosen))
	wholeDay.AddTo(s.Plan)
	s.Answer = j.adviceAnswer(ctx, period, found, s.Plan)
	j.doubtPeriod(ctx, &s.Answer, period, s.Plan)
	if found.Mended == nil && !found.Undecided {
		period.creditMoves(ctx, &s.Answer)
	}
	s.spellWays()
	s.RestsOn = j.restsOn
	found.RestsOn = j.restsOn
	return s, errors.Join(j.write(ctx, folder, s), missingStep(found, j.Step))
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

// missingStep says so if a step is asked for that the search has not reached.
func missingStep(found *advice.Advice, vehicles int) error {
	if found.Conflict != nil {
		return nil
	}
	_, err := chooseStep(nil, found.Vehicles, vehicles)
	return err
}

// adviceContent is what the report shows of the chosen plan.
func (j *Job) adviceContent(period *Period, found *advice.Advice, chosen *plan.Plan) report.Content {
	faults := plan.Verify(period.LinePlan, found.Today)
	j.warnOfFaults(faults)
	if len(faults) > 0 && len(found.Steps) > 0 {
		j.tell(notice.Warnf("each step also mends what today's timetable breaks, and those lines count as changed"))
	}
	content := report.Content{Plan: new(*chosen), Near: period.Near}
	if chosen.Found() && found.Mended == nil {
		content.Advice = found
	}
	return content
}

// adviceAnswer also measures the chosen plan against what the operator runs.
func (j *Job) adviceAnswer(ctx context.Context, period *Period, found *advice.Advice, chosen *plan.Plan) Answer {
	answer := Answer{Status: chosen.Status, Vehicles: found.Vehicles, LowerBound: found.LowerBound, Headline: adviceHeadline(found, period.unmoved != nil, period.Assumed.WhatIf)}
	answer.Headline.Text += period.windowWords(chosen)
	answer.Remarks = period.MeasureSaving(context.WithoutCancel(ctx), chosen)
	if rule := words.Rule(j.ruleOver(plan.Rule{})); rule != "" {
		answer.Remarks = append(answer.Remarks, notice.New(notice.Assumed, "rule for circulations, by which today's fleet is not counted: %s", rule))
	}
	if found.Mended != nil {
		answer.Vehicles = chosen.Vehicles
	} else if chosen.Found() && (len(found.Steps) > 0 || chosen.TodayVehicles != found.TodayVehicles) {
		answer.Saving = []string{savingWords(todaysTimetable, chosen.TodayVehicles, found.Vehicles)}
	}
	return answer
}

func adviceHeadline(found *advice.Advice, isMoved, whatIf bool) notice.Notice {
	vehicles := words.Counted(found.Vehicles, "vehicle")
	if whatIf && !isMoved && len(found.Steps) == 0 {
		vehicles += " with the edits"
	}
	proven := found.LowerBound >= found.Vehicles
	switch {
	case isMoved && (found.Conflict != nil || found.Undecided):
		return notice.Notef("With your moves the timetable needs %s, but breaks the line plan or what is kept; no other change was found that mends it",
			words.Counted(found.TodayVehicles, "vehicle"))
	case isMoved && found.Mended != nil:
		return notice.Notef("With your moves the timetable needs %s, but breaks the line plan or what is kept; one that keeps them needs %d and changes %s",
			vehicles, found.Mended.Vehicles, words.Counted(found.Mended.ChangedLines, "more line"))
	case isMoved && proven:
		return notice.Notef("%s with your moves, proven minimal within the limits", vehicles)
	case isMoved:
		return notice.Notef("%s with your moves; no plan within the limits can have fewer than %d", vehicles, found.LowerBound)
	case found.Conflict != nil:
		return notice.Notef("No timetable within the limits keeps the line plan, not even today's")
	case found.Undecided:
		return notice.Notef("Today's timetable breaks the line plan or the rule, and none was found that keeps them; %s", moreTime)
	case found.Mended != nil:
		return notice.Notef("No saving: today's timetable, with %s, breaks the line plan or the rule; one that keeps them needs %d and changes %s",
			vehicles, found.Mended.Vehicles, words.Counted(found.Mended.ChangedLines, "line"))
	case len(found.Steps) == 0 && proven:
		return notice.Notef("No vehicle can be saved within the limits, and that is proven: today's timetable needs %s", vehicles)
	case len(found.Steps) == 0:
		return notice.Notef("No saving was found, but that is not proven: today's timetable needs %s, and the bound is %d; %s", vehicles, found.LowerBound, moreTime)
	case proven:
		return notice.Notef("%s, proven minimal within the limits", vehicles)
	}
	return notice.Notef("%s; no plan within the limits can have fewer than %d", vehicles, found.LowerBound)
}
