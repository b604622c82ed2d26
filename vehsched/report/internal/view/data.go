// Package view works out what the report shows. Data goes into the page as
// JSON, where assets/script/data.js declares the same types.
package view

import (
	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
	"github.com/taktfleet/taktfleet/vehsched/report/internal/layout"
)

// Data refers to stops, tracks, lines, routes, trips and circulations by index.
// Times are in units. Without a timetable it has no trips, circulations or terminals.
type Data struct {
	Period      int `json:"period"`
	UnitSeconds int `json:"unitSeconds"`

	Stops  []Stop  `json:"stops"`
	Tracks []Track `json:"tracks"`
	Lines  []Line  `json:"lines"`
	Routes []Route `json:"routes"`
	// Geographic says that the stops' places are in kilometres.
	Geographic bool `json:"geographic"`
	// LaidOut counts the stops that are not on coordinates from the line plan.
	LaidOut int `json:"laidOut"`

	Trips        []Trip        `json:"trips"`
	Circulations []Circulation `json:"circulations"`
	Terminals    []Terminal    `json:"terminals"`

	KnockOn KnockOn `json:"knockOn"`

	Sweep    *vehsched.SweepResult `json:"sweep"`
	TradeOff []TradeOffPoint       `json:"tradeOff"`
	Advice   *Advice               `json:"advice,omitempty"`
}

// KnockOn is a plan's knock-on delay, and the turns that spread the most of it.
type KnockOn struct {
	Minutes *float64 `json:"minutes"` // nil if it was not measured
	Turns   []string `json:"turns"`
}

func knockOnOf(p *plan.Plan) KnockOn {
	k := KnockOn{Turns: []string{}}
	if p == nil {
		return k
	}
	k.Minutes = p.KnockOn
	for _, turn := range p.KnockOnTurns {
		k.Turns = append(k.Turns, turn.Text)
	}
	return k
}

// Stop is a stop with its place on the map.
type Stop struct {
	Name string `json:"name"`
	layout.Point
}

// Track joins two stops.
type Track struct {
	From   int  `json:"from"`
	To     int  `json:"to"`
	Single bool `json:"single,omitempty"`
}

// Line is a line with its one or two routes.
type Line struct {
	ID     string `json:"id"`
	Label  string `json:"label"` // the ID, or its start where space is short
	Name   string `json:"name"`
	Fleet  string `json:"fleet"`
	Empty  bool   `json:"empty,omitempty"`
	Routes []int  `json:"routes"`
	Colour int    `json:"colour"`
}

// Route is a line in one direction. Tracks and Runs have one entry fewer than Stops.
type Route struct {
	Line       int   `json:"line"`
	Stops      []int `json:"stops"`
	Tracks     []int `json:"tracks"`
	Runs       []int `json:"runs"`   // the least running times
	Passes     []int `json:"passes"` // positions in Stops that passengers cannot use
	Turnaround int   `json:"turnaround"`
	Trips      []int `json:"trips"`
}

// Trip is a trip and the turn after it.
type Trip struct {
	Route       int   `json:"route"`
	Times       []int `json:"times"` // leg i departs at index 2i and arrives at 2i+1
	Circulation int   `json:"circulation"`
	Next        int   `json:"next"`
	Slack       int   `json:"slack"` // how long the turn lasts beyond the turnaround
}

// Circulation is a circulation and where its time goes.
type Circulation struct {
	Vehicles int    `json:"vehicles"`
	Fleet    string `json:"fleet"`
	Trips    []int  `json:"trips"`
	Lines    []int  `json:"lines"`
	Colour   int    `json:"colour"`
	TripTime int    `json:"tripTime"` // as timetabled, without turns
	Slack    int    `json:"slack"`
	// LeastTime adds up the least runs, dwells and turnarounds.
	LeastTime int `json:"leastTime"`
	// Over is how far LeastTime exceeds what one vehicle fewer could run. It is
	// zero or less where only the timetable's waits cost that vehicle.
	Over int `json:"over"`
}

// Terminal is a stop where the vehicles of a fleet turn.
type Terminal struct {
	Stop     int    `json:"stop"`
	Fleet    string `json:"fleet"`
	Arrivals []int  `json:"arrivals"` // trips, by clock time
	Standing []Step `json:"standing"`
}

// Step is the number of vehicles that stand at a terminal from a clock time on.
type Step struct {
	Time     int `json:"time"`
	Vehicles int `json:"vehicles"`
}

// TradeOffPoint is a fleet with the passengers' total travel time in a period, and its knock-on delay.
type TradeOffPoint struct {
	Vehicles int      `json:"vehicles"`
	Minutes  float64  `json:"minutes"`
	KnockOn  *float64 `json:"knockOn"`
}

// New takes a valid line plan, and a plan whose trips and circulations are
// verified. All but the line plan may be nil.
func New(l *lineplan.LinePlan, p *plan.Plan, sweep *vehsched.SweepResult, tradeOff []vehsched.TradeOffPoint) *Data {
	m := model.New(l)
	d := &Data{
		Period: m.Period, UnitSeconds: int(l.Unit().Seconds()), Sweep: sweep, KnockOn: knockOnOf(p),
		Trips: []Trip{}, Circulations: []Circulation{}, Terminals: []Terminal{}, TradeOff: []TradeOffPoint{},
	}
	d.addNetwork(m)
	d.placeStops(m)
	if p != nil && p.Found() {
		d.addCirculations(m, p)
		d.addTerminals(m)
	}
	d.addColours()
	for _, point := range tradeOff {
		d.TradeOff = append(d.TradeOff, TradeOffPoint{Vehicles: point.Vehicles, Minutes: d.Minutes(point.TravelTime), KnockOn: point.KnockOn})
	}
	return d
}

// Minutes converts units of time.
func (d *Data) Minutes(units float64) float64 {
	return units * float64(d.UnitSeconds) / 60
}
