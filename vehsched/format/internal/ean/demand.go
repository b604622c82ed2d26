package ean

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// ReadFlows reads an origin-destination file, without its zeros and its diagonal.
func (f *Folder) ReadFlows(ctx context.Context, name string) ([]lineplan.Flow, error) {
	var flows []lineplan.Flow
	err := f.Records(ctx, name, []string{"origin", "destination", "customers"}, func(r *Record) {
		flow := lineplan.Flow{Origin: r.ID(0), Destination: r.ID(1), Passengers: r.Amount(2)}
		if flow.Passengers > 0 && flow.Origin != flow.Destination {
			flows = append(flows, flow)
		}
		if len(flows) > lineplan.MaxFlows {
			r.Failf("there are more flows than the limit of %d", lineplan.MaxFlows)
		}
	})
	return flows, err
}

// AddDemand gives the line plan the flows of an origin-destination file, if that
// is there, and the change penalty and least transfer time of the settings.
func (f *Folder) AddDemand(ctx context.Context, name string, config *Config) error {
	if !f.Has(name) {
		return nil
	}
	flows, err := f.ReadFlows(ctx, name)
	if err != nil {
		return err
	}
	served, unserved := Served(f.LinePlan), 0.0
	flows = slices.DeleteFunc(flows, func(flow lineplan.Flow) bool {
		if served[flow.Origin] && served[flow.Destination] {
			return false
		}
		unserved += flow.Passengers
		return true
	})
	if unserved > 0 {
		f.Notef("%.6g passengers of %s were left out: no line calls at their origin or destination.", unserved, name)
	}
	if len(flows) > 0 {
		f.LinePlan.Demand = &lineplan.Demand{
			Flows: flows, ChangePenalty: config.Duration("ean_change_penalty"), MinTransfer: config.Duration("ean_default_minimal_change_time"),
		}
	}
	return config.Err()
}
