package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

func (a *app) addGateFlag(cmd *cobra.Command) {
	inGroup(cmd, searchGroup, func() {
		addOptionalFlag(cmd, &a.maxVehicles, "max-vehicles", "exit with code 1 if more vehicles are needed")
	})
}

// printableResult is the part of a job's result that every command needs.
type printableResult interface {
	Summary() job.Answer
	WriteJSON(w io.Writer) error
}

// conclude prints a result as JSON or with show, and gives the exit code. The job's
// error is of something after the search, such as a file that could not be written.
func (a *app) conclude(result printableResult, jobErr error, show func() error) error {
	answer := result.Summary()
	if a.json {
		for _, remark := range answer.Remarks {
			a.Say(remark.String())
		}
		if answer.Doubt != nil {
			a.Say(answer.Doubt.Headline())
		}
		show = func() error { return result.WriteJSON(a.stdout) }
	}
	if err := errors.Join(jobErr, show()); err != nil {
		return err
	}
	return a.outcome(answer.Status, answer.Vehicles)
}

// outcome turns a result into the command's exit code.
func (a *app) outcome(status plan.Status, vehicles int) error {
	switch {
	case status == plan.Infeasible:
		return exitInfeasible
	case status == plan.Unknown:
		return exitNoPlan
	case a.maxVehicles != nil && vehicles > *a.maxVehicles:
		a.complain(fmt.Sprintf("the plan needs %s, and --max-vehicles allows %d", words.Counted(vehicles, "vehicle"), *a.maxVehicles))
		return exitCheckFailed
	}
	return nil
}
