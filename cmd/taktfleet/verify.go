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
		Short: "Check a plan or a day's blocks, and say how much of its bound is confirmed",
		Long: `Verify checks a plan against its line plan, or a day's blocks against their feed,
with none of the solver's code. Give it the flags that shaped the input when the
plan was made, such as --turnaround, --assume and --keep. The plan's own rule is
checked, except where a flag sets another.

It also checks the lower bound: a day's proof, or the Euler bound of a period.`,
		Example: `  taktfleet verify lines.json result/plan.json
  taktfleet verify lines.json result/plan.json --max-lines 3 --max-vehicles 95
  taktfleet verify netzgrafik.json result/plan.json --keep all --max-shift 3m
  taktfleet verify feed.zip result/blocks.json --assume depots.xlsx`,
		Args: arguments("INPUT", "PLAN"),
	}
	a.addRuleFlags(cmd)
	a.addGateFlag(cmd)
	a.addJSONFlag(cmd, "the verdict")
	a.addTodayFlags(cmd)
	a.addInputFlags(cmd)
	a.addMaxWaitFlag(cmd)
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
	if v.Valid {
		a.say(boundWords(v))
	}
	a.sayTravel(v.LinePlan, v.TravelTime, v.Unserved)
	for _, fault := range v.Faults {
		a.say(fmt.Sprintf("  %s: %s", fault.Kind, fault.Message))
	}
	return nil
}

// boundWords says which part of a valid plan's bound was confirmed.
func boundWords(v *job.Verdict) string {
	by, rest := "its proof", "the solver's branching"
	if v.LinePlan != nil {
		by = "the Euler bound"
		rest = "the solver's search"
	}
	switch {
	case v.ConfirmedBound == v.Vehicles:
		return fmt.Sprintf("No plan has fewer: %s confirms it", by)
	case v.ConfirmedBound == 0:
		return fmt.Sprintf("It has no proof, so its lower bound of %d cannot be confirmed", v.LowerBound)
	case v.ConfirmedBound >= v.LowerBound:
		return fmt.Sprintf("No plan has fewer than %d: %s confirms it", v.ConfirmedBound, by)
	}
	return fmt.Sprintf("Of its lower bound of %d, %s confirms %d; the rest comes from %s and cannot be confirmed here", v.LowerBound, by, v.ConfirmedBound, rest)
}
