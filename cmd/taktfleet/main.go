// Taktfleet finds the circulations and the clock-face timetable that run a line
// plan with the fewest vehicles. Run "taktfleet help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// exitCode is also the error of a command that has said all there is to say.
type exitCode int

const (
	exitOK exitCode = iota
	exitCheckFailed
	exitBadInput
	exitInfeasible
	exitNoPlan
)

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

func main() {
	cobra.EnableCommandSorting = false // the help lists them in the order of a study
	os.Exit(int(run(untilSignalled(), withDoubleClick(os.Args[1:]), os.Stdout, os.Stderr)))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) (code exitCode) {
	a := &app{stdout: &recordingWriter{Writer: stdout}, stderr: stderr, started: time.Now()}
	defer func() {
		if cause := recover(); cause != nil {
			a.complain(fmt.Sprintf("internal error: %v; please report it with the command and its input", cause))
			code = exitBadInput
		}
	}()
	root := a.rootCommand()
	root.SetArgs(commandFirst(root, args))
	err := root.ExecuteContext(ctx)
	if a.input != nil {
		a.input.Close()
	}
	return a.finish(err)
}

// finish prints a command's error, and gives the exit code.
func (a *app) finish(err error) exitCode {
	if stopped, isStopped := errors.AsType[*job.StoppedError](err); isStopped {
		a.complain(stopped.Error())
		err = exitNoPlan
		if a.json {
			_ = plan.Write(a.stdout, &plan.Plan{Status: plan.Unknown}) // stdout keeps the error
		}
	}
	if failure, isNoPlan := errors.AsType[*day.NoPlanError](err); isNoPlan {
		a.complain(err.Error())
		err = a.withoutBlocks(failure)
	}
	if a.stdout.err != nil {
		err = fmt.Errorf("cannot write the output: %w", a.stdout.err)
	}
	if code, said := errors.AsType[exitCode](err); said || err == nil {
		return code
	}
	if errors.Is(err, context.Canceled) {
		a.complain("interrupted before there was a result")
		return exitNoPlan
	}
	a.complain(err.Error())
	return exitBadInput
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "taktfleet",
		Short: "Find the clock-face timetable that needs the fewest vehicles",
		Long: `Taktfleet finds the circulations and the clock-face timetable that run a line
plan with the fewest vehicles, and proves how few that is.

INPUT is a line plan in JSON, CSV, TSV or xlsx, a GTFS feed, a Netzgrafik-Editor
file, or a LinTim or TimPassLib folder. Its format is recognised from its content.

Exit codes: 0 a plan was found or the check holds, 1 a check failed, 2 bad input
or usage, 3 proven infeasible, 4 no plan within the limit.`,
		Example: `  taktfleet serve
  taktfleet demo savings
  taktfleet savings netzgrafik.json --out result
  taktfleet blocks feed.zip --date 2024-09-05 --turnaround 5m`,
		Version:       buildVersion().String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(usageError)
	root.SetVersionTemplate("{{.Version}}\n")
	root.SetUsageFunc(usageInGroups(root.UsageFunc()))
	root.PersistentFlags().BoolVarP(&a.quiet, "quiet", "q", false, "print no progress, notes or warnings")
	root.PersistentFlags().BoolVar(&a.verbose, "verbose", false, "print every note and warning, not just a screen of them")
	addCommands(root, "Start here:", a.serveCommand(), a.demoCommand(), a.exampleCommand())
	addCommands(root, "Check the input:", a.inspectCommand(), a.assumptionsCommand())
	addCommands(root, "Ask:", a.countCommand(), a.blocksCommand(), a.savingsCommand(), a.solveCommand(), a.sweepCommand())
	addCommands(root, "Use a result:", a.compareCommand(), a.verifyCommand(), a.reportCommand(), a.convertCommand())
	addCommands(root, "For research:", a.circulationsCommand(), a.timetableCommand(), a.pespCommand())
	root.AddCommand(a.versionCommand())
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		// Cobra would answer an unknown shell with its help and exit code 0.
		completion.Example = "  source <(taktfleet completion bash)"
		completion.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	}
	return root
}

// addCommands lists commands under a title in the help.
func addCommands(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title})
	for _, cmd := range commands {
		cmd.GroupID = title
	}
	root.AddCommand(commands...)
}
