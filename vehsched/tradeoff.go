package vehsched

import "github.com/taktfleet/taktfleet/vehsched/plan"

// TradeOffPoint is the least travel time found within one fleet limit.
type TradeOffPoint struct {
	// Vehicles is the limit. The plan has fewer where more did not help.
	Vehicles   int        `json:"vehicles"`
	TravelTime float64    `json:"travel_time"`
	Plan       *plan.Plan `json:"-"`
}
