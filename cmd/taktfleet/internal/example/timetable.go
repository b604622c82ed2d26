// Package example holds what the demonstrations add to the line plan of [lineplan.Example].
package example

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// demoTimes is an invented timetable for the example: the departures and arrivals of each line's
// first forward trip. Lines share their corridors about evenly, and the way back mirrors them about minute 0.
var demoTimes = map[string][]int{
	"IC1":  {39, 63, 64, 70, 71, 76, 78, 104, 106, 134, 135, 153, 154, 184, 185, 200, 201, 216},
	"IC2":  {34, 57, 58, 83, 84, 90, 91, 96, 98, 124, 126, 154, 155, 173, 174, 204, 205, 220, 221, 237},
	"IC3":  {40, 76, 77, 101, 102, 108, 109, 114, 116, 142, 144, 168, 169, 179, 180, 193},
	"IC4":  {14, 20, 21, 44, 46, 70, 71, 81, 82, 95},
	"IC5":  {52, 58, 59, 82, 84, 112, 113, 131, 132, 171},
	"IC6":  {16, 34, 35, 53, 55, 68, 69, 104, 106, 121, 122, 147, 148, 164},
	"IC7":  {49, 67, 68, 86, 88, 101, 102, 137, 139, 154, 155, 178, 179, 196},
	"IC8":  {40, 52, 53, 68, 69, 75, 76, 96, 97, 111, 112, 137, 142, 157, 158, 183, 184, 200},
	"IC9":  {7, 19, 20, 35, 36, 42, 43, 63, 64, 78, 79, 104, 109, 124, 125, 148, 149, 166},
	"IC10": {6, 25, 26, 44, 46, 59, 60, 84, 85, 95, 96, 119, 120, 131, 132, 139},
	"IC11": {33, 39, 40, 61, 62, 74, 75, 99, 100, 110, 111, 134, 135, 146, 147, 154},
	"IC12": {13, 34, 35, 47, 48, 72, 73, 83},
	"IC13": {3, 8, 9, 18, 19, 38, 39, 58, 59, 71, 73, 87, 88, 110, 111, 120, 121, 148, 149, 170},
	"IC14": {27, 32, 33, 42, 43, 62, 63, 75},
	"IC15": {11, 34, 37, 50, 52, 72, 73, 86, 87, 116, 117, 132, 133, 146, 147, 164},
	"IC16": {23, 35, 36, 48, 50, 73, 74, 87, 88, 110},
	"IC17": {26, 44, 45, 63},
	"IC18": {33, 51, 52, 70},
	"IC19": {52, 72, 73, 87},
	"IC20": {3, 44},
	"IC21": {48, 74, 76, 104, 105, 123},
	"IC22": {8, 32, 33, 43, 44, 57},
	"HS1":  {35, 48, 49, 74, 76, 99},
	"HS2":  {48, 61, 62, 87},
}

// demoConnections are planned from one line's forward trips to another's, and likewise on the way back.
var demoConnections = []struct{ stop, from, to string }{
	{"Zl", "IC6", "IC9"},
	{"Zl", "IC9", "IC6"},
	{"Zl", "IC7", "IC8"},
	{"Zl", "IC8", "IC7"},
	{"Ut", "IC1", "IC4"},
	{"Ut", "IC4", "IC1"},
	{"Ut", "IC3", "IC5"},
	{"Ut", "IC5", "IC3"},
	{"Amf", "IC6", "IC11"},
	{"Rsd", "IC15", "IC13"},
	{"Ehv", "IC16", "IC2"},
	{"Dv", "IC15", "IC10"},
}

// WithTimetable returns the example as an input that has a timetable today.
func WithTimetable(l *lineplan.LinePlan) *format.Input {
	input := &format.Input{LinePlan: l}
	for _, line := range l.Lines {
		calls, times := slices.Clone(line.Forward), slices.Clone(demoTimes[line.ID])
		for _, direction := range []plan.Direction{plan.Forward, plan.Backward} {
			input.Timetable = append(input.Timetable, evenTrips(l, line, direction, calls, times)...)
			slices.Reverse(calls)
			slices.Reverse(times)
			for i := range times {
				times[i] = -times[i]
			}
		}
	}
	wait := lineplan.Duration{Min: 2, Max: 2}
	for _, c := range demoConnections {
		input.Marks.Connections = append(input.Marks.Connections,
			lineplan.Connection{Stop: c.stop, From: c.from + "/forward", To: c.to + "/forward", Wait: wait},
			lineplan.Connection{Stop: c.stop, From: c.to + "/backward", To: c.from + "/backward", Wait: wait})
	}
	return input
}

func evenTrips(l *lineplan.LinePlan, line lineplan.Line, direction plan.Direction, calls []lineplan.Call, times []int) []plan.Trip {
	trips := make([]plan.Trip, max(line.Frequency, 1))
	interval := l.Period / len(trips)
	for k := range trips {
		offset := (times[0]%interval+interval)%interval + k*interval - times[0]
		trip := plan.Trip{ID: plan.TripID(line.ID, direction, k+1), Line: line.ID, Direction: direction, Repetition: k + 1}
		trip.Calls = []plan.Call{{Stop: calls[0].Stop}}
		for leg, call := range calls[1:] {
			trip.Calls[leg].Departure = new(times[2*leg] + offset)
			trip.Calls = append(trip.Calls, plan.Call{Stop: call.Stop, Arrival: new(times[2*leg+1] + offset)})
		}
		trips[k] = trip
	}
	return trips
}
