package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

func (a *app) solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve INPUT",
		Short: "Find the timetable and circulations with the fewest vehicles",
		Long: `Solve finds the timetable and the circulations that run a line plan with the fewest
vehicles, and a bound that no plan can beat. If INPUT holds a timetable, it starts
from that one, and prints the saving and what it costs; --keep and --max-shift
limit that. If there is demand, it then shortens the passengers' travel time.
Ctrl-C ends the search and gives the best plan so far.`,
		Example: `  taktfleet solve lines.json --out result
  taktfleet solve lines.xlsx --linked --max-lines 3 --turnaround 8m
  taktfleet solve feed.zip --date 2024-09-05 --route-type bus --time-limit 5m
  taktfleet solve netzgrafik.json --keep all --max-shift 3m
  taktfleet solve lines.json --effort 100 --threads 2 --max-vehicles 95 --json`,
		Args: arguments("INPUT"),
	}
	job := a.addSolveFlags(cmd)
	addNaturalFlag(cmd, &job.search.options.SpareVehicles, "spare-vehicles", "vehicles above the fewest that may be spent on shorter travel times")
	start := cmd.Flags().String("start", "", "`PLAN` to start from")
	reading := addInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		input, err := a.readInput(cmd.Context(), args[0], reading, job.search.total())
		if err != nil {
			return err
		}
		if err := a.useToday(cmd.Context(), job.today, job.search, input); err != nil {
			return err
		}
		if job.search.options.SpareVehicles > 0 && input.LinePlan.Demand == nil {
			return a.aboutInput(errNoDemand)
		}
		if *start != "" {
			if job.search.options.Start, err = a.readPlanOf(input, job.search.today, *start); err != nil {
				return err
			}
			job.results.start = planFile(*start)
			a.release(job.results.start) // so that a run can go on in its own folder
		}
		return a.solve(cmd.Context(), job, input, func(options vehsched.Options) (*plan.Plan, error) {
			return vehsched.Solve(cmd.Context(), input.LinePlan, options)
		})
	}
	return cmd
}

var errNoDemand = errors.New("--spare-vehicles buys travel time, but the input has no demand; give --demand FILE")

// planJob holds the flags of a command that searches for one plan.
type planJob struct {
	search  *search
	gate    *gate
	results *results
	today   *todayFlags
}

func (a *app) addPlanFlags(cmd *cobra.Command) planJob {
	results := a.addResultFlags(cmd)
	a.addJSONFlag(cmd, "the plan")
	job := planJob{a.addSearchFlags(cmd), addGateFlag(cmd), results, addTodayFlags(cmd, "")}
	job.search.addTimetablerFlag()
	return job
}

func (a *app) addSolveFlags(cmd *cobra.Command) planJob {
	job := a.addPlanFlags(cmd)
	job.search.addMethodFlag()
	return job
}

// solve runs a solver, and prints and writes its plan.
func (a *app) solve(ctx context.Context, job planJob, input *format.Input, solver func(vehsched.Options) (*plan.Plan, error)) error {
	if err := a.checkResults(job.results, input); err != nil {
		return err
	}
	job.search.options.Save = job.results.saver()
	wholeDay := a.countDay(ctx, input, job.search.total())
	p, err := runSearch(ctx, a, job.search, input, job.results.writingTime(input), solver)
	if err != nil {
		return err
	}
	wholeDay.addTo(p)
	remarks := a.measureSaving(ctx, input, p)
	var comparison *vehsched.Comparison
	if !a.json || job.results.out != "" {
		comparison = a.compare(ctx, job.search.today, input.LinePlan, p)
	}
	content := report.Content{Plan: p, Comparison: comparison, Near: job.search.today.near}
	if err := errors.Join(a.writeResults(ctx, job.results, input, content), a.showPlan(input.LinePlan, p, comparison, remarks)); err != nil {
		return err
	}
	return a.outcome(p.Status, p.Vehicles, job.gate)
}
