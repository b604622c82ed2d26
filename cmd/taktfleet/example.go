package main

import (
	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

func (a *app) exampleCommand() *cobra.Command {
	e := &export{to: format.JSON}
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
			return a.export(cmd.Context(), e, &format.Input{LinePlan: lineplan.Example()}, nil)
		},
	}
	addChoiceFlag(cmd, &e.to, "to", "format to write", format.JSON, format.CSV, format.TSV, format.XLSX, format.LinTim)
	a.addOutFlag(cmd, &e.out, exportUsage)
	return cmd
}
