package source

import "github.com/taktfleet/taktfleet/vehsched/plan"

// NewTrip returns a trip that leaves at start. Its events (departure, arrival,
// departure, ..., arrival) may count from any moment.
func NewTrip(line string, direction plan.Direction, repetition int, stops []string, start int, events []int) plan.Trip {
	trip := plan.Trip{
		ID: plan.TripID(line, direction, repetition), Line: line, Direction: direction, Repetition: repetition,
		Calls: make([]plan.Call, len(stops)),
	}
	for i, stop := range stops {
		trip.Calls[i].Stop = stop
		if i > 0 {
			trip.Calls[i].Arrival = new(start + events[2*i-1] - events[0])
		}
		if i < len(stops)-1 {
			trip.Calls[i].Departure = new(start + events[2*i] - events[0])
		}
	}
	return trip
}

// LeastGap returns the shortest time around the clock face between sorted
// departures, or the period if there are fewer than two.
func LeastGap(departures []int, period int) int {
	gap := period
	for i := 1; i < len(departures); i++ {
		gap = min(gap, departures[i]-departures[i-1], departures[0]+period-departures[i])
	}
	return gap
}
