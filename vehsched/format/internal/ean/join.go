package ean

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// JoinDirections makes one line of two one-way lines that call at the same stops
// in opposite order and equally often, so that rules count them as one. The
// network that the lines came from may be nil. It returns the ID that each
// joined line's way back had.
func JoinDirections(in *source.Input, n *Network) (waysBack map[string]string) {
	var lines []lineplan.Line
	unpaired := map[string][]int{}
	joinedTo, waysBack := map[string]string{}, map[string]string{}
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
		joinedTo[line.ID], waysBack[first.ID] = first.ID, line.ID
	}
	in.LinePlan.Lines = lines
	for i := range in.Timetable {
		if trip := &in.Timetable[i]; joinedTo[trip.Line] != "" {
			trip.Line, trip.Direction = joinedTo[trip.Line], plan.Backward
			trip.ID = plan.TripID(trip.Line, trip.Direction, trip.Repetition)
		}
	}
	renameRequired(in.LinePlan, joinedTo)
	if n != nil {
		for _, r := range n.placed {
			if joinedTo[r.id] != "" {
				r.id, r.way = joinedTo[r.id], plan.Backward
			}
		}
	}
	if len(joinedTo) > 0 {
		in.Notef("Opposite one-way lines were joined into %s, each with the ID of its first direction and a name that gives both.",
			words.Count(len(joinedTo), "two-way line"))
	}
	return waysBack
}

func renameRequired(linePlan *lineplan.LinePlan, joinedTo map[string]string) {
	rename := func(name *string) {
		if line, repetition, _ := strings.Cut(*name, "/"+string(plan.Forward)); joinedTo[line] != "" {
			*name = joinedTo[line] + "/" + string(plan.Backward) + repetition
		}
	}
	for i := range linePlan.FixedTimes {
		rename(&linePlan.FixedTimes[i].Trips)
	}
	for i := range linePlan.Connections {
		rename(&linePlan.Connections[i].From)
		rename(&linePlan.Connections[i].To)
	}
	for _, interval := range linePlan.Intervals {
		for i := range interval.Trips {
			rename(&interval.Trips[i])
		}
	}
	for i, activity := range linePlan.Activities {
		if rename(&linePlan.Activities[i].To.Trips); activity.From != nil {
			rename(&activity.From.Trips)
		}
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
