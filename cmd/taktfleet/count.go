package main

import (
	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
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
	a.addResultFlags(cmd)
	a.addJSONFlag(cmd, "the timetable with its circulations")
	cmd.Flags().StringVar(&a.settings.Plan, "plan", "", "`PLAN` whose times to count (default those in INPUT)")
	a.addGateFlag(cmd)
	a.addTodayFlags(cmd)
	a.addInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return a.concludePlan(a.newJob(job.Open(args[0])).Count(cmd.Context()))
	}
	return cmd
}
