package main

import (
	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/example"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

func (a *app) demoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Solve the built-in example",
		Long: `Demo is 'solve' on the line plan that 'example' prints: an intercity network with
real Dutch station names, and approximate lines, coordinates and times.`,
		Example: `  taktfleet demo
  taktfleet demo savings
  taktfleet demo blocks
  taktfleet demo --max-lines 1
  taktfleet demo --turnaround 10 --out result`,
		Args: arguments(),
	}
	a.addSolveFlags(cmd)
	linePlan := addExampleFlags(cmd)
	cmd.AddCommand(a.demoSavingsCommand(), a.demoBlocksCommand())
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		l := linePlan()
		a.Say(l.Name + ", " + words.Counted(len(l.Lines), "line"))
		return a.concludePlan(a.newJob(job.Given(&format.Input{LinePlan: l})).Solve(cmd.Context()))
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
	a.addSavingsFlags(cmd)
	linePlan := addExampleFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		l := linePlan()
		a.Say(l.Name + ", " + words.Counted(len(l.Lines), "line") + ", with an invented timetable")
		return a.concludeSavings(a.newJob(job.Given(example.WithTimetable(l))).Savings(cmd.Context()))
	}
	return cmd
}

func (a *app) demoBlocksCommand() *cobra.Command {
	const effort = 20
	cmd := &cobra.Command{
		Use:   "blocks",
		Short: "Plan a day of a small town with two depots and battery buses",
		Long: `This is 'blocks' on the feed of an invented town with five bus routes. It has two
depots, of which one can charge battery buses, and one route needs long buses.

--out also writes those assumptions. Change them, and give them back with --assume.`,
		Example: `  taktfleet demo blocks
  taktfleet demo blocks --max-wait 20m --out result
  taktfleet demo blocks --assume result/assumptions.json`,
		Args: arguments(),
	}
	a.addOutFlag(cmd, "`DIR` to write gtfs.zip, report.html and the sheets to")
	a.addJSONFlag(cmd, "the blocks")
	cmd.Flags().StringVar(&a.settings.Assume, "assume", "", "`FILE` with assumptions in place of the town's")
	a.addMaxWaitFlag(cmd)
	a.addLimitFlags(cmd)
	showDefault(cmd, "time-limit", "about 2s")
	a.addGateFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		a.Say(example.TownName)
		if a.settings.Assume == "" {
			a.settings.Rows = example.TownAssumptions()
		}
		if a.settings.TimeLimit == "" && a.settings.Effort == 0 {
			a.settings.Effort = effort
		}
		return a.concludeBlocks(a.newJob(job.InMemory(example.TownFile, example.TownFeed())).Blocks(cmd.Context()))
	}
	return cmd
}

// addExampleFlags returns what makes the example as those flags change it.
func addExampleFlags(cmd *cobra.Command) func() *lineplan.LinePlan {
	var turnaround, headway wholeMinutes
	flags := cmd.Flags()
	flags.Var(&turnaround, "turnaround", "least time between a vehicle's trips (default the example's)")
	flags.Var(&headway, "headway", "least time between trips on a track (default the example's)")
	showDefault(cmd, "turnaround", "")
	showDefault(cmd, "headway", "")
	return func() *lineplan.LinePlan {
		l := lineplan.Example()
		if flags.Changed("turnaround") {
			l.Defaults.Turnaround = int(turnaround)
		}
		if flags.Changed("headway") {
			l.Defaults.Headway = int(headway)
		}
		return l
	}
}
