package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/plan"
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
	path := cmd.Flags().String("circulations", "", "`FILE` with the circulations")
	job, reading := a.addPlanFlags(cmd), addInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *path == "" {
			return usageError(cmd, errors.New("timetable needs --circulations FILE"))
		}
		input, err := a.readInput(cmd.Context(), args[0], reading, job.search.total())
		if err != nil {
			return err
		}
		if err := a.useToday(cmd.Context(), job.today, job.search, input); err != nil {
			return err
		}
		var circulations []plan.Circulation
		if err := a.readFile(*path, func(r io.Reader) (err error) {
			circulations, job.search.options.Rule, err = plan.ReadCirculations(r)
			return err
		}); err != nil {
			return err
		}
		return a.solve(cmd.Context(), job, input, func(options vehsched.Options) (*plan.Plan, error) {
			p, err := vehsched.Timetable(cmd.Context(), input.LinePlan, circulations, options)
			if err != nil {
				return nil, fmt.Errorf("with %s: %w", *path, err)
			}
			return p, nil
		})
	}
	return cmd
}
