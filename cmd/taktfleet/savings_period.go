package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

func (a *app) periodSavings(ctx context.Context, job *savingsJob, path string) error {
	input, err := a.readInput(ctx, path, job.reading, job.search.total())
	if err != nil {
		return err
	}
	if err := a.useToday(ctx, job.today, job.search, input); err != nil {
		return err
	}
	if err := a.checkResults(job.results, input); err != nil {
		return err
	}
	stairs, err := runSearch(ctx, a, job.search, input, job.results.writingTime(input), func(options vehsched.Options) (*vehsched.Staircase, error) {
		return vehsched.Savings(ctx, input.LinePlan, options, nil)
	})
	if err != nil {
		return err
	}
	var written error
	if last := len(stairs.Steps) - 1; last >= 0 {
		written = a.writeResults(ctx, job.results, input, report.Content{Plan: stairs.Steps[last].Plan, Near: job.search.today.near})
	}
	if err := errors.Join(written, a.showStaircase(stairs)); err != nil {
		return err
	}
	if stairs.Conflict != nil {
		return exitInfeasible
	}
	return a.outcome(plan.Feasible, stairs.Vehicles, job.gate)
}

func (a *app) showStaircase(stairs *vehsched.Staircase) error {
	if a.json {
		return writeJSON(a.stdout, stairs)
	}
	a.say(savingWords(stairs.TodayVehicles, stairs.Vehicles))
	for _, cause := range stairs.Conflict {
		a.say("  " + cause)
	}
	rows := [][]string{{"vehicles", "lines", "proven"}}
	for _, step := range stairs.Steps {
		rows = append(rows, []string{strconv.Itoa(step.Vehicles), strconv.Itoa(step.ChangedLines), fmt.Sprint(step.Proven)})
	}
	a.sayTable(2, rows)
	return nil
}
