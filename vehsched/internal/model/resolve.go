package model

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// trackKey is an ID, or else two stops in sorted order.
type trackKey struct{ id, low, high string }

func keyOfTrack(id, a, b string) trackKey {
	if id != "" {
		return trackKey{id: id}
	}
	return trackKey{low: min(a, b), high: max(a, b)}
}

type resolver struct {
	*Model
	stopEntries  map[string]lineplan.Stop
	trackEntries map[trackKey]lineplan.Track
	stopIndex    map[string]int
	trackIndex   map[trackKey]int
	terminals    map[Terminal]int
}

// New resolves a line plan that has passed Validate.
func New(source *lineplan.LinePlan) *Model {
	r := resolver{
		Model:        &Model{Source: source, Period: source.Period},
		stopEntries:  map[string]lineplan.Stop{},
		trackEntries: map[trackKey]lineplan.Track{},
		stopIndex:    map[string]int{},
		trackIndex:   map[trackKey]int{},
		terminals:    map[Terminal]int{},
	}
	for _, stop := range source.Stops {
		r.stopEntries[stop.ID] = stop
	}
	for _, track := range source.Tracks {
		r.trackEntries[keyOfTrack(track.ID, track.From, track.To)] = track
	}
	for i, line := range source.Lines {
		forward := r.addRoute(i, plan.Forward, line.Forward)
		if line.OneWay {
			continue
		}
		calls := line.Backward
		if len(calls) == 0 {
			calls = Mirrored(line.Forward)
		}
		backward := r.addRoute(i, plan.Backward, calls)
		r.Routes[forward].Opposite, r.Routes[backward].Opposite = backward, forward
	}
	return r.WithRequirements(r.requirements())
}

// Mirrored returns the calls of the way back.
func Mirrored(calls []lineplan.Call) []lineplan.Call {
	back := make([]lineplan.Call, 0, len(calls))
	for i, there := range slices.Backward(calls) {
		call := lineplan.Call{Stop: there.Stop, Dwell: there.Dwell, Pass: there.Pass}
		if i+1 < len(calls) {
			call.Run, call.Track = calls[i+1].Run, calls[i+1].Track
		}
		back = append(back, call)
	}
	return back
}

func (r *resolver) addRoute(index int, direction plan.Direction, calls []lineplan.Call) int {
	line, defaults := r.Source.Lines[index], r.Source.Defaults
	route := Route{
		Line: index, Direction: direction, Opposite: None,
		Frequency:  max(line.Frequency, 1),
		Even:       line.Frequency <= 1 || cmp.Or(line.Spacing, defaults.Spacing) != lineplan.Free,
		Turnaround: r.turnaround(line, direction, calls[len(calls)-1].Stop),
		FirstTrip:  len(r.Trips),
		Legs:       make([]Leg, 0, len(calls)-1),
	}
	route.MinTime = route.Turnaround
	for i, call := range calls[1:] {
		leg := Leg{From: r.stop(calls[i].Stop), To: r.stop(call.Stop), Run: *call.Run, Pass: call.Pass}
		leg.Track = r.track(call.Track, leg.From, leg.To)
		if i+2 < len(calls) {
			leg.Dwell = *cmp.Or(call.Dwell, &defaults.Dwell)
		}
		route.MinTime += leg.Run.Min + leg.Dwell.Min
		route.Legs = append(route.Legs, leg)
	}
	route.From = r.terminal(Terminal{route.Legs[0].From, line.Fleet})
	route.To = r.terminal(Terminal{route.Legs[len(route.Legs)-1].To, line.Fleet})
	for repetition := range route.Frequency {
		r.Trips = append(r.Trips, Trip{Route: len(r.Routes), Repetition: repetition})
	}
	r.Routes = append(r.Routes, route)
	return len(r.Routes) - 1
}

func (r *resolver) turnaround(line lineplan.Line, direction plan.Direction, stop string) int {
	if own := *TurnaroundAfter(&line, direction); own != nil {
		return *own
	}
	atStop := r.stopEntries[stop].Turnaround
	if line.Turnaround != nil && atStop != nil {
		return max(*line.Turnaround, *atStop)
	}
	return *cmp.Or(line.Turnaround, atStop, &r.Source.Defaults.Turnaround)
}

func (r *resolver) stop(id string) int {
	index, known := r.stopIndex[id]
	if !known {
		entry := r.stopEntries[id]
		index = len(r.Stops)
		r.stopIndex[id] = index
		r.Stops = append(r.Stops, Stop{ID: id, Name: cmp.Or(entry.Name, id), Headway: entry.Headway, Clearance: entry.Clearance})
	}
	return index
}

func (r *resolver) track(id string, from, to int) int {
	key := keyOfTrack(id, r.Stops[from].ID, r.Stops[to].ID)
	index, known := r.trackIndex[key]
	if !known {
		entry, defaults := r.trackEntries[key], &r.Source.Defaults
		overtaking := cmp.Or(entry.Overtaking, defaults.Overtaking)
		index = len(r.Tracks)
		r.trackIndex[key] = index
		r.Tracks = append(r.Tracks, Track{
			ID: id, From: from, To: to, Single: entry.Single,
			Headway:    *cmp.Or(entry.Headway, &defaults.Headway),
			Overtaking: overtaking == nil || *overtaking,
		})
	}
	return index
}

func (r *resolver) terminal(terminal Terminal) int {
	index, known := r.terminals[terminal]
	if !known {
		index = len(r.Terminals)
		r.terminals[terminal] = index
		r.Terminals = append(r.Terminals, terminal)
	}
	return index
}
