package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
)

func (a *app) convertCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "convert INPUT --to FORMAT",
		Short: "Write a line plan in another format, or a model as MPS",
		Long: `Convert writes the line plan of INPUT in another format, with the times of --plan
or else those of INPUT. A format of one file goes to standard output unless --out
names a file; others need --out to name a folder. With --keep, the line plan has
the requirements that are kept from today's timetable.

With --to mps it writes an integer program for another solver: the choice of
circulations, the timetable for given circulations, or both at once. The rule
and the limits of the search apply only to these.`,
		Example: `  taktfleet convert feed.zip --to json > lines.json
  taktfleet convert lines.json --to gtfs --plan result/plan.json --out feed.zip
  taktfleet convert lines.json --to mps --model circulations --linked --max-lines 3`,
		Args: arguments("INPUT"),
	}
	s := &a.settings
	addChoiceFlag(cmd, &s.To, "to", "format to write", append(format.Writable(), job.MPS)...)
	a.addOutFlag(cmd, exportUsage)
	cmd.Flags().StringVar(&s.Plan, "plan", "", "`PLAN` whose times and circulations to write")
	addChoiceFlag(cmd, &s.Model, "model", "model for --to mps", vehsched.CirculationsModel, vehsched.TimetableModel, vehsched.IntegratedModel)
	showDefault(cmd, "model", vehsched.IntegratedModel)
	a.addSearchFlags(cmd)
	a.addTodayFlags(cmd)
	a.addInputFlags(cmd)
	a.addRollOutFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case s.To == "":
			return usageError(cmd, errors.New("convert needs --to FORMAT"))
		case s.To != job.MPS && s.Model != "":
			return usageError(cmd, errors.New("--model needs --to mps"))
		case s.To == job.MPS && s.Plan != "":
			return usageError(cmd, errors.New("a model has no room for --plan"))
		}
		return a.export(cmd.Context(), a.newJob(job.Open(args[0])))
	}
	return cmd
}
