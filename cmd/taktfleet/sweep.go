package main

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

type sweepJob struct {
	search  *search
	gate    *gate
	results *results
	limits  vehsched.SweepOptions
	csv     bool
}

func (a *app) sweepCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sweep INPUT",
		Short: "Show vehicles against the circulation limit, or against travel time",
		Long: `Sweep solves the line plan for one limit on circulations after another, and names
the smallest limit that reaches the smallest fleet. The rows share the time limit.

With --spare-vehicles K it keeps the rule fixed instead, and shows the travel time
that each of up to K more vehicles buys.`,
		Example: `  taktfleet sweep lines.json --out result
  taktfleet sweep lines.json --family trips --first 2 --last 8 --csv
  taktfleet sweep lines.json --demand demand.csv --spare-vehicles 5`,
		Args: arguments("INPUT"),
	}
	job := &sweepJob{limits: vehsched.SweepOptions{Family: vehsched.LinkedLines}}
	addChoiceFlag(cmd, &job.limits.Family, "family", "what to limit", vehsched.LinkedLines, vehsched.Lines, vehsched.Trips)
	addNaturalFlag(cmd, &job.limits.From, "first", "first limit (default 1 line or 2 trips)")
	addNaturalFlag(cmd, &job.limits.To, "last", "last limit (default until nothing more can be saved, for at most 12 rows)")
	job.results = a.addResultFlags(cmd)
	a.addJSONFlag(cmd, "the rows")
	cmd.Flags().BoolVar(&job.csv, "csv", false, "print the rows as CSV, and nothing else")
	job.search, job.gate = a.addSearchFlags(cmd), addGateFlag(cmd)
	addNaturalFlag(cmd, &job.search.options.SpareVehicles, "spare-vehicles", "show travel times for up to so many vehicles above the fewest")
	today, reading := addTodayFlags(cmd, ""), addInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		given := cmd.Flags().Changed
		if a.json && job.csv {
			return usageError(cmd, errors.New("give --json or --csv, not both"))
		}
		if given("spare-vehicles") && (given("family") || given("first") || given("last")) {
			return usageError(cmd, errors.New("--spare-vehicles keeps the rule fixed, so --family, --first and --last do not apply"))
		}
		input, err := a.readInput(cmd.Context(), args[0], reading, job.search.total())
		if err != nil {
			return err
		}
		if err := a.useToday(cmd.Context(), today, job.search, input); err != nil {
			return err
		}
		if err := a.checkResults(job.results, input, sweepName); err != nil {
			return err
		}
		if given("spare-vehicles") {
			return a.sweepVehicles(cmd.Context(), job, input)
		}
		return a.sweepLimits(cmd.Context(), job, input)
	}
	return cmd
}

func (a *app) sweepLimits(ctx context.Context, job *sweepJob, input *format.Input) error {
	result, err := runSearch(ctx, a, job.search, input, job.results.writingTime(input), func(options vehsched.Options) (*vehsched.SweepResult, error) {
		return vehsched.Sweep(ctx, input.LinePlan, job.limits, options)
	})
	if err != nil {
		return err
	}
	best := cmp.Or(result.Best, &plan.Plan{Status: statusWithoutPlan(result.Rows)})
	return a.finishSweep(ctx, job, input, report.Content{Plan: best, Sweep: result}, sweepRecords(result), func() error {
		return a.showSweep(result, best.Status)
	})
}

func statusWithoutPlan(rows []vehsched.SweepRow) plan.Status {
	status := plan.Unknown
	for _, row := range rows {
		if status = row.Status; status != plan.Infeasible {
			break
		}
	}
	return status
}

func (a *app) sweepVehicles(ctx context.Context, job *sweepJob, input *format.Input) error {
	if input.LinePlan.Demand == nil {
		return a.aboutInput(errNoDemand)
	}
	points, err := runSearch(ctx, a, job.search, input, job.results.writingTime(input), func(options vehsched.Options) ([]vehsched.TradeOffPoint, error) {
		return vehsched.TradeOff(ctx, input.LinePlan, options)
	})
	if err != nil {
		return err
	}
	smallest := &plan.Plan{Status: plan.Unknown}
	if len(points) > 0 {
		smallest = points[0].Plan
	}
	if !smallest.Found() {
		points = []vehsched.TradeOffPoint{}
	}
	return a.finishSweep(ctx, job, input, report.Content{Plan: smallest, TradeOff: points}, curveRecords(points), func() error {
		return a.showCurve(input.LinePlan, smallest, points)
	})
}

func (a *app) finishSweep(ctx context.Context, job *sweepJob, input *format.Input, content report.Content, records [][]string, show func() error) error {
	writeRecords := func(w io.Writer) error { return writeCSV(w, records) }
	content.Near = job.search.today.near
	if job.results.out != "" {
		content.Comparison = a.compare(ctx, job.search.today, input.LinePlan, content.Plan)
	}
	errs := []error{a.writeResults(ctx, job.results, input, content)}
	if job.results.out != "" {
		errs = append(errs, job.results.folder.addFile(sweepName, writeRecords))
	}
	if job.csv {
		errs = append(errs, writeRecords(a.stdout))
	} else {
		errs = append(errs, show())
	}
	if err := errors.Join(errs...); err != nil {
		return err
	}
	return a.outcome(content.Plan.Status, content.Plan.Vehicles, job.gate)
}
