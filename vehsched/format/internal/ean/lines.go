package ean

import (
	"fmt"
	"reflect"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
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
	n.markEven(lines)
	for _, routes := range lines {
		for _, ways := range splitUnequal(routes) {
			line := lineplan.Line{ID: ways[0].line, Frequency: len(ways[0].trips), OneWay: len(ways) == 1}
			if len(ways) < len(routes) {
				line.ID += ways[0].direction
			}
			if !ways[0].even {
				line.Spacing = lineplan.Free
			}
			for i, r := range ways {
				calls, err := n.calls(r)
				if err != nil {
					return err
				}
				if r.id = line.ID; i == 0 {
					line.Forward, r.way = calls, plan.Forward
				} else {
					line.Backward, r.way = calls, plan.Backward
				}
				n.placed, in.Timetable = append(n.placed, r), append(in.Timetable, n.trips(r)...)
			}
			in.LinePlan.Lines = append(in.LinePlan.Lines, line)
		}
	}
	if n.Times != nil {
		in.Add(notice.Plain(notice.Warning, n.Breaches(n.Times)...)...)
	}
	return nil
}

// splitUnequal makes one-way lines of directions that differ in frequency.
func splitUnequal(routes []*route) [][]*route {
	if len(routes) == 2 && len(routes[0].trips) != len(routes[1].trips) {
		return [][]*route{routes[:1], routes[1:]}
	}
	return [][]*route{routes}
}

// calls have the widest bounds of any repetition. Narrower ones become requirements.
func (n *Network) calls(r *route) ([]lineplan.Call, error) {
	calls := make([]lineplan.Call, len(r.stops))
	for i, stop := range r.stops {
		calls[i].Stop = stop
	}
	for i, first := range r.trips[0] {
		bounds := &lineplan.Duration{Min: first.Lower, Max: first.Upper}
		for _, trip := range r.trips {
			bounds.Min, bounds.Max = min(bounds.Min, trip[i].Lower), max(bounds.Max, trip[i].Upper)
		}
		for _, trip := range r.trips {
			a := trip[i]
			if a.Lower > bounds.Min && a.Upper-n.Period >= bounds.Min {
				return nil, fmt.Errorf("%s can take a whole period longer than that of another repetition of line %s; make its trip a line of its own", n.nameOf(a), r.line)
			}
			if n.binds(a) && (a.Lower > bounds.Min || a.Upper < bounds.Max) {
				n.narrower = append(n.narrower, a)
			}
		}
		if first.Type == Drive {
			calls[i/2+1].Run = bounds
		} else {
			calls[i/2+1].Dwell = bounds
		}
	}
	return calls, nil
}

func (n *Network) trips(r *route) []plan.Trip {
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
		trips[k] = plan.Trip{ID: plan.TripID(r.id, r.way, k+1), Line: r.id, Direction: r.way, Repetition: k + 1, Calls: calls}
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
