package day

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/taktfleet/taktfleet/vehsched/keep"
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
	// Fixed are turns that must be made. One that is too short for the rules may stay as it is.
	Fixed []Link
	// Forbidden are turns that may not be made, though they be published.
	Forbidden []Link
	// Transfers are what the operator says of changes. The first that matches a change rules it.
	Transfers []Transfer
	// Connections are the planner's own. They overrule those that are found in the timetable.
	Connections []Connection

	Turnaround Turnaround
	// Reserve is asked of each turn beyond its turnaround. A published turn may stay as it is.
	Reserve int
	// Delay is how late a trip leaves for [Plan.KnockOn]. Zero means DefaultDelay.
	Delay int
	// Moves shift trips before anything else, and no search shifts those again. What
	// is kept of today, and what is given up, still goes by the times in Trips.
	Moves []Shift
	// Keep names what the operator does today that the blocks must respect. Turns, layovers
	// and groups bear on them; [Options] keep connections and intervals.
	Keep keep.Set
	// TerminalRadius, in metres, is how far apart two stations may lie for a vehicle to move between
	// them in no time. If it is set, it decides that in place of Stop.Terminal.
	TerminalRadius float64
	// EmptyRuns replace the estimates, in every fleet.
	EmptyRuns []EmptyRun
	// Shapes gives the lengths of trips without a Km. It may be nil.
	Shapes Shapes
	// RestsOn names the assumptions that matter most, for the JSON of a result to repeat.
	RestsOn []string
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
	// Group is the routes of the fleet whose vehicles it shares. Routes without one
	// form one more, or those of the published blocks if groups are kept.
	Group string
	// Frozen says that it may not move. MaxShift, in minutes, replaces Options.MaxShift.
	Frozen   bool
	MaxShift *int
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
	Name      string // what passengers call it, such as a train number; it may be empty
	Route     int
	Departure int
	Calls     []Call // at least two; trips may share them
	Block     string // the published one, or empty
	// Turnaround, if set, is the least time after it. It replaces the service's, and any kept layover.
	Turnaround *int
	// StayBefore is how long it stands at its first stop before it leaves, and StayAfter at its last.
	// Two trips of a vehicle may not stand at once, unless both describe the same stay.
	StayBefore, StayAfter int
	// Leeway, if set, limits its shifts, as a link to a trip of another day does.
	Leeway *Leeway
	// Km is its length. At 0 that is its shape's, or else 1.1 times the great circles between its stops.
	Km float64
}

// Leeway is the seconds by which a trip may leave earlier and later.
type Leeway struct{ Earlier, Later int }

// Call is a trip's halt, in seconds after its departure.
type Call struct {
	Stop, Arrival, Departure int
	Pass                     bool // nobody gets on or off
}

// Origin returns the first stop, or -1 if there is no call.
func (t Trip) Origin() int {
	if len(t.Calls) == 0 {
		return none
	}
	return t.Calls[0].Stop
}

// Destination returns the last stop, or -1 if there is no call.
func (t Trip) Destination() int {
	if len(t.Calls) == 0 {
		return none
	}
	return t.Calls[len(t.Calls)-1].Stop
}

// Arrival returns the time at the last stop.
func (t Trip) Arrival() int {
	if len(t.Calls) == 0 {
		return t.Departure
	}
	return t.Departure + t.Calls[len(t.Calls)-1].Arrival
}

// Link is a turn from one trip to another. On one day, a trip has at most one link or
// fixed turn before it, and one after.
type Link struct{ From, To int }

// Any stands for every route or trip in a Transfer.
const Any = -1

// Transfer is a change from the trips that arrive at one stop to those that
// leave another, or the same. A station stands for all its stops.
type Transfer struct {
	FromStop, ToStop   int
	FromRoute, ToRoute int
	FromTrip, ToTrip   int
	Least              int // the time that it takes
	Kind               TransferKind
}

// TransferKind is what the operator says of a change.
type TransferKind int

// The kinds.
const (
	Timed      TransferKind = iota // the trips are timed to meet
	Possible                       // it takes its least time
	Impossible                     // nobody can change
)

// Connection is a change from one route to another, at the terminal of a stop. Each
// arrival keeps its first departure in time: the wait stays from Least to Most, and one
// that lies outside today gets no worse.
type Connection struct {
	Stop, FromRoute, ToRoute int
	// Least and Most are in seconds. Nil means the least and the long change.
	Least, Most *int
	// GivenUp says that no change between the two routes is kept there.
	GivenUp bool
}

// Turnaround is the least time after a trip: the longest that any field asks for.
type Turnaround struct {
	Seconds int
	Percent float64 // of the trip that has ended
	// Today keeps layovers and turns, as Service.Keep does.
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

// Validate reports what names something that is not there, or has a number out of range.
func (s *Service) Validate() error { return s.validate() }

func (s *Service) validate() error {
	if s == nil || len(s.Trips) == 0 {
		return errors.New("the day has no trip")
	}
	const mostPercent = 1000
	if t := s.Turnaround; t.Seconds < 0 || t.Seconds > latest || !(t.Percent >= 0 && t.Percent <= mostPercent) {
		return fmt.Errorf("the turnaround must be from 0 to 100 days, and from 0 to %d%% of a trip", mostPercent)
	}
	if !unsetOrUpTo(latest, &s.Reserve, &s.Delay) || !(s.TerminalRadius >= 0) {
		return errors.New("the reserve and the delay must be from 0 to 100 days, and the terminal radius at least 0")
	}
	joinsTrips := func(l Link) bool { return within(s.Trips, l.From, l.To) }
	return errors.Join(
		allValid("fleet", s.Fleets, func(f Fleet) bool { return f.EmptySpeed >= 0 && !math.IsInf(f.EmptySpeed, 0) }),
		allValid("route", s.Routes, func(r Route) bool { return within(s.Fleets, r.Fleet) && unsetOrUpTo(LongestShift, r.MaxShift) }),
		allValid("stop", s.Stops, func(p Stop) bool {
			return within(s.Stops, p.Station, p.Terminal) && s.Stops[p.Terminal].Terminal == p.Terminal &&
				math.Abs(p.Lat) <= 90 && math.Abs(p.Lon) <= 180
		}),
		allValid("trip", s.Trips, s.validTrip),
		allValid("empty run", s.EmptyRuns, func(r EmptyRun) bool { return within(s.Stops, r.From, r.To) && r.Seconds <= latest }),
		allValid("transfer", s.Transfers, func(t Transfer) bool { return within(s.Stops, t.FromStop, t.ToStop) }),
		allValid("connection", s.Connections, func(c Connection) bool {
			return within(s.Stops, c.Stop) && within(s.Routes, c.FromRoute, c.ToRoute) && unsetOrUpTo(latest, c.Least, c.Most)
		}),
		allValid("move", s.Moves, func(m Shift) bool {
			return within(s.Routes, m.Route) && within(s.Stops, m.From, m.To) && max(m.Minutes, -m.Minutes) <= LongestShift
		}),
		allValid("link", s.Links, joinsTrips),
		allValid("fixed turn", s.Fixed, joinsTrips),
		allValid("forbidden turn", s.Forbidden, joinsTrips),
		s.validateDepotTables(),
	)
}

func (s *Service) validTrip(t Trip) bool {
	if !within(s.Routes, t.Route) || len(t.Calls) < 2 || t.Departure < 0 || t.Departure > latest {
		return false
	}
	if !unsetOrUpTo(latest, t.Turnaround, &t.StayBefore, &t.StayAfter) || t.Leeway != nil && min(t.Leeway.Earlier, t.Leeway.Later) < 0 {
		return false
	}
	for _, c := range t.Calls {
		if !within(s.Stops, c.Stop) || c.Arrival < 0 || c.Departure < c.Arrival || c.Departure > latest {
			return false
		}
	}
	return true
}

func unsetOrUpTo(most int, numbers ...*int) bool {
	for _, n := range numbers {
		if n != nil && (*n < 0 || *n > most) {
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

// gap returns the seconds from the arrival of trip a to the departure of trip b.
func (s *Service) gap(a, b int) int { return s.Trips[b].Departure - s.Trips[a].Arrival() }

func (s *Service) takesNoTime(trip int) bool { return s.gap(trip, trip) == 0 }

// Keeping returns a copy that keeps some qualities. Where no blocks are published, layovers
// can only be guessed, so a turnaround that is given replaces them, even one of 0.
func (s *Service) Keeping(kept keep.Set, turnaroundGiven bool) *Service {
	keeping := *s
	keeping.Keep = kept
	if turnaroundGiven && kept.Has(keep.Layovers) && s.Published().Blocks == nil {
		keeping.Keep = kept.Without(keep.Layovers)
	}
	return &keeping
}

func (s *Service) keeps(quality keep.Quality) bool {
	return s.Keep.Has(quality) || s.Turnaround.Today && (quality == keep.Layovers || quality == keep.Turns)
}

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
