// Package model is a line plan with its defaults filled in and its names
// replaced by indices, and the schedules that solvers make for it.
package model

import (
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// None marks an index that refers to nothing.
const None = -1

// Model is a resolved line plan. It is not changed after New.
type Model struct {
	Source    *lineplan.LinePlan
	Period    int
	Stops     []Stop     // those that lines call at, in order of first use
	Tracks    []Track    // those that lines run on, in order of first use
	Terminals []Terminal // where the trips of a fleet start or end
	Routes    []Route    // by line, forward before backward
	Trips     []Trip     // by route, then repetition

	Requirements []Requirement
	// Today holds the times that limits on change refer to, or nil.
	Today Times

	turnLimits [][]int // by route: the requirements on the turns after it; nil if no route has any
}

// Stop is a stop that some line calls at.
type Stop struct {
	ID      string
	Name    string // the ID where the line plan gives none
	Headway int
	// Clearance is how long a platform stays taken after a departure.
	Clearance int
}

// Track is the way between two stops.
type Track struct {
	ID         string // empty unless calls name it
	From, To   int
	Headway    int
	Overtaking bool
	Single     bool
}

// Terminal is a stop as one fleet sees it: vehicles turn only within a terminal.
type Terminal struct {
	Stop  int
	Fleet string
}

// Route is a line in one direction.
type Route struct {
	Line       int // index in Source.Lines
	Direction  plan.Direction
	Opposite   int // the line's other route, or None
	Frequency  int
	Even       bool // also true for frequency 1
	From, To   int  // terminals
	Turnaround int  // at To
	// MinTime is the shortest time from the first departure until the vehicle
	// can leave again, so it includes the turnaround.
	MinTime   int
	FirstTrip int // the route's trips are FirstTrip to FirstTrip+Frequency-1
	Legs      []Leg
}

// Leg is the run from one call to the next, and the stay at that next call.
type Leg struct {
	From, To int // stops
	Track    int
	Run      lineplan.Duration
	Dwell    lineplan.Duration // zero on the last leg
	Pass     bool              // passengers cannot use the call at To
}

// Trip is one repetition of a route.
type Trip struct {
	Route      int
	Repetition int // from 0
}

// RouteOf returns the route that a trip runs.
func (m *Model) RouteOf(trip int) *Route {
	return &m.Routes[m.Trips[trip].Route]
}

// LineID returns the ID of a route's line.
func (m *Model) LineID(route int) string {
	return m.Source.Lines[m.Routes[route].Line].ID
}

// RouteName returns the name that requirements have for all trips of a route.
func (m *Model) RouteName(route int) string {
	return m.LineID(route) + "/" + string(m.Routes[route].Direction)
}

// TripID returns a trip's ID in a plan.
func (m *Model) TripID(trip int) string {
	t := m.Trips[trip]
	return plan.TripID(m.LineID(t.Route), m.Routes[t.Route].Direction, t.Repetition+1)
}

// Offset returns how long after the first repetition a trip of an even route runs.
func (m *Model) Offset(trip int) int {
	return m.Trips[trip].Repetition * m.Period / m.RouteOf(trip).Frequency
}

// Way numbers the tracks by direction: twice the index, plus one when a leg
// runs against it. A single track has one way for both directions.
func (m *Model) Way(leg Leg) int {
	if track := m.Tracks[leg.Track]; !track.Single && leg.From != track.From {
		return 2*leg.Track + 1
	}
	return 2 * leg.Track
}

// Separates reports whether the track constrains the trips on it at all.
func (t Track) Separates() bool {
	return t.Headway > 0 || t.Single || !t.Overtaking
}
