package main

import (
	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
)

// savingsJob holds the flags of savings, which works on a whole day or on one period.
type savingsJob struct {
	cmd     *cobra.Command
	results *results
	search  *search
	today   *todayFlags
	gate    *gate
	reading *format.Options
	step    int // the vehicles of the step to write, or 0 for the last
}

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
	job := a.addSavingsFlags(cmd)
	job.reading = addInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if job.reading.Period == "" && job.reading.From == "" && format.IsFeed(orStdin(args[0])) {
			return a.daySavings(cmd.Context(), job, args[0])
		}
		return a.periodSavings(cmd.Context(), job, args[0])
	}
	return cmd
}

func (a *app) addSavingsFlags(cmd *cobra.Command) *savingsJob {
	job := &savingsJob{cmd: cmd, results: a.addResultFlags(cmd)}
	a.addJSONFlag(cmd, "the steps")
	addNaturalFlag(cmd, &job.step, "step", "number of vehicles of the step to describe and to write (default the last)")
	job.today = addTodayFlags(cmd, "3m", vehsched.Qualities()...)
	job.search, job.gate = a.addSearchFlags(cmd), addGateFlag(cmd)
	return job
}
