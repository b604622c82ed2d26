package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/vehsched"
)

func (a *app) sweepCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sweep INPUT",
		Short: "Show vehicles against the circulation limit, or against travel time",
		Long: `Sweep solves the line plan for one limit on circulations after another, and names
the smallest limit that reaches the smallest fleet. The rows share the time limit.

With --spare-vehicles K it keeps the rule fixed instead, and shows the travel time
that each of up to K more vehicles buys, or with --aim knock-on the punctuality.`,
		Example: `  taktfleet sweep lines.json --out result
  taktfleet sweep lines.json --family trips --first 2 --last 8 --csv
  taktfleet sweep lines.json --demand demand.csv --spare-vehicles 5`,
		Args: arguments("INPUT"),
	}
	s := &a.settings
	addChoiceFlag(cmd, &s.Family, "family", "what to limit", vehsched.LinkedLines, vehsched.Lines, vehsched.Trips)
	showDefault(cmd, "family", vehsched.LinkedLines)
	addNaturalFlag(cmd, &s.First, "first", "first limit (default 1 line or 2 trips)")
	addNaturalFlag(cmd, &s.Last, "last", "last limit (default until nothing more can be saved, for at most 12 rows)")
	a.addResultFlags(cmd)
	a.addJSONFlag(cmd, "the rows")
	asCSV := cmd.Flags().Bool("csv", false, "print the rows as CSV, and nothing else")
	a.addSearchFlags(cmd)
	a.addGateFlag(cmd)
	addOptionalFlag(cmd, &s.SpareVehicles, "spare-vehicles", "show what up to so many vehicles above the fewest buy")
	a.addAimFlag(cmd)
	a.addTodayFlags(cmd)
	a.addInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		given := cmd.Flags().Changed
		if a.json && *asCSV {
			return usageError(cmd, errors.New("give --json or --csv, not both"))
		}
		if given("spare-vehicles") && (given("family") || given("first") || given("last")) {
			return usageError(cmd, errors.New("--spare-vehicles keeps the rule fixed, so --family, --first and --last do not apply"))
		}
		sweep, err := a.newJob(job.Open(args[0])).Sweep(cmd.Context())
		if sweep == nil {
			return err
		}
		return a.conclude(sweep, err, func() error {
			switch {
			case *asCSV:
				return sweep.WriteCSV(a.stdout)
			case sweep.Sweep == nil:
				return a.showCurve(sweep)
			}
			a.showLimits(sweep)
			return nil
		})
	}
	return cmd
}
