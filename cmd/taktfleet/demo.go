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
  taktfleet demo savings
  taktfleet demo --max-lines 1
  taktfleet demo --turnaround 10 --out result`,
		Args: arguments(),
	}
	job := a.addSolveFlags(cmd)
	l := addExampleFlags(cmd)
	cmd.AddCommand(a.demoSavingsCommand())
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

func (a *app) demoSavingsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "savings",
		Short: "Find small changes that save vehicles in a timetable of the example",
		Long: `This is 'savings' on the example, with an invented symmetric timetable as today's
and planned connections at its hubs.`,
		Example: `  taktfleet demo savings
  taktfleet demo savings --max-shift 1m --freeze IC1,IC2
  taktfleet demo savings --step 105 --out result`,
		Args: arguments(),
	}
	job, l := a.addSavingsFlags(cmd), addExampleFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		a.note(l.Name + ", " + counted(len(l.Lines), "line") + ", with an invented timetable")
		return a.savings(cmd.Context(), job, withDemoTimetable(l))
	}
	return cmd
}

// addExampleFlags returns the example that those flags change.
func addExampleFlags(cmd *cobra.Command) *lineplan.LinePlan {
	l := lineplan.Example()
	cmd.Flags().Var((*wholeMinutes)(&l.Defaults.Turnaround), "turnaround", "least time between a vehicle's trips")
	cmd.Flags().Var((*wholeMinutes)(&l.Defaults.Headway), "headway", "least time between trips on a track")
	return l
}
