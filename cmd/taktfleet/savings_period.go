package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/advice"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

const changesName = "changes.csv"

func (a *app) periodSavings(ctx context.Context, job *savingsJob, path string) error {
	input, err := a.readInput(ctx, path, job.reading, job.search.total())
	if err != nil {
		return err
	}
	return a.savings(ctx, job, input)
}

// savings finds the advice for one period, prints it, and writes one step.
func (a *app) savings(ctx context.Context, job *savingsJob, input *format.Input) error {
	if len(input.Timetable) == 0 && job.today.path == "" {
		return a.aboutInput(errors.New("savings start from today's timetable, and the input has no times; give one with --today PLAN, or use 'solve'"))
	}
	if err := a.useToday(ctx, job.today, job.search, input); err != nil {
		return err
	}
	if err := a.checkResults(job.results, input, changesName); err != nil {
		return err
	}
	wholeDay := a.countDay(ctx, input, job.search.total())
	found, err := a.searchPeriod(ctx, job, input)
	if err != nil {
		return a.aboutInput(err)
	}
	faults := plan.Verify(input.LinePlan, found.Today)
	if a.tell(nil, faultWarnings(faults)); len(faults) > 0 && len(found.Steps) > 0 {
		a.warn("each step also mends what today's timetable breaks, and those lines count as changed")
	}
	step, missing := chooseStep(found, job.step)
	content := report.Content{Plan: new(*found.Today), Advice: found, Near: job.search.today.near, Counted: len(faults) > 0}
	switch {
	case found.Conflict != nil:
		content.Plan = &plan.Plan{Format: plan.Format, Status: plan.Infeasible, Conflict: found.Conflict, TodayVehicles: found.TodayVehicles}
		content.Advice, content.Counted = nil, false
	case step != nil:
		content.Plan, content.Counted = new(*step.Plan), false
		content.Comparison = a.losses(ctx, job, input, step.Plan)
	}
	wholeDay.addTo(content.Plan)
	remarks := a.measureSaving(ctx, input, content.Plan)
	if rule := ruleWords(job.search.rule.Rule); rule != "" {
		remarks = append(remarks, "rule for circulations, by which today's fleet is not counted: "+rule)
	}
	written := a.writeStep(ctx, job.results, input, content, step)
	if err := errors.Join(written, a.showAdvice(input.LinePlan, content, found, step, remarks), missing); err != nil {
		return err
	}
	return a.outcome(content.Plan.Status, found.Vehicles, job.gate)
}

// searchPeriod shows the steps as they are found.
func (a *app) searchPeriod(ctx context.Context, job *savingsJob, input *format.Input) (*advice.Advice, error) {
	// The JSON has a plan for each step, change and way, and comparing with today costs about as much.
	plans := 12 + len(input.LinePlan.Lines)/5
	afterwards := job.results.writingTime(input) + time.Duration(plans)*new(results).writingTime(input)
	options, meter, announced := job.search.optionsFor(input, afterwards), a.startMeter(), false
	options.Progress = func(p vehsched.Progress) {
		if p.Stage == "obstacles" {
			meter.set(fmt.Sprintf("%s, bound %d; looking for what stands in the way of fewer", counted(p.Vehicles, "vehicle"), p.LowerBound))
		}
	}
	found, err := advice.Find(ctx, input.LinePlan, job.search.today.Today, options, func(stairs *vehsched.Staircase) {
		if len(stairs.Steps) > 0 && !announced {
			meter.stop()
			a.note(fmt.Sprintf("found %s by changing %s; Ctrl-C ends the search with the steps so far",
				counted(stairs.Steps[0].Vehicles, "vehicle"), counted(stairs.Steps[0].ChangedLines, "line")))
			meter, announced = a.startMeter(), true
		}
		meter.set(stairWords(stairs))
	})
	meter.stop()
	if ctx.Err() != nil && err == nil {
		a.note("interrupted: these are the steps so far")
	}
	return found, err
}

// stairWords has the first and the last few steps.
func stairWords(stairs *vehsched.Staircase) string {
	const atEachEnd = 3
	var steps []string
	for i, step := range stairs.Steps {
		if i < atEachEnd || i >= len(stairs.Steps)-atEachEnd {
			steps = append(steps, fmt.Sprintf("%d/%d", step.Vehicles, step.ChangedLines))
		} else if i == atEachEnd {
			steps = append(steps, "...")
		}
	}
	if steps == nil {
		return fmt.Sprintf("no saving yet; bound %d", stairs.LowerBound)
	}
	return fmt.Sprintf("bound %d; vehicles/changed lines %s", stairs.LowerBound, strings.Join(steps, " "))
}

// chooseStep falls back on the last step, so that a search is not lost to a number that it did not reach.
// It returns nil for today's timetable.
func chooseStep(found *advice.Advice, vehicles int) (*advice.Step, error) {
	switch {
	case vehicles >= found.TodayVehicles || found.Conflict != nil:
		return nil, nil
	case vehicles >= found.Vehicles:
		return found.StepFor(vehicles), nil
	case vehicles > 0:
		return found.StepFor(found.Vehicles), fmt.Errorf("--step %d: no step has so few vehicles; the last, with %d, was taken", vehicles, found.Vehicles)
	}
	return found.StepFor(found.Vehicles), nil
}

// losses returns the comparison with today if the plan gives up something that --keep could have kept.
func (a *app) losses(ctx context.Context, job *savingsJob, input *format.Input, p *plan.Plan) *vehsched.Comparison {
	if len(job.today.keep.qualities) == len(vehsched.Qualities()) || a.json && job.results.out == "" {
		return nil
	}
	if c := a.compare(ctx, job.search.today, input.LinePlan, p); c != nil && len(c.Losses) > 0 {
		return c
	}
	return nil
}

func (a *app) writeStep(ctx context.Context, r *results, input *format.Input, content report.Content, step *advice.Step) error {
	err := a.writeResults(ctx, r, input, content)
	if r.folder == nil || step == nil {
		return err
	}
	sheet, sheetErr := format.WriteChanges(input.LinePlan, content.Advice.Today, step)
	if sheetErr == nil {
		sheetErr = r.folder.add(sheet)
	}
	return errors.Join(err, sheetErr)
}
