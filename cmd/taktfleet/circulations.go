package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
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
	a.addSearchFlags(cmd)
	a.addGateFlag(cmd)
	a.addInputFlags(cmd)
	leadWith(cmd, "max-lines", "max-trips", "linked")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		cover, err := a.newJob(job.Open(args[0])).Cover(cmd.Context())
		if err != nil {
			return err
		}
		return a.conclude(cover, nil, func() error { return a.showCover(cover) })
	}
	return cmd
}

func (a *app) showCover(cover *job.Cover) error {
	found := cover.Found
	a.sayAnswer(cover.Answer)
	if len(found.Circulations) == 0 {
		return nil
	}
	a.say(fmt.Sprintf("This is without a timetable, which may need more. With no rule the bound is %d.", found.EulerBound))
	return a.sayDetails(cover.Period.LinePlan, &plan.Plan{Rule: found.Rule, Circulations: found.Circulations})
}
