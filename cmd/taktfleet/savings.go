package main

import (
	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
)

func (a *app) savingsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "savings INPUT",
		Short: "Find the smallest changes to today's timetable that save vehicles",
		Long: `Savings finds, for each fleet below today's, the timetable that reaches it with the
fewest changed lines, and a bound that none within the limits can beat. It says
what to move, which changes work on their own, and what stands in the way of one
more vehicle. Ctrl-C ends the search and gives the steps so far.

On a GTFS feed it shifts routes to lower the peak of the whole day, unless --period
or --from asks for one period. --turnaround may then also be 10% of the trip, or today.`,
		Example: `  taktfleet savings netzgrafik.json --out result
  taktfleet savings lines.json --today plan.json --max-shift 5m --step 39 --out result
  taktfleet savings feed.zip --date 2024-09-05 --turnaround 5m --out result
  taktfleet savings feed.zip --max-shift 5m --keep none --freeze 1,2 --max-changed 4`,
		Args: arguments("INPUT"),
	}
	a.addSavingsFlags(cmd)
	a.addInputFlags(cmd)
	a.addMaxWaitFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return a.concludeSavings(a.newJob(job.Open(args[0])).Savings(cmd.Context()))
	}
	return cmd
}

func (a *app) addSavingsFlags(cmd *cobra.Command) {
	a.addResultFlags(cmd)
	a.addJSONFlag(cmd, "the steps")
	addNaturalFlag(cmd, &a.settings.Step, "step", "number of vehicles of the step to describe and to write (default the last)")
	a.addTodayFlags(cmd)
	showDefault(cmd, "keep", "all")
	showDefault(cmd, "max-shift", job.DefaultMaxShift)
	leadWith(cmd, "keep", "max-shift")
	a.addSearchFlags(cmd)
	a.addGateFlag(cmd)
}

// concludeSavings prints the result of a job, if it has one.
func (a *app) concludeSavings(result job.Result, err error) error {
	switch s := result.(type) {
	case *job.PeriodSavings:
		return a.conclude(s, err, func() error { return a.showAdvice(s) })
	case *job.DaySavings:
		return a.conclude(s, err, func() error { return a.showDaySavings(s) })
	}
	return err
}
