// Package dayview holds what the scripts of a day's report draw. Its types are
// mirrored in assets/day/data.js.
package dayview

import (
	"cmp"
	"fmt"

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
	// Plans are the unshifted one, and then that of each step.
	Plans     []Plan `json:"plans"`
	Chosen    int    `json:"chosen"`
	Published *Plan  `json:"published"`
	Today     int    `json:"today"` // the fleet that savings are measured against, or 0

	service *day.Service
	stopAt  map[int]int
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

// New opens on the plan of the given step, or on the unshifted one if that is not among the steps.
func New(unshifted *day.Plan, steps []day.Step, chosen *day.Plan, today int) *Data {
	s := unshifted.Service
	d := &Data{Today: today, service: s, stopAt: map[int]int{}}
	for _, fleet := range s.Fleets {
		d.Fleets = append(d.Fleets, fleet.Name)
	}
	for _, route := range s.Routes {
		d.Routes = append(d.Routes, Route{Name: cmp.Or(route.Name, route.ID), Fleet: route.Fleet})
	}
	d.addTrips()
	d.Plans = []Plan{d.plan(unshifted)}
	for _, step := range steps {
		if step.Plan != unshifted {
			d.Plans = append(d.Plans, d.plan(step.Plan))
		}
		d.addStep(&d.Plans[len(d.Plans)-1], step)
		if step.Plan == chosen {
			d.Chosen = len(d.Plans) - 1
		}
	}
	d.addPublished()
	return d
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
