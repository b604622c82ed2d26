package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// verdict is what verify prints.
type verdict struct {
	Valid      bool         `json:"valid"`
	Vehicles   int          `json:"vehicles"`
	TravelTime float64      `json:"travel_time,omitempty"`
	Unserved   float64      `json:"unserved_passengers,omitempty"`
	Faults     []plan.Fault `json:"faults"`
}

func (a *app) verifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify INPUT PLAN",
		Short: "Check a plan and name every broken constraint",
		Long: `Verify checks a plan against its line plan, with none of the solver's code. Give
it the flags that shaped the line plan when the plan was made, such as --turnaround
and --keep. The plan's own rule is checked, except where a flag sets another.`,
		Example: `  taktfleet verify lines.json result/plan.json
  taktfleet verify lines.json result/plan.json --max-lines 3 --max-vehicles 95
  taktfleet verify netzgrafik.json result/plan.json --keep all --max-shift 3m`,
		Args: arguments("INPUT", "PLAN"),
	}
	rule, gate := addRuleFlags(cmd), addGateFlag(cmd)
	a.addJSONFlag(cmd, "the verdict")
	todayFlags, reading := addTodayFlags(cmd, ""), addInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		input, err := a.readInput(cmd.Context(), args[0], reading, 0)
		if err != nil {
			return err
		}
		today, err := a.applyToday(cmd.Context(), todayFlags, input)
		if err != nil {
			return err
		}
		p, err := a.readPlan(args[1])
		if err != nil {
			return err
		}
		p.Rule = rule.over(p.Rule)
		v, err := judge(input.LinePlan, today, p)
		if err != nil {
			return err
		}
		if err := a.showVerdict(v, input.LinePlan); err != nil {
			return err
		}
		if !v.Valid {
			return exitCheckFailed
		}
		return a.outcome(p.Status, p.Vehicles, gate)
	}
	return cmd
}

func judge(l *lineplan.LinePlan, today baseline, p *plan.Plan) (verdict, error) {
	v := verdict{Vehicles: p.Vehicles, Faults: append([]plan.Fault{}, today.faults(l, p)...)}
	if v.Valid = len(v.Faults) == 0; !v.Valid || l.Demand == nil {
		return v, nil
	}
	travel, err := vehsched.TravelTime(l, p.Trips)
	v.TravelTime, v.Unserved = travel.Total, travel.Unserved
	return v, err
}

func (a *app) showVerdict(v verdict, l *lineplan.LinePlan) error {
	if a.json {
		return writeJSON(a.stdout, v)
	}
	if v.Valid {
		a.say("The plan is valid: " + counted(v.Vehicles, "vehicle"))
	} else {
		a.say("The plan is not valid: " + counted(len(v.Faults), "fault"))
	}
	a.sayTravel(l, v.TravelTime, v.Unserved)
	for _, fault := range v.Faults {
		a.say(fmt.Sprintf("  %s: %s", fault.Kind, fault.Message))
	}
	return nil
}
