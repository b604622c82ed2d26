package main

import (
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched"
)

// addLimitFlags adds the flags that bound a search.
func (a *app) addLimitFlags(cmd *cobra.Command) {
	s := &a.settings
	inSeconds := func(text string) error {
		_, err := job.ParseTime(text, "s")
		return err
	}
	cmd.Flags().Var(checkedText[string]{&s.TimeLimit, inSeconds}, "time-limit", "time for the whole run, reading and writing included; 0 for none")
	showDefault(cmd, "time-limit", fmt.Sprintf("%gs", job.DefaultTimeLimit.Seconds()))
	inGroup(cmd, searchGroup, func() {
		addNaturalFlag(cmd, &s.Effort, "effort", "limit the work, not the time, for repeatable results; 10 is about a second")
		addNaturalFlag(cmd, &s.Threads, "threads", "number of threads (default all cores)")
		cmd.Flags().Uint64Var(&s.Seed, "seed", 0, "seed `N` of the search's random choices")
	})
}

// addSearchFlags adds the flags that every command which calls a period's solver has.
func (a *app) addSearchFlags(cmd *cobra.Command) {
	a.addRuleFlags(cmd)
	a.addLimitFlags(cmd)
	inGroup(cmd, searchGroup, func() {
		addChoiceFlag(cmd, &a.settings.LP, "lp", "engine for linear programs", lp.Auto, lp.Gonum, lp.Sparse)
		showDefault(cmd, "lp", lp.Auto)
	})
}

// addRuleFlags adds the flags that limit circulations.
func (a *app) addRuleFlags(cmd *cobra.Command) {
	s := &a.settings
	inGroup(cmd, searchGroup, func() {
		addOptionalFlag(cmd, &s.MaxLines, "max-lines", "most lines in a circulation (default no limit)")
		addOptionalFlag(cmd, &s.MaxTrips, "max-trips", "most trips in a circulation (default no limit)")
		cmd.Flags().BoolFunc("linked", "a circulation has as many forward as backward trips of each line", func(text string) error {
			linked, err := strconv.ParseBool(text)
			s.Linked = &linked
			return err
		})
	})
}

func (a *app) addMethodFlag(cmd *cobra.Command) {
	inGroup(cmd, searchGroup, func() {
		addChoiceFlag(cmd, &a.settings.Method, "method", "way to solve", vehsched.Auto, vehsched.Sequential, vehsched.Integrated)
		showDefault(cmd, "method", vehsched.Auto)
	})
}

func (a *app) addAimFlag(cmd *cobra.Command) {
	inGroup(cmd, searchGroup, func() {
		addChoiceFlag(cmd, &a.settings.Aim, "aim", "what to make small at the fewest vehicles (default travel time if there is demand)",
			vehsched.AimKnockOn, vehsched.AimTravelTime)
	})
}

func (a *app) addTimetablerFlag(cmd *cobra.Command) {
	inGroup(cmd, searchGroup, func() {
		addChoiceFlag(cmd, &a.settings.Timetabler, "timetabler", "engine that times given circulations (not used by --method auto)",
			vehsched.Learning, vehsched.ModuloSimplex, vehsched.MILP)
		showDefault(cmd, "timetabler", vehsched.Learning)
	})
}
