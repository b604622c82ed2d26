package main

import (
	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func (a *app) demoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Solve the built-in example",
		Long: `Demo is 'solve' on the line plan that 'example' prints: an intercity network with
real Dutch station names, and approximate lines, coordinates and times.`,
		Example: `  taktfleet demo
  taktfleet demo --max-lines 1
  taktfleet demo --turnaround 10 --out result`,
		Args: arguments(),
	}
	job := a.addSolveFlags(cmd)
	l := lineplan.Example()
	cmd.Flags().Var((*wholeMinutes)(&l.Defaults.Turnaround), "turnaround", "least time between a vehicle's trips")
	cmd.Flags().Var((*wholeMinutes)(&l.Defaults.Headway), "headway", "least time between trips on a track")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		a.note(l.Name + ", " + counted(len(l.Lines), "line"))
		input := &format.Input{LinePlan: l}
		if err := a.useToday(cmd.Context(), job.today, job.search, input); err != nil {
			return err
		}
		return a.solve(cmd.Context(), job, input, func(options vehsched.Options) (*plan.Plan, error) {
			return vehsched.Solve(cmd.Context(), input.LinePlan, options)
		})
	}
	return cmd
}
