// Package source holds what the readers and writers of all formats share:
// the opened input, the options, and the results.
package source

import (
	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/balance"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Input is what a reader returns. The caller then applies the Turnaround and
// Headway options to the line plan's defaults, validates it, and adds empty
// runs if Balance is set.
type Input struct {
	Log
	Kind      string // set only by a reader of several kinds
	LinePlan  *lineplan.LinePlan
	Timetable []plan.Trip // nil if the input has no times
	Marks     lineplan.Marks
	Balance   bool // the format's users cannot be expected to balance terminals
	// KnownRuns are empty runs whose time the input shows.
	KnownRuns []balance.Run

	// Options, if set, replace the caller's for what is left to do.
	Options *Options

	Netzgrafik *Netzgrafik
	Feed       *Feed
	Dataset    *Dataset
	Sheet      *Sheet
	Excerpt    *Excerpt // of a sheet that lists more than a period
}

// Excerpt mirrors format.Excerpt, where the fields are documented.
type Excerpt struct {
	Window string
	Day    *day.Service
}

// Sheet is a spreadsheet as it was read, for writing new times into it.
type Sheet struct {
	Data    []byte
	Options Options
}

// Dataset is a LinTim or TimPassLib folder as it was read, for writing it back.
type Dataset struct {
	Files   []File // in UTF-8, under their usual names
	Options Options
}

// Netzgrafik is what writing a Netzgrafik-Editor file back needs.
type Netzgrafik struct {
	Document []byte   // as read, in UTF-8
	Routes   []string // the option that chose the trainruns
}

// Feed is what a GTFS feed said beyond the line plan.
type Feed struct {
	Date     string // the service day that was read, as 2006-01-02
	Timezone string
	Routes   map[string]Route      // by the ID of a line
	Visits   map[string][]Visit    // by the ID of a trip
	Stops    map[string]ServedStop // by the ID in the feed
	// RouteNames has the IDs and names of all routes, also of those that are no line.
	RouteNames []string
	// CountsMinutes says that the line plan was made from a feed, so that a bare number in an option counts minutes.
	CountsMinutes bool

	Window    string            // such as "09:00 to 10:00"; empty for a whole day
	Day       *day.Service      // all trips of the date
	Agencies  map[string]string // by the ID of a line
	Timetable []plan.Trip       // as it was read
	// Published bounds the vehicles with which the feed's blocks run the line plan's trips. It is zero if they are no vehicles.
	Published struct{ Min, Max int }
}

// Visit is a row of stop_times.txt. Several may make one call of a line.
type Visit struct {
	Call               int // from 0
	Stop               string
	Pickup, DropOff    int
	Arrival, Departure int // in seconds from the call's arrival, or from the start of the trip
}

// ServedStop is a stop of stop_times.txt.
type ServedStop struct {
	lineplan.Stop
	Station *lineplan.Stop
	PartOf  string // the stop of the line plan that stands for it
}

// Route is the GTFS route that a line came from.
type Route struct {
	ID, ShortName, LongName string
	Type                    int
	Color, TextColor        string
	AgencyName, AgencyURL   string
}

// Output is what a writer takes.
type Output struct {
	*Input
	// Plan has trips and circulations. If it is nil, the line plan alone is to be
	// written, with the Timetable if there is one.
	Plan    *plan.Plan
	Options WriteOptions
}

// Trips returns the times to write: the plan's, else today's, else nil.
func (o Output) Trips() []plan.Trip {
	if o.Plan != nil {
		return o.Plan.Trips
	}
	return o.Timetable
}

// File is one file that a writer made.
type File struct {
	Name     string // relative, with slashes
	Data     []byte
	Warnings []string
}
