package dayview

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
)

// Plan is a set of blocks, with the step that leads to it.
type Plan struct {
	Vehicles int         `json:"vehicles"`
	Blocks   []Block     `json:"blocks"`
	InUse    [][2]int    `json:"inUse"` // times and vehicles
	Moved    map[int]int `json:"moved"` // by trip
	Apart    []int       `json:"apart"`
	Bridges  []int       `json:"bridges"`
	// Bound is proven. Weighed is what weights on the trips prove of it, or 0 without them.
	Bound   int `json:"bound"`
	Weighed int `json:"weighed"`

	// Turns are the published ones that it gives up, where turns are kept.
	Turns        []Change `json:"turns"`
	ChangedTurns int      `json:"changedTurns"`
	GivenUp      int      `json:"givenUp"`
	KnockOn      float64  `json:"knockOn"`
	Spreaders    []string `json:"spreaders"`

	IsStep  bool    `json:"isStep"`
	Changed int     `json:"changed"`
	Proven  bool    `json:"proven"`
	Shifts  []Shift `json:"shifts"`
}

// Change is a [day.Change] in words.
type Change struct {
	Number int    `json:"number"`
	Text   string `json:"text"`
}

// Block is one vehicle's day.
type Block struct {
	ID    string `json:"id"`
	Trips []int  `json:"trips"`
	// Legs is what it does between its trips, apart from standing at a stop.
	Legs    []Leg   `json:"legs,omitempty"`
	Depot   string  `json:"depot,omitempty"`
	Vehicle string  `json:"vehicle,omitempty"`
	Km      float64 `json:"km,omitempty"`
	// Range has the kilometres that are left at each time when a leg or a trip starts or ends.
	Range [][2]float64 `json:"range,omitempty"`
}

// Leg is a [day.Leg] that is no trip.
type Leg struct {
	Kind  day.LegKind `json:"kind"`
	From  int         `json:"from"`
	To    int         `json:"to"`
	Start int         `json:"start"`
	End   int         `json:"end"`
	// Next is the position in its block of the trip that follows.
	Next int `json:"next"`
}

// Shift is that of a route's trips from one stop to another.
type Shift struct {
	Route   int `json:"route"`
	From    int `json:"from"`
	To      int `json:"to"`
	Minutes int `json:"minutes"`
	Trips   int `json:"trips"`
	First   int `json:"first"` // the first departure, unshifted
}

func (d *Data) plan(p *day.Plan) Plan {
	plan := Plan{
		Vehicles: len(p.Blocks), Bound: p.LowerBound(), Moved: map[int]int{}, Shifts: []Shift{}, Turns: []Change{}, Spreaders: []string{},
		Apart: append([]int{}, p.Proof.Trips...), Bridges: append([]int{}, p.Proof.Bridges...),
	}
	if weights := p.Proof.Weights; weights != nil {
		plan.Weighed = weights.Bound
	}
	for _, block := range p.Blocks {
		plan.Blocks = append(plan.Blocks, newBlock(block))
	}
	if p.Depots != nil {
		d.addLegs(plan.Blocks, p)
	} else {
		d.addRuns(plan.Blocks, p)
	}
	for _, level := range p.InUse() {
		plan.InUse = append(plan.InUse, [2]int{level.Time, level.Vehicles})
	}
	for i, t := range p.Service.Trips {
		if moved := t.Departure - d.Trips[i].Departure; moved != 0 {
			plan.Moved[i] = moved
		}
	}
	return plan
}

// addPrice adds what a plan costs beside its vehicles.
func (plan *Plan) addPrice(p *day.Plan) {
	for _, change := range p.Changes() {
		if change.Turn != nil {
			plan.Turns = append(plan.Turns, Change{Number: change.Number, Text: change.Text})
		}
	}
	plan.ChangedTurns = p.ChangedTurns()
	plan.GivenUp = len(p.GivenUp)
	knockOn := p.KnockOn()
	plan.KnockOn = knockOn.Minutes
	for _, turn := range knockOn.Worst {
		plan.Spreaders = append(plan.Spreaders, turn.Text)
	}
}

func newBlock(block day.Block) Block {
	b := Block{ID: block.ID, Trips: block.Trips, Km: tenths(block.Km)}
	if block.Depot != nil {
		b.Depot = block.Depot.ID
	}
	if block.Vehicle != nil {
		b.Vehicle = block.Vehicle.ID
	}
	return b
}

// addRuns is addLegs for a day without depots, which needs no lengths of trips.
func (d *Data) addRuns(blocks []Block, p *day.Plan) {
	for _, run := range p.Runs {
		block := &blocks[run.Block]
		after, before := p.Service.Trips[run.After], p.Service.Trips[run.Before]
		block.Legs = append(block.Legs, Leg{
			Kind: day.RunEmpty, From: d.stop(after.Destination()), To: d.stop(before.Origin()),
			Start: after.Arrival(), End: after.Arrival() + run.Seconds, Next: slices.Index(block.Trips, run.Before),
		})
	}
}

func (d *Data) addLegs(blocks []Block, p *day.Plan) {
	for i, legs := range p.Legs() {
		next := 0
		for _, leg := range legs {
			switch leg.Kind {
			case day.OnTrip:
				next++
			case day.Stand:
			default:
				blocks[i].Legs = append(blocks[i].Legs, Leg{
					Kind: leg.Kind, From: d.stop(leg.From), To: d.stop(leg.To), Start: leg.Start, End: leg.End, Next: next,
				})
			}
		}
		if vehicle := p.Blocks[i].Vehicle; vehicle != nil && vehicle.RangeKm > 0 && len(legs) > 0 {
			blocks[i].Range = rangeThrough(legs, vehicle)
		}
	}
}

func rangeThrough(legs []day.Leg, vehicle *day.VehicleType) [][2]float64 {
	points := [][2]float64{{float64(legs[0].Start), vehicle.RangeKm}}
	left := vehicle.RangeKm
	for _, leg := range legs {
		if leg.Kind == day.InDepot && leg.RangeLeft > left {
			// It may be full before it leaves.
			charged := float64(leg.Start) + 3600*(leg.RangeLeft-left)/vehicle.ChargeKmPerHour
			points = append(points, [2]float64{min(math.Round(charged), float64(leg.End)), tenths(leg.RangeLeft)})
		}
		left = leg.RangeLeft
		points = append(points, [2]float64{float64(leg.End), tenths(left)})
	}
	return points
}

func tenths(km float64) float64 { return math.Round(10*km) / 10 }

func (d *Data) addStep(plan *Plan, step day.Step) {
	plan.IsStep = true
	plan.Changed = step.ChangedRoutes
	plan.Proven = step.Proven
	for _, shift := range step.Shifts {
		plan.Shifts = append(plan.Shifts, Shift{
			Route: shift.Route, From: d.stop(shift.From), To: d.stop(shift.To), Minutes: shift.Minutes, Trips: shift.Trips, First: shift.First,
		})
	}
}
