package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func (a *app) circulationsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "circulations INPUT",
		Short: "Find the cheapest circulations, without a timetable",
		Long: `Circulations covers every trip with circulations that keep the rule, as if each
could run at its shortest times. No timetable can do with fewer vehicles than the
bound it gives; headways, even spacing and requirements may call for more.
Of the requirements it keeps turns; it knows no times, so it leaves the rest aside.`,
		Example: `  taktfleet circulations lines.json --linked --max-lines 4
  taktfleet circulations lines.json --max-trips 6 --json > circulations.json`,
		Args: arguments("INPUT"),
	}
	a.addJSONFlag(cmd, "the circulations")
	search, gate, reading := a.addSearchFlags(cmd), addGateFlag(cmd), addInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		input, err := a.readInput(ctx, args[0], reading, search.total())
		if err != nil {
			return err
		}
		cover, err := runSearch(ctx, a, search, input, 0, func(options vehsched.Options) (*vehsched.Cover, error) {
			return vehsched.Circulations(ctx, input.LinePlan, options)
		})
		if err != nil {
			return err
		}
		if err := a.showCover(input.LinePlan, cover); err != nil {
			return err
		}
		return a.outcome(cover.Status, cover.Vehicles, gate)
	}
	return cmd
}

func (a *app) showCover(l *lineplan.LinePlan, cover *vehsched.Cover) error {
	if a.json {
		return writeJSON(a.stdout, cover)
	}
	a.say(headline(cover.Status, cover.Vehicles, cover.LowerBound))
	if len(cover.Circulations) == 0 {
		return nil
	}
	a.say(fmt.Sprintf("This is without a timetable, which may need more. With no rule the bound is %d.", cover.EulerBound))
	return a.sayDetails(l, &plan.Plan{Rule: cover.Rule, Circulations: cover.Circulations})
}
