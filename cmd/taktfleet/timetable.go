package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
)

func (a *app) timetableCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "timetable INPUT --circulations FILE",
		Short: "Find the best timetable for given circulations",
		Long: `Timetable finds the times at which given circulations need the fewest vehicles.
FILE is the output of 'circulations --json', a plan, or written by hand:

  {"circulations": [{"trips": ["1/forward/1", "1/backward/1"]}]}

The file's rule holds, except where a flag sets another.`,
		Example: `  taktfleet circulations lines.json --linked --max-lines 2 --json > circulations.json
  taktfleet timetable lines.json --circulations circulations.json --out result`,
		Args: arguments("INPUT"),
	}
	cmd.Flags().StringVar(&a.settings.Circulations, "circulations", "", "`FILE` with the circulations")
	a.addPlanFlags(cmd)
	a.addInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if a.settings.Circulations == "" {
			return usageError(cmd, errors.New("timetable needs --circulations FILE"))
		}
		return a.concludePlan(a.newJob(job.Open(args[0])).Timetable(cmd.Context()))
	}
	return cmd
}
