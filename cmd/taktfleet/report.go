package main

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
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
	a.addOutFlag(cmd, "`FILE` to write, or - for standard output (default report.html)")
	a.addTodayFlags(cmd)
	a.addInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		a.settings.Plan = args[1]
		j := a.newJob(job.Open(args[0]))
		page, err := j.Report(cmd.Context())
		if err != nil {
			return err
		}
		out := j.Out
		if out != "-" && namesFolder(out) {
			out = filepath.Join(out, page.Name)
		}
		return a.writeFile(j.Guard, out, page.Data)
	}
	return cmd
}
