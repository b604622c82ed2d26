package vehsched

import "github.com/taktfleet/taktfleet/vehsched/plan"

// Family names the limit that a sweep varies.
type Family string

// The families. The empty string means LinkedLines.
const (
	LinkedLines Family = "linked" // linked circulations of at most so many lines
	Lines       Family = "lines"  // any circulations of at most so many lines
	Trips       Family = "trips"  // any circulations of at most so many trips
)

// SweepOptions choose the limits of a sweep. The other parts of Options.Rule
// hold on every row.
type SweepOptions struct {
	Family Family
	// From is the first limit. Zero means 1 line, or 2 trips.
	From int
	// To is the last limit. Zero means to stop when the fleet meets the Euler
	// bound, or 2 lines (4 trips) after CoverVehicles does, or when the limit stops
	// mattering, and after at most 12 rows (24 for Trips).
	To int
}

// SweepResult is the fleet at each limit of a family.
type SweepResult struct {
	Family Family `json:"family"`
	// EulerBound is the fleet that no rule and no timetable can go below.
	EulerBound int        `json:"euler_bound"`
	Rows       []SweepRow `json:"rows"`
	// BestVehicles is the smallest fleet of any row, BestLimit the smallest limit
	// that reaches it and Best its plan. All are zero if no row has a plan.
	BestVehicles int        `json:"best_vehicles"`
	BestLimit    int        `json:"best_limit"`
	Best         *plan.Plan `json:"-"`
}

// SweepRow is the result at one limit. A fleet that was not found is zero.
type SweepRow struct {
	Limit int       `json:"limit"`
	Rule  plan.Rule `json:"rule"`
	// Status is that of the final plan.
	Status plan.Status `json:"status"`
	// NoCover says why no circulations within the rule serve every trip. Such a
	// row is Infeasible.
	NoCover string `json:"no_cover,omitempty"`

	// Circulations counts the sets of trips that the rule allows, taking the
	// repetitions of a line as alike. If Capped, there are at least so many.
	Circulations int  `json:"circulations"`
	Capped       bool `json:"circulations_capped"`

	// CoverVehicles is the fleet without a timetable (the paper's LinToVeh). It
	// is proven minimal where it equals CoverBound.
	CoverVehicles int `json:"cover_vehicles"`
	CoverBound    int `json:"cover_bound"`
	// SequentialVehicles is the fleet of the Sequential method.
	SequentialVehicles int `json:"sequential_vehicles"`
	// Vehicles is the final fleet, which never rises with the limit.
	Vehicles   int `json:"vehicles"`
	LowerBound int `json:"lower_bound"`
	// KnockOn is that of the final plan, in minutes.
	KnockOn *float64 `json:"knock_on,omitempty"`

	// CoverSizes describes the circulations behind CoverVehicles, and Sizes those
	// of the final plan.
	CoverSizes []SizeCount `json:"cover_sizes"`
	Sizes      []SizeCount `json:"sizes"`
}

// SizeCount is how many circulations have a number of trips. Lists of them are
// sorted by Trips.
type SizeCount struct {
	Trips int `json:"trips"`
	Count int `json:"count"`
}
