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
