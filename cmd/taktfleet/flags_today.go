package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// addTodayFlags adds the flags that say which timetable is today's, what to keep of it, and how far to move from it.
func (a *app) addTodayFlags(cmd *cobra.Command) {
	s := &a.settings
	flags := cmd.Flags()
	inGroup(cmd, todayGroup, func() {
		flags.StringVar(&s.Today, "today", "", "`FILE` with today's timetable: a plan, or any input with times (default INPUT)")
		a.addKeepFlag(cmd)
		addTimeFlag(cmd, &s.MaxShift, "max-shift", "most that any time may move from today's, in the line plan's units or as 3m")
		addOptionalFlag(cmd, &s.MaxChanged, "max-changed", "most lines whose times may differ from today's")
		flags.StringSliceVar(&s.Freeze, "freeze", nil, "`LIST` of lines that keep today's times, by ID")
		a.addMoveFlag(cmd)
		addTimeFlag(cmd, &s.LeastChange, "least-change", "least wait of a connection (default the least transfer time, else 2m)")
		addTimeFlag(cmd, &s.ShortChange, "short-change", "longest wait that counts as a connection today (default 8m)")
		addTimeFlag(cmd, &s.LongChange, "long-change", "longest wait that keeps a connection (default 10m)")
	})
	a.addReserveFlags(cmd)
}

// addKeepFlag adds --keep. Each use of it adds to the earlier ones.
func (a *app) addKeepFlag(cmd *cobra.Command) {
	cmd.Flags().Func("keep", "`LIST` of what to keep of today's timetable: "+strings.Join(keep.Words(), ", "), func(text string) error {
		set, err := keep.Parse(text)
		a.settings.Keep = append(a.settings.Keep, strings.Split(set.String(), ",")...)
		return err
	})
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("keep", cobra.FixedCompletions(keep.Words(), cobra.ShellCompDirectiveNoFileComp)))
}

func (a *app) addMoveFlag(cmd *cobra.Command) {
	cmd.Flags().StringSliceVar(&a.settings.Move, "move", nil, "`LIST` of moves to make first, in minutes, as S1=2 or S1/forward=-1; those lines move no further")
}

// addReserveFlags adds the flags about punctuality.
func (a *app) addReserveFlags(cmd *cobra.Command) {
	inGroup(cmd, todayGroup, func() {
		addTimeFlag(cmd, &a.settings.Reserve, "reserve", "time that each new turn must have beyond its turnaround")
		addTimeFlag(cmd, &a.settings.Delay, "delay", "how late a trip leaves, for the knock-on delay (default 5m)")
	})
}
