package vehsched

import (
	"context"
	"errors"
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/search"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// maxSpareVehicles bounds the length of a curve.
const maxSpareVehicles = 1000

// TradeOffPoint is the best plan for the aim that was found within one fleet limit.
type TradeOffPoint struct {
	// Vehicles is the limit. The plan has fewer where more did not help.
	Vehicles   int     `json:"vehicles"`
	TravelTime float64 `json:"travel_time"`
	// KnockOn is the plan's, in minutes.
	KnockOn *float64   `json:"knock_on,omitempty"`
	Plan    *plan.Plan `json:"-"`
}

func pointOf(vehicles int, p *plan.Plan) TradeOffPoint {
	return TradeOffPoint{Vehicles: vehicles, TravelTime: p.TravelTime, KnockOn: p.KnockOn, Plan: p}
}

// TradeOff shows what each further vehicle buys of the aim. It finds the
// fewest vehicles as [Solve] does, and then a point for that fleet and for each
// larger one, up to options.SpareVehicles more. The aim never gets worse along
// the curve, and neighbouring points may share a plan. The fleet gets at most
// half of the time limit or effort, and the points share the rest.
//
// The line plan must have demand, unless the aim is [AimKnockOn].
// If no plan is found, the only point has no
// vehicles, and its plan's status says why.
func TradeOff(ctx context.Context, linePlan *lineplan.LinePlan, options Options) ([]TradeOffPoint, error) {
	ctx, cancel := options.limit(ctx)
	defer cancel()
	j, err := newJob(linePlan, options)
	switch {
	case err != nil:
		return nil, err
	case !j.sharesTime:
		return nil, errors.New("the line plan has no demand, so there is no travel time to trade for vehicles")
	case options.SpareVehicles > maxSpareVehicles:
		return nil, fmt.Errorf("a curve may span at most %d spare vehicles", maxSpareVehicles)
	}
	fewest, err := j.fewestVehicles(ctx, j.method())
	if err != nil {
		return nil, err
	}
	if fewest.Schedule == nil {
		none, err := j.plan(ctx, fewest)
		return []TradeOffPoint{{Plan: none}}, err
	}
	return j.curve(ctx, fewest)
}

// curve pursues the aim with one more vehicle at a time, each time from
// the schedule before.
func (j job) curve(ctx context.Context, result search.Result) ([]TradeOffPoint, error) {
	points := make([]TradeOffPoint, j.options.SpareVehicles+1)
	if j.search.WorkLimit > 0 {
		j.search.WorkLimit = max(j.search.WorkLimit/int64(len(points)), 1)
	}
	var latest *plan.Plan
	for spare := range points {
		step, cancel := effort.PartOf(ctx, len(points)-spare)
		j.options.SpareVehicles = spare
		schedule := j.pursueAim(step, result)
		cancel()
		if latest == nil || schedule != result.Schedule {
			var err error
			result.Schedule = schedule
			if latest, err = j.measuredPlan(ctx, result); err != nil {
				return nil, err
			}
		}
		points[spare] = pointOf(result.Vehicles+spare, latest)
		// A plan that leaves vehicles unused also improves the points before it.
		for i := max(latest.Vehicles-result.Vehicles, 0); i < spare; i++ {
			points[i] = pointOf(points[i].Vehicles, latest)
		}
	}
	return points, nil
}
