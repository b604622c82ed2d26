package job

import (
	"context"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Verdict says whether a plan holds.
type Verdict struct {
	Valid      bool         `json:"valid"`
	Vehicles   int          `json:"vehicles"`
	TravelTime float64      `json:"travel_time,omitempty"`
	Unserved   float64      `json:"unserved_passengers,omitempty"`
	Faults     []plan.Fault `json:"faults"`

	Status   plan.Status        `json:"-"` // the plan's own
	LinePlan *lineplan.LinePlan `json:"-"`
}

// Verify checks the setting Plan against the input.
func (j *Job) Verify(ctx context.Context) (*Verdict, error) {
	period, err := j.preparePeriod(ctx, 0)
	if err != nil {
		return nil, err
	}
	p, err := j.readPlan(period, j.Plan)
	if err != nil {
		return nil, err
	}
	p.Rule = j.ruleOver(p.Rule)
	v := &Verdict{Vehicles: p.Vehicles, Faults: []plan.Fault{}, Status: p.Status, LinePlan: period.LinePlan}
	v.Faults = append(v.Faults, period.faults(p)...)
	v.Valid = len(v.Faults) == 0
	if !v.Valid || period.LinePlan.Demand == nil {
		return v, nil
	}
	travel, err := vehsched.TravelTime(period.LinePlan, p.Trips)
	if err != nil {
		return nil, err
	}
	v.TravelTime = travel.Total
	v.Unserved = travel.Unserved
	return v, nil
}
