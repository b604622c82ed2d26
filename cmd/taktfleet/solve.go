package main

import (
	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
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
	a.addSolveFlags(cmd)
	inGroup(cmd, searchGroup, func() {
		addOptionalFlag(cmd, &a.settings.SpareVehicles, "spare-vehicles", "vehicles above the fewest that may be spent on the aim")
		cmd.Flags().StringVar(&a.settings.Start, "start", "", "`PLAN` to start from")
	})
	a.addInputFlags(cmd)
	leadWith(cmd, "keep", "max-shift")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return a.concludePlan(a.newJob(job.Open(args[0])).Solve(cmd.Context()))
	}
	return cmd
}

// addPlanFlags adds the flags of a command that searches for one plan.
func (a *app) addPlanFlags(cmd *cobra.Command) {
	a.addResultFlags(cmd)
	a.addJSONFlag(cmd, "the plan")
	a.addSearchFlags(cmd)
	a.addGateFlag(cmd)
	a.addTodayFlags(cmd)
	a.addTimetablerFlag(cmd)
}

func (a *app) addSolveFlags(cmd *cobra.Command) {
	a.addPlanFlags(cmd)
	a.addMethodFlag(cmd)
	a.addAimFlag(cmd)
}

// concludePlan prints the solution of a job, if it has one.
func (a *app) concludePlan(s *job.Solution, err error) error {
	if s == nil {
		return err
	}
	return a.conclude(s, err, func() error { return a.showPlan(s.Answer, s.Content) })
}
