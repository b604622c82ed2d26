package main

import (
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report"
)

func (a *app) reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report INPUT PLAN",
		Short: "Write the HTML report of a plan",
		Long: `Report writes one HTML file that works offline: the circulations, time-distance
diagrams, the network, the turns at each terminal and the timetables.`,
		Example: "  taktfleet report lines.json result/plan.json --out report.html",
		Args:    arguments("INPUT", "PLAN"),
	}
	var out string
	a.addOutFlag(cmd, &out, "`FILE` to write, or - for standard output (default report.html)")
	todayFlags, reading := addTodayFlags(cmd, ""), addInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		input, err := a.readInput(cmd.Context(), args[0], reading, 0)
		if err != nil {
			return err
		}
		today, err := a.applyToday(cmd.Context(), todayFlags, input)
		if err != nil {
			return err
		}
		p, err := a.readPlanOf(input, today, args[1])
		if err != nil {
			return err
		}
		if len(plan.VerifyNear(input.LinePlan, today.Trips, p, today.near)) > 0 {
			today.near = plan.Near{} // the report must not claim limits that the plan breaks
		}
		if out != "-" && namesFolder(out) {
			out = filepath.Join(out, reportName)
		}
		return a.writeFile(out, func(w io.Writer) error {
			return report.Write(w, report.Content{
				LinePlan: input.LinePlan, Plan: p, Notes: a.told.all(),
				Comparison: a.compare(cmd.Context(), today, input.LinePlan, p), Near: today.near,
				// Only count makes a plan with faults, and it gives its fleet as today's.
				Counted: p.TodayVehicles == p.Vehicles && len(plan.Verify(input.LinePlan, p)) > 0,
			})
		})
	}
	return cmd
}
