package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

func (a *app) countCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "count INPUT",
		Short: "Count the vehicles that an existing timetable needs",
		Long: `Count keeps the times of the timetable in INPUT, and finds the turns at each
terminal that need the fewest vehicles. Where the timetable breaks a constraint of
the line plan, it warns and counts all the same.`,
		Example: `  taktfleet count feed.zip --date 2024-09-05 --turnaround 5m
  taktfleet count netzgrafik.json --out today
  taktfleet count lines.json --plan result/plan.json --turnaround 10`,
		Args: arguments("INPUT"),
	}
	results := a.addResultFlags(cmd)
	a.addJSONFlag(cmd, "the timetable with its circulations")
	planPath := cmd.Flags().String("plan", "", "`PLAN` whose times to count (default those in INPUT)")
	gate, todayFlags, reading := addGateFlag(cmd), addTodayFlags(cmd, ""), addInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		input, err := a.readInput(ctx, args[0], reading, 0)
		if err != nil {
			return err
		}
		today, err := a.applyToday(ctx, todayFlags, input)
		if err != nil {
			return err
		}
		if *planPath != "" {
			given, err := a.readPlan(*planPath)
			if err != nil {
				return err
			}
			input.Timetable = given.Trips
		}
		if len(input.Timetable) == 0 {
			return a.aboutInput(errors.New("there is no timetable to count; 'taktfleet solve' makes one, and --plan counts that of a plan"))
		}
		if err := a.checkResults(results, input); err != nil {
			return err
		}
		p, err := vehsched.Count(ctx, input.LinePlan, input.Timetable)
		if err != nil && *planPath != "" {
			err = fmt.Errorf("with %s: %w", *planPath, err)
		}
		if err != nil {
			return a.aboutInput(err)
		}
		a.countDay(ctx, input, 0).addTo(p)
		a.tell(nil, faultWarnings(today.faults(input.LinePlan, p)))
		if err := errors.Join(a.writeResults(ctx, results, input, report.Content{Plan: p, Counted: true}), a.showCount(input.LinePlan, p)); err != nil {
			return err
		}
		return a.outcome(p.Status, p.Vehicles, gate)
	}
	return cmd
}

func (a *app) showCount(l *lineplan.LinePlan, p *plan.Plan) error {
	if a.json {
		return plan.Write(a.stdout, p)
	}
	a.say(counted(p.Vehicles, "vehicle") + " for this timetable" + windowWords(a.input, p))
	return a.sayDetails(l, p)
}
