package ean

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// JoinDirections makes one line of two one-way lines that call at the same stops
// in opposite order and equally often, so that rules count them as one.
func JoinDirections(in *source.Input) {
	var lines []lineplan.Line
	unpaired := map[string][]int{}
	joinedTo := map[string]string{}
	for _, line := range in.LinePlan.Lines {
		there, back := wayKeys(line)
		if !line.OneWay || len(unpaired[back]) == 0 {
			if line.OneWay && line.Forward[0].Stop != line.Forward[len(line.Forward)-1].Stop {
				unpaired[there] = append(unpaired[there], len(lines))
			}
			lines = append(lines, line)
			continue
		}
		first := &lines[unpaired[back][0]]
		unpaired[back] = unpaired[back][1:]
		first.OneWay, first.Backward = false, line.Forward
		first.Name = cmp.Or(first.Name, first.ID) + " / " + cmp.Or(line.Name, line.ID)
		joinedTo[line.ID] = first.ID
	}
	in.LinePlan.Lines = lines
	for i := range in.Timetable {
		if trip := &in.Timetable[i]; joinedTo[trip.Line] != "" {
			trip.Line, trip.Direction = joinedTo[trip.Line], plan.Backward
			trip.ID = plan.TripID(trip.Line, trip.Direction, trip.Repetition)
		}
	}
	if len(joinedTo) > 0 {
		in.Notef("Opposite one-way lines were joined into %s, each with the ID of its first direction and a name that gives both.",
			words.Count(len(joinedTo), "two-way line"))
	}
}

func wayKeys(line lineplan.Line) (there, back string) {
	stops := StopsOf(line.Forward)
	there = fmt.Sprint(line.Frequency, line.Spacing, stops)
	slices.Reverse(stops)
	return there, fmt.Sprint(line.Frequency, line.Spacing, stops)
}

// StopsOf returns the stops of calls.
func StopsOf(calls []lineplan.Call) []string {
	stops := make([]string, len(calls))
	for i, call := range calls {
		stops[i] = call.Stop
	}
	return stops
}
