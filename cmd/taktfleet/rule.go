package main

import (
	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// ruleFlags are the flags that limit circulations.
type ruleFlags struct {
	plan.Rule
	cmd *cobra.Command
}

func addRuleFlags(cmd *cobra.Command) *ruleFlags {
	r := &ruleFlags{cmd: cmd}
	addNaturalFlag(cmd, &r.MaxLines, "max-lines", "most lines in a circulation (default no limit)")
	addNaturalFlag(cmd, &r.MaxTrips, "max-trips", "most trips in a circulation (default no limit)")
	cmd.Flags().BoolVar(&r.Linked, "linked", false, "a circulation has as many forward as backward trips of each line")
	return r
}

// over returns a file's rule with the parts replaced that the flags name.
func (r *ruleFlags) over(rule plan.Rule) plan.Rule {
	if r.cmd.Flags().Changed("max-lines") {
		rule.MaxLines = r.MaxLines
	}
	if r.cmd.Flags().Changed("max-trips") {
		rule.MaxTrips = r.MaxTrips
	}
	if r.cmd.Flags().Changed("linked") {
		rule.Linked = r.Linked
	}
	return rule
}
