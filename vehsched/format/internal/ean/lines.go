package ean

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// mostNamed is how many lines or tracks a note spells out.
const mostNamed = 8

// AddLines gives the input's line plan the network's lines, and the input its
// timetable. Every call has its own dwell and every line its backward calls;
// Tidy removes what goes without saying.
func (n *Network) AddLines(in *source.Input) error {
	lines, err := n.routes()
	if err != nil {
		return err
	}
	spacings := n.spacings(lines, in)
	var widened []string
	for _, routes := range lines {
		for _, ways := range splitUnequal(routes) {
			line := lineplan.Line{ID: ways[0].line, Frequency: len(ways[0].trips), OneWay: len(ways) == 1}
			if len(ways) < len(routes) {
				line.ID += ways[0].direction
			}
			for i, way := range ways {
				calls, differ := way.calls()
				if differ {
					widened = append(widened, line.ID)
				}
				line.Spacing = cmp.Or(line.Spacing, spacings[way])
				if i == 0 {
					line.Forward = calls
					in.Timetable = append(in.Timetable, n.trips(way, line.ID, plan.Forward)...)
				} else {
					line.Backward = calls
					in.Timetable = append(in.Timetable, n.trips(way, line.ID, plan.Backward)...)
				}
			}
			in.LinePlan.Lines = append(in.LinePlan.Lines, line)
		}
	}
	if len(widened) > 0 {
		in.Notef("The repetitions of these lines have different bounds, and all got the widest: %s.", source.List(slices.Compact(widened), mostNamed))
	}
	n.reportOthers(in)
	return nil
}

// splitUnequal makes one-way lines of directions that differ in frequency.
func splitUnequal(routes []*route) [][]*route {
	if len(routes) == 2 && len(routes[0].trips) != len(routes[1].trips) {
		return [][]*route{routes[:1], routes[1:]}
	}
	return [][]*route{routes}
}

// calls also reports whether the repetitions differ in their bounds.
func (r *route) calls() (calls []lineplan.Call, differ bool) {
	calls = make([]lineplan.Call, len(r.stops))
	for i, stop := range r.stops {
		calls[i].Stop = stop
	}
	for i, first := range r.trips[0] {
		bounds := &lineplan.Duration{Min: first.Lower, Max: first.Upper}
		for _, trip := range r.trips {
			differ = differ || trip[i].Lower != first.Lower || trip[i].Upper != first.Upper
			bounds.Min, bounds.Max = min(bounds.Min, trip[i].Lower), max(bounds.Max, trip[i].Upper)
		}
		if first.Type == Drive {
			calls[i/2+1].Run = bounds
		} else {
			calls[i/2+1].Dwell = bounds
		}
	}
	return calls, differ
}

func (n *Network) trips(r *route, line string, direction plan.Direction) []plan.Trip {
	if n.Times == nil {
		return nil
	}
	trips := make([]plan.Trip, len(r.trips))
	for k, trip := range r.trips {
		time := n.Times[trip[0].From]
		calls := []plan.Call{{Stop: r.stops[0], Departure: new(time)}}
		for i, a := range trip {
			if time += n.likelyDuration(a); a.Type == Drive {
				calls = append(calls, plan.Call{Stop: r.stops[i/2+1], Arrival: new(time)})
			} else {
				calls[len(calls)-1].Departure = new(time)
			}
		}
		trips[k] = plan.Trip{ID: plan.TripID(line, direction, k+1), Line: line, Direction: direction, Repetition: k + 1, Calls: calls}
	}
	return trips
}

// likelyDuration takes a time just below the lower bound for that, and not for
// one of nearly a period more.
func (n *Network) likelyDuration(a *Activity) int {
	duration := n.duration(a)
	if shorter := duration - n.Period; shorter >= 0 && a.Lower-shorter < duration-a.Upper {
		return shorter
	}
	return duration
}

// reportOthers names what the timetable breaks and what the line plan leaves out.
func (n *Network) reportOthers(in *source.Input) {
	var broken []*Activity
	unknown := 0
	for i := range n.Activities {
		a := &n.Activities[i]
		if n.Times != nil && n.duration(a) > a.Upper {
			broken = append(broken, a)
		}
		if binds := a.Upper-a.Lower < n.Period-1; binds && !slices.Contains([]Type{Drive, Wait, Sync, Headway}, a.Type) {
			unknown++
		}
	}
	if len(broken) > 0 {
		in.Warnf("the timetable breaks the bounds of %d of its own activities, first those of %s activity %d", len(broken), broken[0].Type, broken[0].ID)
	}
	if unknown > 0 {
		in.Notef("A line plan has no upper bounds on changes, turns and the like, so those of %d activities do not apply.", unknown)
	}
}

// Tidy makes the commonest dwell the default, and removes the dwells and
// backward calls that then go without saying.
func Tidy(linePlan *lineplan.LinePlan) {
	counts := map[lineplan.Duration]int{}
	eachCall(linePlan, func(call *lineplan.Call) {
		if call.Dwell != nil {
			if counts[*call.Dwell]++; counts[*call.Dwell] > counts[linePlan.Defaults.Dwell] {
				linePlan.Defaults.Dwell = *call.Dwell
			}
		}
	})
	eachCall(linePlan, func(call *lineplan.Call) {
		if call.Dwell != nil && *call.Dwell == linePlan.Defaults.Dwell {
			call.Dwell = nil
		}
	})
	for i := range linePlan.Lines {
		if line := &linePlan.Lines[i]; reflect.DeepEqual(line.Backward, model.Mirrored(line.Forward)) {
			line.Backward = nil
		}
	}
}

func eachCall(linePlan *lineplan.LinePlan, visit func(*lineplan.Call)) {
	for _, line := range linePlan.Lines {
		for _, calls := range [][]lineplan.Call{line.Forward, line.Backward} {
			for i := range calls {
				visit(&calls[i])
			}
		}
	}
}

// Served returns the stops that lines call at.
func Served(linePlan *lineplan.LinePlan) map[string]bool {
	served := map[string]bool{}
	eachCall(linePlan, func(call *lineplan.Call) { served[call.Stop] = true })
	return served
}
