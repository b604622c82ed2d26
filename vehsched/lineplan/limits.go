package lineplan

// The size limits that Validate enforces. A national railway has about a hundred
// lines, a few hundred trips and under ten thousand events. Within the limits no
// sum of times overflows 64 bits.
const (
	MaxPeriod    = 86_400    // units
	MaxDuration  = 1_000_000 // units, for each run, dwell, turnaround, headway and transfer
	MaxFrequency = 3_600
	MaxLines     = 10_000
	MaxTrips     = 100_000
	MaxEvents    = 2_000_000 // the departures and arrivals of all trips
	MaxStops     = 200_000   // entries in Stops, and likewise in Tracks
	MaxFlows     = 2_000_000
	MaxSelected  = 10_000_000 // the events and trips that the names of all requirements select
)

const (
	maxUnitSeconds = 86_400
	maxTripTime    = 10_000_000 // units, the sum of a trip's least runs and dwells
	maxPassengers  = 1e12
)
