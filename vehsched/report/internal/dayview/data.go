// Package dayview holds what the scripts of a day's report draw. Its types are
// mirrored in assets/day/data.js.
package dayview

import (
	"github.com/taktfleet/taktfleet/vehsched/day"
)

// Data is a day's trips, with one or more plans for them. Times are in seconds.
type Data struct {
	Fleets []string `json:"fleets"`
	Routes []Route  `json:"routes"`
	Stops  []string `json:"stops"` // only those that are named below
	Trips  []Trip   `json:"trips"`
	// Plans are the unshifted one, and then that of each step.
	Plans     []Plan `json:"plans"`
	Chosen    int    `json:"chosen"`
	Published *Plan  `json:"published"`
	Today     int    `json:"today"` // the fleet that savings are measured against, or 0

	stopAt map[int]int
}

// Route is a route with the index of its fleet.
type Route struct {
	Name  string `json:"name"`
	Fleet int    `json:"fleet"`
}

// Trip has the unshifted times.
type Trip struct {
	ID        string `json:"id"`
	Route     int    `json:"route"`
	From      int    `json:"from"`
	To        int    `json:"to"`
	Departure int    `json:"departure"`
	Arrival   int    `json:"arrival"`
}

// Plan is a set of blocks, with the step that leads to it.
type Plan struct {
	Vehicles int         `json:"vehicles"`
	Blocks   []Block     `json:"blocks"`
	InUse    [][2]int    `json:"inUse"` // times and vehicles
	Empty    map[int]int `json:"empty"` // the run after a trip
	Moved    map[int]int `json:"moved"` // by trip
	Apart    []int       `json:"apart"`
	Bridges  []int       `json:"bridges"`
	Remarks  []string    `json:"remarks"`

	IsStep  bool    `json:"isStep"`
	Changed int     `json:"changed"`
	Proven  bool    `json:"proven"`
	Shifts  []Shift `json:"shifts"`
}

// Block is one vehicle's trips.
type Block struct {
	ID    string `json:"id"`
	Trips []int  `json:"trips"`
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

// New opens on the plan of the given step, or on the unshifted one if that is not among the steps.
func New(unshifted *day.Plan, steps []day.Step, chosen *day.Plan, today int) *Data {
	s := unshifted.Service
	d := &Data{Today: today, stopAt: map[int]int{}}
	for _, fleet := range s.Fleets {
		d.Fleets = append(d.Fleets, fleet.Name)
	}
	for _, route := range s.Routes {
		d.Routes = append(d.Routes, Route{route.Name, route.Fleet})
	}
	for _, t := range s.Trips {
		d.Trips = append(d.Trips, Trip{t.ID, t.Route, d.stop(s, t.Origin()), d.stop(s, t.Destination()), t.Departure, t.Arrival()})
	}
	d.Plans = []Plan{d.plan(unshifted)}
	for _, step := range steps {
		if step.Plan != unshifted {
			d.Plans = append(d.Plans, d.plan(step.Plan))
		}
		p := &d.Plans[len(d.Plans)-1]
		p.IsStep, p.Changed, p.Proven = true, step.ChangedRoutes, step.Proven
		for _, shift := range step.Shifts {
			p.Shifts = append(p.Shifts, Shift{shift.Route, d.stop(s, shift.From), d.stop(s, shift.To), shift.Minutes, shift.Trips, shift.First})
		}
		if step.Plan == chosen {
			d.Chosen = len(d.Plans) - 1
		}
	}
	if published := s.Published(); published.Blocks != nil {
		p := &day.Plan{Service: s}
		for _, trips := range published.Blocks {
			p.Blocks = append(p.Blocks, day.Block{ID: s.Trips[trips[0]].Block, Trips: trips})
		}
		d.Published = new(d.plan(p))
		d.Published.Vehicles = published.Vehicles
	}
	return d
}

func (d *Data) stop(s *day.Service, stop int) int {
	if _, known := d.stopAt[stop]; !known {
		d.stopAt[stop], d.Stops = len(d.Stops), append(d.Stops, s.Stops[stop].Name)
	}
	return d.stopAt[stop]
}

func (d *Data) plan(p *day.Plan) Plan {
	plan := Plan{
		Vehicles: len(p.Blocks), Empty: map[int]int{}, Moved: map[int]int{}, Shifts: []Shift{}, Remarks: append([]string{}, p.Remarks...),
		Apart: append([]int{}, p.Proof.Trips...), Bridges: append([]int{}, p.Proof.Bridges...),
	}
	for _, block := range p.Blocks {
		plan.Blocks = append(plan.Blocks, Block{block.ID, block.Trips})
	}
	for _, level := range p.InUse() {
		plan.InUse = append(plan.InUse, [2]int{level.Time, level.Vehicles})
	}
	for _, run := range p.Runs {
		plan.Empty[run.After] = run.Seconds
	}
	for i, t := range p.Service.Trips {
		if moved := t.Departure - d.Trips[i].Departure; moved != 0 {
			plan.Moved[i] = moved
		}
	}
	return plan
}
