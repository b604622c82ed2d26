package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// todayFlags say which timetable is today's, what to keep of it, and how far to move from it.
type todayFlags struct {
	cmd        *cobra.Command
	path       string
	keep       qualityList
	maxShift   unitTime
	maxChanged int
	frozen     []string

	leastChange, shortChange, longChange unitTime
}

// addTodayFlags takes the defaults of --max-shift, empty for no limit, and of --keep.
func addTodayFlags(cmd *cobra.Command, maxShift unitTime, keep ...vehsched.Quality) *todayFlags {
	f := &todayFlags{cmd: cmd, keep: qualityList{qualities: keep}, maxShift: maxShift}
	flags := cmd.Flags()
	flags.StringVar(&f.path, "today", "", "`PLAN` with today's timetable (default that in INPUT)")
	flags.Var(&f.keep, "keep", "what to keep of today's timetable: "+strings.Join(keepWords(), ", "))
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("keep", cobra.FixedCompletions(keepWords(), cobra.ShellCompDirectiveNoFileComp)))
	flags.Var(&f.maxShift, "max-shift", "most that any time may move from today's, in the line plan's units or as 3m")
	addNaturalFlag(cmd, &f.maxChanged, "max-changed", "most lines whose times may differ from today's")
	flags.StringSliceVar(&f.frozen, "freeze", nil, "`LIST` of lines that keep today's times, by ID")
	flags.Var(&f.leastChange, "least-change", "least wait of a connection (default the least transfer time, else 2m)")
	flags.Var(&f.shortChange, "short-change", "longest wait that counts as a connection today (default 8m)")
	flags.Var(&f.longChange, "long-change", "longest wait that keeps a connection (default 10m)")
	return f
}

// baseline is today's timetable and the limits on moving from it.
type baseline struct {
	vehsched.Today
	near plan.Near
}

// applyToday gives the input the timetable of --today, and a line plan with the requirements of --keep.
func (a *app) applyToday(ctx context.Context, f *todayFlags, input *format.Input) (baseline, error) {
	if f.path != "" {
		given, err := a.readPlan(f.path)
		if err != nil {
			return baseline{}, err
		}
		input.Marks.Layovers = nil // they are those of the input's own times
		if input.Timetable = given.Trips; len(given.Trips) == 0 {
			return baseline{}, fmt.Errorf("%s holds no timetable: its status is %s", f.path, given.Status)
		}
	}
	b, err := f.baseline(input)
	if err != nil || len(f.keep.qualities) == 0 && f.path == "" {
		return b, a.aboutInput(err)
	}
	// Reading is over, so an interrupt now still ends in today's timetable as the best plan so far.
	kept, err := vehsched.Keep(context.WithoutCancel(ctx), input.LinePlan, b.Today, f.keep.qualities...)
	if err != nil && f.path != "" {
		err = fmt.Errorf("with --today %s: %w", f.path, err)
	}
	if err != nil {
		return b, a.aboutInput(err)
	}
	if len(f.keep.qualities) > 0 {
		note := keptWords(input.LinePlan, kept)
		a.told.notes = append(a.told.notes, note)
		a.note("note: " + note) // however many notes the reader had
	}
	input.LinePlan = kept
	return b, nil
}

func (f *todayFlags) baseline(input *format.Input) (baseline, error) {
	l := input.LinePlan
	b := baseline{
		Today: vehsched.Today{
			Trips: input.Timetable, Marks: input.Marks,
			LeastChange: f.leastChange.in(input), ShortChange: f.shortChange.in(input), LongChange: f.longChange.in(input),
		},
		near: plan.Near{MaxShift: f.maxShift.in(input), Frozen: f.frozen},
	}
	if f.cmd.Flags().Changed("max-changed") {
		b.near.MaxChanged = &f.maxChanged
	}
	if len(b.Trips) == 0 && (b.near.Limited() || len(f.keep.qualities) > 0) {
		return b, errors.New("there is no timetable of today to keep or to stay near; give one with --today PLAN")
	}
	return b, errors.Join(b.Validate(), b.near.Validate(l))
}

// faults are those of a plan against its line plan and against the limits on change.
func (b baseline) faults(l *lineplan.LinePlan, p *plan.Plan) []plan.Fault {
	faults := plan.Verify(l, p)
	if slices.ContainsFunc(faults, func(f plan.Fault) bool { return f.Kind == plan.StructureFault }) {
		return faults
	}
	return append(faults, plan.VerifyNear(l, b.Trips, p, b.near)...)
}

// limitFlags names the flags that set a limit on change.
func (b baseline) limitFlags() []string {
	var names []string
	if b.near.MaxShift != nil {
		names = append(names, "--max-shift")
	}
	if b.near.MaxChanged != nil {
		names = append(names, "--max-changed")
	}
	if len(b.near.Frozen) > 0 {
		names = append(names, "--freeze")
	}
	return names
}

// keptWords counts what one line plan requires beyond another.
func keptWords(before, after *lineplan.LinePlan) string {
	var parts []string
	had := tally(before)
	for i, has := range tally(after) {
		if added := has.count - had[i].count; added > 0 {
			parts = append(parts, counted(added, has.noun))
		}
	}
	if parts == nil {
		return "--keep adds no requirement: today's timetable has nothing of the kind that the line plan does not ask already"
	}
	return "kept from today's timetable: " + strings.Join(parts, ", ")
}

type nounCount struct {
	noun  string
	count int
}

func tally(l *lineplan.LinePlan) []nounCount {
	var symmetric, ordered, platforms, layovers, headways, connections int
	for _, activity := range l.Activities {
		headways, connections = headways+oneIf(activity.Name == "headway"), connections+oneIf(activity.Name == "connection")
	}
	for _, line := range l.Lines {
		symmetric += oneIf(line.Symmetry != nil)
	}
	for _, track := range l.Tracks {
		ordered += oneIf(track.Overtaking != nil && !*track.Overtaking)
	}
	for _, stop := range l.Stops {
		platforms, layovers = platforms+oneIf(stop.Platforms != nil), layovers+oneIf(stop.Turnaround != nil)
	}
	return []nounCount{
		{"connection", len(l.Connections) + connections}, {"interval", len(l.Intervals)}, {"headway", headways}, {"symmetric line", symmetric},
		{"fixed time", len(l.FixedTimes)}, {"overtaking ban", ordered}, {"platform count", platforms},
		{"layover", layovers}, {"other time range", len(l.Activities) - headways - connections},
	}
}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
