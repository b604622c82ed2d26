package day

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
)

// Depot is where blocks start and end.
type Depot struct {
	ID string
	// Stop is the depot's place: a stop at which no trip calls, and which is its own
	// station and terminal. So an [EmptyRun] can name it.
	Stop int
}

// VehicleType is a type of vehicle. A limit of zero means none.
type VehicleType struct {
	ID string
	// Cost is what one such vehicle counts for, among plans with equally many.
	Cost float64
	// RangeKm is how far it runs when full, as it is at the start of the day.
	RangeKm float64
	// ChargeKmPerHour is the range that it regains while it stands in its depot.
	ChargeKmPerHour float64
	// MaxHours is the longest time from leaving the depot until it is back. Without
	// a depot it runs from the first departure to the last arrival.
	MaxHours float64
}

// Capacity limits the blocks with a depot, a type of vehicle, or both. The other is [Any].
type Capacity struct{ Depot, Vehicle, Count int }

// Allowed lists the types of vehicle and the depots that may run a route. An empty list takes all.
type Allowed struct{ Vehicles, Depots []int }

// DepotSummary is what a plan says beyond its blocks where the day has depot tables.
type DepotSummary struct {
	// LowerBound is the vehicles that are needed. Branching may have raised it above the proof's.
	LowerBound int
	// VehicleCost is the sum of the blocks' costs.
	VehicleCost float64
	// PullSeconds is the time of the runs from and to depots. Plan.Runs has only those between two trips.
	PullSeconds int
	// EmptySecondsBound is the least empty running of any plan that ties with this one on the aims before it.
	EmptySecondsBound int
	// PublishedEmptySeconds is the empty running of the published blocks, each from the
	// depot that suits it best. It is nil where they do not stand for vehicles.
	PublishedEmptySeconds *int

	complete bool // the blocks are proven to be the best in every aim
}

// Weights prove a bound. No valid block collects more weight than Unit plus the
// Prices of the capacities that it counts in. So every plan needs Bound vehicles:
// all weights, less each price times its capacity's count, over Unit, rounded up.
type Weights struct {
	Trips  []int64 // by trip
	Unit   int64
	Prices []int64 // by capacity
	Bound  int
}

// LowerBound returns the number of vehicles that the day is proven to need.
func (p *Plan) LowerBound() int {
	if p.Depots != nil {
		return p.Depots.LowerBound
	}
	return p.Proof.Vehicles()
}

// DefaultMaxWait is the Service.MaxWait that holds where none is given, in seconds.
const DefaultMaxWait = 60 * 60

// HasDepotTables reports whether there are depots, types of vehicle or capacities.
// Blocks are then the result of a search, which limits of time or effort may end.
func (s *Service) HasDepotTables() bool {
	return len(s.Depots)+len(s.Vehicles)+len(s.Capacities) > 0
}

func (s *Service) maxWait() int {
	if s.MaxWait == nil {
		return DefaultMaxWait
	}
	return *s.MaxWait
}

func (s *Service) validateDepotTables() error {
	const most = 1e9
	inRange := func(numbers ...float64) bool {
		return !slices.ContainsFunc(numbers, func(n float64) bool { return math.IsNaN(n) || n < 0 || n > most })
	}
	if wait := s.maxWait(); wait < 0 || wait > latest {
		return errors.New("the longest wait must be from 0 to 100 days")
	}
	if s.HasDepotTables() && s.Shapes != nil {
		if _, err := s.Shapes.Km(context.Background()); err != nil {
			return err
		}
	}
	return errors.Join(
		allValid("depot", s.Depots, func(d Depot) bool { return within(s.Stops, d.Stop) }),
		allValid("type of vehicle", s.Vehicles, func(v VehicleType) bool { return inRange(v.Cost, v.RangeKm, v.ChargeKmPerHour, v.MaxHours) }),
		allValid("capacity", s.Capacities, func(c Capacity) bool {
			return (c.Depot == Any || within(s.Depots, c.Depot)) && (c.Vehicle == Any || within(s.Vehicles, c.Vehicle)) && c.Count >= 0 && c.Count <= most
		}),
		allValid("route", s.Routes, func(r Route) bool {
			return r.Allowed == nil || within(s.Vehicles, r.Allowed.Vehicles...) && within(s.Depots, r.Allowed.Depots...)
		}),
		allValid("trip", s.Trips, func(t Trip) bool { return inRange(t.Km) }),
		allValid("empty run", s.EmptyRuns, func(r EmptyRun) bool { return r.Km == nil || inRange(*r.Km) }),
	)
}

// lengths gives the kilometres of trips and empty runs.
type lengths struct {
	*Service
	listed map[[2]int]float64 // empty runs, by their terminals
	shaped map[string]float64 // trips, by their IDs
}

func newLengths(s *Service) lengths {
	l := lengths{Service: s, listed: map[[2]int]float64{}}
	if s.Shapes != nil {
		l.shaped, _ = s.Shapes.Km(context.Background()) // validation reports the error where a plan rests on lengths
	}
	for _, run := range s.EmptyRuns {
		if run.Km != nil {
			ends := [2]int{s.Stops[run.From].Terminal, s.Stops[run.To].Terminal}
			l.listed[ends] = max(l.listed[ends], *run.Km)
		}
	}
	return l
}

func (l lengths) tripKm(trip int) float64 {
	const detour = 1.1
	t := &l.Trips[trip]
	if known := cmp.Or(t.Km, l.shaped[t.ID]); known > 0 {
		return known
	}
	km := 0.0
	for i, call := range t.Calls[1:] {
		km += l.straightKm(t.Calls[i].Stop, call.Stop)
	}
	return detour * km
}

func (l lengths) emptyKm(from, to int) float64 {
	const detour = 1.3
	ends := [2]int{l.Stops[from].Terminal, l.Stops[to].Terminal}
	if ends[0] == ends[1] {
		return 0
	}
	if km, listed := l.listed[ends]; listed {
		return km
	}
	return detour * l.straightKm(from, to)
}

func (l lengths) straightKm(from, to int) float64 {
	a, b := &l.Stops[from], &l.Stops[to]
	if !a.Placed || !b.Placed {
		return 0
	}
	return metres(a, b) / 1000
}
