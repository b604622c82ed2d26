package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
)

func (a *app) verifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify INPUT PLAN",
		Short: "Check a plan and name every broken constraint",
		Long: `Verify checks a plan against its line plan, with none of the solver's code. Give
it the flags that shaped the line plan when the plan was made, such as --turnaround
and --keep. The plan's own rule is checked, except where a flag sets another.`,
		Example: `  taktfleet verify lines.json result/plan.json
  taktfleet verify lines.json result/plan.json --max-lines 3 --max-vehicles 95
  taktfleet verify netzgrafik.json result/plan.json --keep all --max-shift 3m`,
		Args: arguments("INPUT", "PLAN"),
	}
	a.addRuleFlags(cmd)
	a.addGateFlag(cmd)
	a.addJSONFlag(cmd, "the verdict")
	a.addTodayFlags(cmd)
	a.addInputFlags(cmd)
	leadWith(cmd, "keep", "max-shift", "max-vehicles")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		a.settings.Plan = args[1]
		v, err := a.newJob(job.Open(args[0])).Verify(cmd.Context())
		if err != nil {
			return err
		}
		if err := a.showVerdict(v); err != nil {
			return err
		}
		if !v.Valid {
			return exitCheckFailed
		}
		return a.outcome(v.Status, v.Vehicles)
	}
	return cmd
}

func (a *app) showVerdict(v *job.Verdict) error {
	if a.json {
		return job.WriteJSON(a.stdout, v)
	}
	if v.Valid {
		a.say("The plan is valid: " + words.Counted(v.Vehicles, "vehicle"))
	} else {
		a.say("The plan is not valid: " + words.Counted(len(v.Faults), "fault"))
	}
	a.sayTravel(v.LinePlan, v.TravelTime, v.Unserved)
	for _, fault := range v.Faults {
		a.say(fmt.Sprintf("  %s: %s", fault.Kind, fault.Message))
	}
	return nil
}
