package day

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// Service is the trips of one day, with the rules for their vehicles. Times are
// seconds from the start of the day, and numbers that name something are indices.
type Service struct {
	Name, Date string
	Fleets     []Fleet
	Routes     []Route
	Stops      []Stop
	Trips      []Trip
	// Links are trips that one vehicle runs in a row, with no turnaround.
	Links []Link
	// Transfers are those that the operator has timed.
	Transfers []Transfer

	Turnaround Turnaround
	// EmptyRuns replace the estimates, in every fleet.
	EmptyRuns []EmptyRun
	// Shapes gives the lengths of trips without a Km. It may be nil.
	Shapes Shapes
	// TakenBlockIDs belong to trips that are not here, so no block gets one of them.
	TakenBlockIDs map[string]bool

	// Each block has one of the Depots and one of the Vehicles, where there are any.
	Depots     []Depot
	Vehicles   []VehicleType
	Capacities []Capacity
	// MaxWait is how long a vehicle may stand at a stop if it has time to go
	// through its depot. Nil means DefaultMaxWait.
	MaxWait *int
}

// Shapes measures trips. It is asked only where lengths matter, since that takes time.
type Shapes interface {
	// Km returns the length of each trip that has a shape, by its ID. The map must not be changed.
	Km(context.Context) (map[string]float64, error)
}

// Fleet is vehicles that can run each other's trips.
type Fleet struct {
	Name string
	// EmptySpeed, in km/h, gives the time of an empty run, which is taken to be 1.3
	// times as long as the great circle. At 0 only Service.EmptyRuns are made.
	EmptySpeed float64
}

// Route is trips that passengers know by one name.
type Route struct {
	ID, Name, Agency string
	Fleet            int
	// Allowed is nil if every depot and type of vehicle may run the route.
	Allowed *Allowed
}

// Stop is where trips call.
type Stop struct {
	ID, Name string
	Lat, Lon float64
	Placed   bool // it has a position
	// Station is the stop that this one is part of, or itself. Terminal is the stop
	// that stands for all those between which a vehicle moves in no time.
	Station, Terminal int
}

// Trip is one departure of a route.
type Trip struct {
	ID        string
	Route     int
	Departure int
	Calls     []Call // at least two; trips may share them
	Block     string // the published one, or empty
	// Km is its length. At 0 that is its shape's, or else 1.1 times the great circles between its stops.
	Km float64
}

// Call is a trip's halt, in seconds after its departure.
type Call struct {
	Stop, Arrival, Departure int
	Pass                     bool // nobody gets on or off
}

// Origin returns the first stop.
func (t Trip) Origin() int { return t.Calls[0].Stop }

// Destination returns the last stop.
func (t Trip) Destination() int { return t.Calls[len(t.Calls)-1].Stop }

// Arrival returns the time at the last stop.
func (t Trip) Arrival() int { return t.Departure + t.Calls[len(t.Calls)-1].Arrival }

// Link joins two trips. A trip has at most one link before it, and one after.
type Link struct{ From, To int }

// Any stands for every route or trip in a Transfer.
const Any = -1

// Transfer is a timed change from the trips that arrive at one stop to those that
// leave another, or the same. A station stands for all its stops.
type Transfer struct {
	FromStop, ToStop   int
	FromRoute, ToRoute int
	FromTrip, ToTrip   int
	Least              int // the time that it takes
}

// Turnaround is the least time after a trip: the longest that any field asks for.
type Turnaround struct {
	Seconds int
	Percent float64 // of the trip that has ended
	// Today asks for the shortest turn that is made at the terminal today, up to
	// 10 minutes, and allows the empty runs of the published blocks.
	Today bool
}

// EmptyRun is the time from the terminal of one stop to that of another.
// A negative one forbids the run.
type EmptyRun struct {
	From, To, Seconds int
	Km                *float64 // nil means 1.3 times the great circle
}

// latest keeps times, and sums of a few, within 32 bits.
const latest = 100 * 24 * 60 * 60

func (s *Service) validate() error {
	if s == nil || len(s.Trips) == 0 {
		return errors.New("the day has no trip")
	}
	const mostPercent = 1000
	if t := s.Turnaround; t.Seconds < 0 || t.Seconds > latest || !(t.Percent >= 0 && t.Percent <= mostPercent) {
		return fmt.Errorf("the turnaround must be from 0 to 100 days, and from 0 to %d%% of a trip", mostPercent)
	}
	return errors.Join(
		allValid("fleet", s.Fleets, func(f Fleet) bool { return f.EmptySpeed >= 0 && !math.IsInf(f.EmptySpeed, 0) }),
		allValid("route", s.Routes, func(r Route) bool { return within(s.Fleets, r.Fleet) }),
		allValid("stop", s.Stops, func(p Stop) bool {
			return within(s.Stops, p.Station, p.Terminal) && s.Stops[p.Terminal].Terminal == p.Terminal &&
				math.Abs(p.Lat) <= 90 && math.Abs(p.Lon) <= 180
		}),
		allValid("trip", s.Trips, s.validTrip),
		allValid("empty run", s.EmptyRuns, func(r EmptyRun) bool { return within(s.Stops, r.From, r.To) && r.Seconds <= latest }),
		allValid("transfer", s.Transfers, func(t Transfer) bool { return within(s.Stops, t.FromStop, t.ToStop) }),
		allValid("link", s.Links, func(l Link) bool { return within(s.Trips, l.From, l.To) }),
		s.validateDepotTables(),
	)
}

func (s *Service) validTrip(t Trip) bool {
	if !within(s.Routes, t.Route) || len(t.Calls) < 2 || t.Departure < 0 || t.Departure > latest {
		return false
	}
	for _, c := range t.Calls {
		if !within(s.Stops, c.Stop) || c.Arrival < 0 || c.Departure < c.Arrival || c.Departure > latest {
			return false
		}
	}
	return true
}

func allValid[T any](noun string, items []T, valid func(T) bool) error {
	for i, item := range items {
		if !valid(item) {
			return fmt.Errorf("%s %d names something that is not there, or has a number out of range", noun, i)
		}
	}
	return nil
}

func within[T any](items []T, indices ...int) bool {
	for _, i := range indices {
		if i < 0 || i >= len(items) {
			return false
		}
	}
	return true
}

func (s *Service) fleetOf(trip int) int { return s.Routes[s.Trips[trip].Route].Fleet }

// byTime orders trips by departure, then arrival, then index.
func (s *Service) byTime(a, b int) int {
	if d := s.Trips[a].Departure - s.Trips[b].Departure; d != 0 {
		return d
	}
	if d := s.Trips[a].Arrival() - s.Trips[b].Arrival(); d != 0 {
		return d
	}
	return a - b
}
