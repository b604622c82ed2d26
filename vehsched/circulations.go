package vehsched

import (
	"context"
	"encoding/json"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Cover is a choice of circulations that serves every trip once, each on the
// vehicles that its shortest time needs. No timetable has been tried for it.
type Cover struct {
	// Status is Optimal if no cover within the rule has fewer vehicles, and
	// Unknown if none was found in time.
	Status   plan.Status `json:"status"`
	Vehicles int         `json:"vehicles"` // null in JSON when there is no cover
	// LowerBound holds for every cover within the rule, and so for every plan.
	LowerBound int `json:"lower_bound"`
	// EulerBound holds under any rule.
	EulerBound   int                `json:"euler_bound"`
	Rule         plan.Rule          `json:"rule"`
	Circulations []plan.Circulation `json:"circulations"`
}

// MarshalJSON writes the vehicles as null when there is no cover, as a plan does.
func (c Cover) MarshalJSON() ([]byte, error) {
	type fields Cover
	document := struct {
		Status   plan.Status `json:"status"`
		Vehicles *int        `json:"vehicles"`
		fields
	}{c.Status, &c.Vehicles, fields(c)}
	if c.Status == plan.Unknown {
		document.Vehicles = nil
	}
	return json.Marshal(document)
}

// Circulations finds the cover with the fewest vehicles (the paper's LinToVeh).
// Without a limit in the rule, that is one Euler tour for each connected part of
// each fleet. It is an error if the rule admits no cover.
func Circulations(ctx context.Context, linePlan *lineplan.LinePlan, options Options) (*Cover, error) {
	m, err := prepare(linePlan, options)
	if err != nil {
		return nil, err
	}
	ctx, cancel := options.limit(ctx)
	defer cancel()
	return findCover(ctx, m, options)
}

func findCover(ctx context.Context, m *model.Model, options Options) (*Cover, error) {
	settings := cover.Options{Rule: options.Rule, Engine: options.LP, Seed: options.Seed}
	if options.Progress != nil {
		settings.Progress = func(vehicles, bound int) {
			options.Progress(Progress{Stage: "circulations", Vehicles: vehicles, LowerBound: bound})
		}
	}
	result, err := cover.NewMaster(m, settings).Solve(ctx, options.workLimit())
	if err != nil {
		return nil, err
	}
	c := &Cover{
		Status: plan.Feasible, Vehicles: result.Vehicles, LowerBound: result.Bound,
		EulerBound: cover.EulerBound(m, cover.AllRoutes(m)), Rule: options.Rule, Circulations: []plan.Circulation{},
	}
	switch {
	case result.Circulations == nil:
		c.Status = plan.Unknown
	case c.Vehicles == c.LowerBound:
		c.Status = plan.Optimal
	}
	for i, tour := range cover.Tours(m, result.Circulations) {
		c.Circulations = append(c.Circulations, m.Circulation(tour, result.Circulations[i].Vehicles))
	}
	return c, nil
}
