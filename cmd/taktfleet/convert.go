package main

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// mps is a format of models, which the package format does not know.
const mps format.Kind = "mps"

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
	e, model := &export{}, vehsched.IntegratedModel
	addChoiceFlag(cmd, &e.to, "to", "format to write", append(format.Writable(), mps)...)
	a.addOutFlag(cmd, &e.out, exportUsage)
	planPath := cmd.Flags().String("plan", "", "`PLAN` whose times and circulations to write")
	addChoiceFlag(cmd, &model, "model", "model for --to mps", vehsched.CirculationsModel, vehsched.TimetableModel, vehsched.IntegratedModel)
	search, today, reading := a.addSearchFlags(cmd), addTodayFlags(cmd, ""), addInputFlags(cmd)
	e.addDayFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		if e.to == "" {
			return usageError(cmd, errors.New("convert needs --to FORMAT"))
		}
		if e.to != mps && cmd.Flags().Changed("model") {
			return usageError(cmd, errors.New("--model needs --to mps"))
		}
		if e.to == mps && *planPath != "" {
			return usageError(cmd, errors.New("a model has no room for --plan"))
		}
		input, err := a.readInput(ctx, args[0], reading, 0)
		if err != nil {
			return err
		}
		if err := a.useToday(ctx, today, search, input); err != nil {
			return err
		}
		if dropped := droppedFlags(e.to, model, today, search.today); dropped != nil {
			a.warn("what is written has no room for " + strings.Join(dropped, " and ") + "; give that again when you solve it")
		}
		if e.to == mps {
			return a.writeModel(ctx, search, input, model, e.out)
		}
		var p *plan.Plan
		if *planPath != "" {
			if p, err = a.readPlanOf(input, search.today, *planPath); err != nil {
				return err
			}
		}
		return a.export(ctx, e, input, p)
	}
	return cmd
}

// droppedFlags names the flags about today's timetable that a format, or a model, cannot hold.
func droppedFlags(to format.Kind, model vehsched.Model, flags *todayFlags, today baseline) []string {
	if to == mps && model != vehsched.CirculationsModel {
		return nil
	}
	dropped := today.limitFlags()
	if len(flags.keep.qualities) > 0 && (to == mps || to == format.Netzgrafik) {
		dropped = append(dropped, "--keep")
	}
	return dropped
}

func (a *app) writeModel(ctx context.Context, s *search, input *format.Input, model vehsched.Model, out string) error {
	return a.writeFile(out, func(w io.Writer) error {
		_, err := runSearch(ctx, a, s, input, 0, func(options vehsched.Options) (struct{}, error) {
			return struct{}{}, vehsched.WriteModel(ctx, w, input.LinePlan, model, options)
		})
		return err
	})
}
