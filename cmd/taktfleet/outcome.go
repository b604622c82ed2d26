package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// gate is the flag --max-vehicles.
type gate struct {
	cmd  *cobra.Command
	most int
}

func addGateFlag(cmd *cobra.Command) *gate {
	g := &gate{cmd: cmd}
	addNaturalFlag(cmd, &g.most, "max-vehicles", "exit with code 1 if more vehicles are needed")
	return g
}

// outcome turns a result into the command's exit code.
func (a *app) outcome(status plan.Status, vehicles int, g *gate) error {
	switch {
	case status == plan.Infeasible:
		return exitInfeasible
	case status == plan.Unknown:
		return exitNoPlan
	case g.cmd.Flags().Changed("max-vehicles") && vehicles > g.most:
		a.complain(fmt.Sprintf("the plan needs %s, and --max-vehicles allows %d", counted(vehicles, "vehicle"), g.most))
		return exitCheckFailed
	}
	return nil
}
