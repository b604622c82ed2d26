package main

import (
	"fmt"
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

// usageWithInputFlagsApart lists the many flags of the file formats after a command's own.
func usageWithInputFlagsApart(usage func(*cobra.Command) error) func(*cobra.Command) error {
	return func(cmd *cobra.Command) error {
		apart := pflag.NewFlagSet("", pflag.ContinueOnError)
		apart.SortFlags, cmd.Flags().SortFlags = false, false
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if flag.Annotations[formatFlag] != nil {
				apart.AddFlag(new(*flag))
				flag.Hidden = true
			}
		})
		err := usage(cmd)
		if apart.HasFlags() {
			cmd.Print("\nFlags of the file formats:\n", apart.FlagUsages())
		}
		return err
	}
}

// formatFlag is the annotation of a flag that is listed apart.
const formatFlag = "format"

func addFormatFlags(cmd *cobra.Command, define func(*pflag.FlagSet)) {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SortFlags = false
	define(flags)
	flags.VisitAll(func(flag *pflag.Flag) { flag.Annotations = map[string][]string{formatFlag: {}} })
	cmd.Flags().AddFlagSet(flags)
}
