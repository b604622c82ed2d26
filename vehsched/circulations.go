package vehsched

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/conflict"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/search"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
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
	// RestsOn names the assumptions that matter most, where the caller has filled it in.
	RestsOn []string `json:"rests_on,omitempty"`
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
// each fleet. It keeps the line plan's turns, and no other requirement, since it
// knows no times. It is an error if the rule or the turns admit no cover.
func Circulations(ctx context.Context, linePlan *lineplan.LinePlan, options Options) (*Cover, error) {
	m, err := prepare(linePlan, options)
	if err != nil {
		return nil, err
	}
	if left := len(m.Requirements) - len(m.Untimed().Requirements); left > 0 && options.Warn != nil {
		options.Warn("circulations know no times: they keep the line plan's turns, and leave aside " + words.Count(left, "other requirement"))
	}
	ctx, cancel := options.limit(ctx)
	defer cancel()
	return findCover(ctx, m, options)
}

func findCover(ctx context.Context, m *model.Model, options Options) (*Cover, error) {
	settings := options.search()
	if options.Progress != nil {
		settings.Progress = func(r search.Result) {
			options.Progress(Progress{Stage: "circulations", Vehicles: r.Vehicles, LowerBound: r.Bound})
		}
	}
	found, err := findTours(ctx, m, settings)
	if err != nil {
		return nil, err
	}
	c := &Cover{
		Status: plan.Feasible, LowerBound: found.bound,
		EulerBound: tripgraph.EulerBound(m, tripgraph.AllRoutes(m)), Rule: options.Rule, Circulations: []plan.Circulation{},
	}
	for _, tour := range found.cycles {
		c.Circulations = append(c.Circulations, m.Circulation(tour, m.LeastVehicles(tour)))
		c.Vehicles += m.LeastVehicles(tour)
	}
	switch {
	case found.cycles == nil:
		c.Status = plan.Unknown
	case c.Vehicles == c.LowerBound:
		c.Status = plan.Optimal
	}
	return c, nil
}

// tours are a solution of LinToVeh as cycles of trips, or nil, and its bound.
type tours struct {
	cycles [][]int
	bound  int
}

var errNoTurns = errors.New("no circulations keep the line plan's turns")

// findTours solves LinToVeh. Set partitioning knows a circulation by its routes
// alone, so limits on turns go to the integrated search, with all times left free.
func findTours(ctx context.Context, m *model.Model, options search.Options) (tours, error) {
	if m.Requires(model.OnlyTurn, model.NeverTurn) {
		return findPermittedTours(ctx, m.Untimed(), options)
	}
	settings := cover.Options{Rule: options.Rule, Engine: options.Engine, Seed: options.Seed}
	if options.Progress != nil {
		settings.Progress = func(vehicles, bound int) { options.Progress(search.Result{Vehicles: vehicles, Bound: bound}) }
	}
	result, err := cover.NewMaster(m, settings).Solve(ctx, options.WorkLimit)
	if err != nil || result.Circulations == nil {
		return tours{bound: result.Bound}, err
	}
	return tours{cover.Tours(m, result.Circulations), result.Bound}, nil
}

func findPermittedTours(ctx context.Context, untimed *model.Model, options search.Options) (tours, error) {
	if err := network.CheckSize(untimed); err != nil {
		return tours{}, err
	}
	options.Starts, options.Draft = nil, nil
	result, err := search.Run(ctx, untimed, options)
	switch {
	case result.Infeasible:
		return tours{}, fmt.Errorf("%w: %s", errNoTurns, strings.Join(conflict.Explain(ctx, untimed, options.Rule, explainWork), "\n  "))
	case result.Schedule == nil:
		return tours{bound: result.Bound}, err
	}
	return tours{model.Cycles(result.Schedule.Next), result.Bound}, nil
}
