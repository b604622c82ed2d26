package day

import (
	"context"
	"math"
	"slices"
)

// LegKind says what a vehicle does on a [Leg].
type LegKind string

// The kinds of leg. A visit to the depot is a PullIn, an InDepot and a PullOut.
const (
	PullOut  LegKind = "pull-out" // from the depot to a trip
	OnTrip   LegKind = "trip"
	RunEmpty LegKind = "empty run" // from one trip to the next
	Stand    LegKind = "stand"     // at the stop from which the next trip leaves
	PullIn   LegKind = "pull-in"   // from a trip to the depot
	InDepot  LegKind = "in depot"
)

// Leg is a part of a block.
type Leg struct {
	Kind LegKind
	// Trip is the trip that is run. On other legs it is the next trip, but on a PullIn the last one.
	Trip int
	// From and To are stops. A depot is its Depot.Stop.
	From, To int
	// Start and End are seconds of the day. A block may leave its depot before 0.
	Start, End int
	Km         float64
	// RangeLeft is the range at the end of the leg in kilometres, or +Inf for a vehicle with no limit.
	RangeLeft float64
}

// Legs lists for each block what its vehicle does, in order and with no gap in time.
// An empty run between two trips starts at once. Stands and empty runs that take
// no time are left out. It returns nil if the plan's service is not valid.
func (p *Plan) Legs() [][]Leg {
	r := p.rules
	if r == nil {
		var err error
		r, err = newRules(context.Background(), p.Service)
		if err != nil {
			return nil
		}
	}
	km := newLengths(r.Service)
	legs := make([][]Leg, len(p.Blocks))
	for i, block := range p.Blocks {
		if len(block.Trips) > 0 && within(r.Trips, block.Trips...) {
			legs[i] = r.legs(block, km)
		}
	}
	return legs
}

func (r *rules) legs(block Block, km lengths) []Leg {
	var legs []Leg
	for i, trip := range block.Trips {
		t := r.Trips[trip]
		switch {
		case i == 0 && block.Depot != nil:
			legs = append(legs, r.pullOut(block.Depot.Stop, trip, km))
		case i == 0:
		case block.Depot != nil && slices.Contains(block.DepotVisits, block.Trips[i-1]):
			depot := block.Depot.Stop
			in := r.pullIn(block.Trips[i-1], depot, km)
			out := r.pullOut(depot, trip, km)
			legs = append(legs, in, Leg{Kind: InDepot, Trip: trip, From: depot, To: depot, Start: in.End, End: out.Start}, out)
		default:
			legs = append(legs, r.directTurn(block.Trips[i-1], trip, km)...)
		}
		legs = append(legs, Leg{Kind: OnTrip, Trip: trip, From: t.Origin(), To: t.Destination(), Start: t.Departure, End: t.Arrival(), Km: km.tripKm(trip)})
	}
	if block.Depot != nil {
		legs = append(legs, r.pullIn(block.Trips[len(block.Trips)-1], block.Depot.Stop, km))
	}
	followRange(legs, block.Vehicle)
	return legs
}

func (r *rules) pullOut(depot, trip int, km lengths) Leg {
	t := r.Trips[trip]
	seconds := r.empty(r.fleetOf(trip), depot, t.Origin())
	return Leg{Kind: PullOut, Trip: trip, From: depot, To: t.Origin(), Start: t.Departure - seconds, End: t.Departure, Km: km.emptyKm(depot, t.Origin())}
}

func (r *rules) pullIn(trip, depot int, km lengths) Leg {
	t := r.Trips[trip]
	seconds := r.empty(r.fleetOf(trip), t.Destination(), depot)
	return Leg{Kind: PullIn, Trip: trip, From: t.Destination(), To: depot, Start: t.Arrival(), End: t.Arrival() + seconds, Km: km.emptyKm(t.Destination(), depot)}
}

func (r *rules) directTurn(last, next int, km lengths) []Leg {
	var legs []Leg
	a, b := r.Trips[last], r.Trips[next]
	run := Leg{Kind: RunEmpty, Trip: next, From: a.Destination(), To: b.Origin(), Start: a.Arrival()}
	run.End = min(run.Start+r.emptyBetween(last, next), b.Departure)
	if r.linkedTo[last] != next {
		run.Km = km.emptyKm(run.From, run.To)
	}
	if run.End > run.Start || run.Km > 0 {
		legs = append(legs, run)
	}
	if run.End < b.Departure {
		legs = append(legs, Leg{Kind: Stand, Trip: next, From: run.To, To: run.To, Start: run.End, End: b.Departure})
	}
	return legs
}

// followRange fills in the range that is left after each leg.
func followRange(legs []Leg, v *VehicleType) {
	full, perSecond := math.Inf(1), 0.0
	if v != nil && v.RangeKm > 0 {
		full = v.RangeKm
		perSecond = v.ChargeKmPerHour / 3600
	}
	left := full
	for i, leg := range legs {
		left -= leg.Km
		if leg.Kind == InDepot {
			left = min(full, left+perSecond*float64(leg.End-leg.Start))
		}
		legs[i].RangeLeft = max(left, 0)
	}
}
