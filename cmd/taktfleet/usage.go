package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// usageError points to the help, and to the nearest flag if one was misspelt.
func usageError(cmd *cobra.Command, err error) error {
	hint := ""
	if typed, unknown := strings.CutPrefix(err.Error(), "unknown flag: --"); unknown {
		limit := min(len(typed)/2+1, 3)
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if distance := levenshtein.ComputeDistance(typed, flag.Name); distance < limit {
				limit, hint = distance, fmt.Sprintf("; did you mean --%s?", flag.Name)
			}
		})
	}
	return fmt.Errorf("%w%s\nRun '%s --help' for usage", err, hint, cmd.CommandPath())
}

// commandFirst moves the command before any switches that lead, as in "--json solve INPUT".
// Cobra would take it for the value of the last.
func commandFirst(root *cobra.Command, args []string) []string {
	at := slices.IndexFunc(args, func(arg string) bool { return !strings.HasPrefix(arg, "-") })
	if at < 1 || !slices.ContainsFunc(root.Commands(), func(cmd *cobra.Command) bool { return cmd.Name() == args[at] }) {
		return args
	}
	return slices.Concat(args[at:at+1], args[:at], args[at+1:])
}

// arguments wants exactly the named arguments.
func arguments(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < len(names) {
			return usageError(cmd, fmt.Errorf("%s needs %s", cmd.Name(), strings.Join(names[len(args):], " and ")))
		}
		if len(args) > len(names) {
			return usageError(cmd, fmt.Errorf("unexpected argument %q", args[len(names)]))
		}
		return nil
	}
}

// The groups of flags that the help lists after those that most runs need.
const (
	todayGroup   = "Flags about today's timetable"
	searchGroup  = "Flags of the search"
	readingGroup = "Flags for reading the input"
	writingGroup = "Flags for writing"
)

// groupKey is the annotation that holds a flag's group.
const groupKey = "group"

// inGroup puts the flags that define adds to a command into a group.
func inGroup(cmd *cobra.Command, group string, define func()) {
	flags := cmd.Flags()
	flags.SortFlags = false // so the new ones are visited last
	earlier := 0
	flags.VisitAll(func(*pflag.Flag) { earlier++ })
	define()
	flags.VisitAll(func(flag *pflag.Flag) {
		earlier--
		if earlier < 0 {
			cobra.CheckErr(flags.SetAnnotation(flag.Name, groupKey, []string{group}))
		}
	})
}

// leadWith takes flags out of their groups, as most runs of this command need them.
func leadWith(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		delete(cmd.Flags().Lookup(name).Annotations, groupKey)
	}
}

// usageInGroups lists the flags without a group first, and then each group.
func usageInGroups(usage func(*cobra.Command) error) func(*cobra.Command) error {
	return func(cmd *cobra.Command) error {
		groups := map[string]*pflag.FlagSet{}
		cmd.Flags().SortFlags = false
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			for _, group := range flag.Annotations[groupKey] {
				if groups[group] == nil {
					groups[group] = pflag.NewFlagSet(group, pflag.ContinueOnError)
					groups[group].SortFlags = false
				}
				groups[group].AddFlag(new(*flag))
				flag.Hidden = true
			}
		})
		err := usage(cmd)
		for _, group := range []string{todayGroup, searchGroup, readingGroup, writingGroup} {
			if flags := groups[group]; flags != nil {
				cmd.Printf("\n%s:\n%s", group, flags.FlagUsages())
			}
		}
		return err
	}
}
