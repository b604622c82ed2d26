package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

func (a *app) exampleCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "example",
		Short: "Print the example's line plan, as a starting point for your own",
		Long: `Example prints the line plan that 'demo' solves: an intercity network with real
Dutch station names, and approximate lines, coordinates and times.`,
		Example: `  taktfleet example > lines.json
  taktfleet example --to csv > lines.csv
  taktfleet example --to xlsx --out lines.xlsx`,
		Args: arguments(),
		RunE: func(cmd *cobra.Command, _ []string) error {
			a.settings.To = cmp.Or(a.settings.To, format.JSON)
			return a.export(cmd.Context(), a.newJob(job.Given(&format.Input{LinePlan: lineplan.Example()})))
		},
	}
	addChoiceFlag(cmd, &a.settings.To, "to", "format to write", format.JSON, format.CSV, format.TSV, format.XLSX, format.LinTim)
	showDefault(cmd, "to", format.JSON)
	a.addOutFlag(cmd, exportUsage)
	return cmd
}
