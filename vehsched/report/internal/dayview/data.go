// Package dayview holds what the scripts of a day's report draw. Its types are
// mirrored in assets/day/data.js.
package dayview

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day"
)

// Data is a day's trips, with one or more plans for them. Times are in seconds.
type Data struct {
	Fleets []string `json:"fleets"`
	Routes []Route  `json:"routes"`
	Stops  []string `json:"stops"` // only those that are named below
	// Patterns has the stops of each way that trips take.
	Patterns [][]int `json:"patterns"`
	Trips    []Trip  `json:"trips"`
	// Plans are today's, and then that of each step.
	Plans       []Plan       `json:"plans"`
	Chosen      int          `json:"chosen"`
	Published   *Plan        `json:"published"`
	Today       int          `json:"today"` // the fleet that savings are measured against, or 0
	Bound       int          `json:"bound"` // of savings
	Concessions []Concession `json:"concessions"`

	service *day.Service
	stopAt  map[int]int
}

// Concession is a [day.Concession] without its plan.
type Concession struct {
	Text     string `json:"text"`
	Vehicles int    `json:"vehicles"`
	Changed  int    `json:"changed"`
}

// Route is a route with the index of its fleet.
type Route struct {
	Name  string `json:"name"`
	Fleet int    `json:"fleet"`
}

// Trip has the unshifted times.
type Trip struct {
	ID        string `json:"id"`
	Name      string `json:"name,omitempty"`
	Route     int    `json:"route"`
	Pattern   int    `json:"pattern"`
	Departure int    `json:"departure"`
	Arrival   int    `json:"arrival"`
}

// New returns the data of some plans of one day. The first has the times that the others are measured against.
func New(plans []*day.Plan) *Data {
	s := plans[0].Service
	d := &Data{service: s, stopAt: map[int]int{}, Concessions: []Concession{}}
	for _, fleet := range s.Fleets {
		d.Fleets = append(d.Fleets, fleet.Name)
	}
	for i, label := range s.RouteLabels() {
		d.Routes = append(d.Routes, Route{Name: label, Fleet: s.Routes[i].Fleet})
	}
	d.addTrips()
	for _, p := range plans {
		plan := d.plan(p)
		plan.addPrice(p)
		d.Plans = append(d.Plans, plan)
	}
	d.addPublished()
	return d
}

// AddStaircase says which of the plans that New was given are steps, and what stands in the way of more.
func (d *Data) AddStaircase(stairs *day.Staircase, plans []*day.Plan) {
	d.Today = stairs.Today
	d.Bound = stairs.LowerBound
	for _, step := range stairs.Steps {
		d.addStep(&d.Plans[slices.Index(plans, step.Plan)], step)
	}
	if len(plans) > 1 && !d.Plans[0].IsStep {
		d.Plans[0].Vehicles = stairs.Today // published blocks may be more than their vehicles
	}
	for _, c := range stairs.Concessions {
		d.Concessions = append(d.Concessions, Concession{Text: c.Text, Vehicles: c.Vehicles, Changed: c.ChangedRoutes})
	}
}

func (d *Data) addTrips() {
	patternOf := map[string]int{}
	for _, t := range d.service.Trips {
		var stops []int
		for _, call := range t.Calls {
			stops = append(stops, d.stop(call.Stop))
		}
		key := fmt.Sprint(stops)
		if _, known := patternOf[key]; !known {
			patternOf[key] = len(d.Patterns)
			d.Patterns = append(d.Patterns, stops)
		}
		d.Trips = append(d.Trips, Trip{ID: t.ID, Name: t.Name, Route: t.Route, Pattern: patternOf[key], Departure: t.Departure, Arrival: t.Arrival()})
	}
}

func (d *Data) addPublished() {
	published := d.service.Published()
	if published.Blocks == nil {
		return
	}
	p := &day.Plan{Service: d.service}
	for _, trips := range published.Blocks {
		p.Blocks = append(p.Blocks, day.Block{ID: d.service.Trips[trips[0]].Block, Trips: trips})
	}
	d.Published = new(d.plan(p))
	d.Published.Vehicles = published.Vehicles
}

// stop returns the index in Stops of one of the service's stops.
func (d *Data) stop(stop int) int {
	if _, known := d.stopAt[stop]; !known {
		d.stopAt[stop] = len(d.Stops)
		d.Stops = append(d.Stops, cmp.Or(d.service.Stops[stop].Name, d.service.Stops[stop].ID))
	}
	return d.stopAt[stop]
}
