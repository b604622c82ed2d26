package plan

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// network is Verify's own reading of a line plan. It repeats what the solvers'
// model does on purpose: a mistake there must not pass the check too.
type network struct {
	period int
	stops  map[string]lineplan.Stop
	tracks map[trackName]*track
	routes []*route
	byName map[routeName]*route
}

type routeName struct {
	line      string
	direction Direction
}

// trackName holds an ID, or else two stops in sorted order.
type trackName [3]string

func nameOfTrack(id, from, to string) trackName {
	if id != "" {
		return trackName{id}
	}
	return trackName{"", min(from, to), max(from, to)}
}

type track struct {
	headway            int
	overtaking, single bool
}

type route struct {
	routeName
	source     *lineplan.Line
	legs       []leg
	even       bool
	turnaround int
	given      []bool       // by repetition
	trips      []*timedTrip // by repetition; nil where missing or malformed
}

type leg struct {
	from, to   string
	track      *track
	run, dwell lineplan.Duration
}

func newNetwork(l *lineplan.LinePlan) *network {
	n := &network{period: l.Period, stops: map[string]lineplan.Stop{}, tracks: map[trackName]*track{}, byName: map[routeName]*route{}}
	for _, stop := range l.Stops {
		n.stops[stop.ID] = stop
	}
	for _, entry := range l.Tracks {
		n.tracks[nameOfTrack(entry.ID, entry.From, entry.To)] = newTrack(entry, l.Defaults)
	}
	for i := range l.Lines {
		line := &l.Lines[i]
		forward := n.legs(line.Forward, l.Defaults)
		n.addRoute(line, Forward, forward, l.Defaults)
		switch {
		case line.OneWay:
		case len(line.Backward) > 0:
			n.addRoute(line, Backward, n.legs(line.Backward, l.Defaults), l.Defaults)
		default:
			n.addRoute(line, Backward, reversed(forward), l.Defaults)
		}
	}
	return n
}

func newTrack(entry lineplan.Track, defaults lineplan.Defaults) *track {
	return &track{
		headway:    *cmp.Or(entry.Headway, &defaults.Headway),
		overtaking: *cmp.Or(entry.Overtaking, defaults.Overtaking, new(true)),
		single:     entry.Single,
	}
}

func (n *network) legs(calls []lineplan.Call, defaults lineplan.Defaults) []leg {
	legs := make([]leg, len(calls)-1)
	for i := range legs {
		from, to := calls[i], calls[i+1]
		name := nameOfTrack(to.Track, from.Stop, to.Stop)
		if n.tracks[name] == nil {
			n.tracks[name] = newTrack(lineplan.Track{}, defaults)
		}
		legs[i] = leg{from.Stop, to.Stop, n.tracks[name], *to.Run, *cmp.Or(to.Dwell, &defaults.Dwell)}
	}
	return legs
}

func reversed(legs []leg) []leg {
	back := slices.Clone(legs)
	slices.Reverse(back)
	for i := range back {
		back[i].from, back[i].to = back[i].to, back[i].from
		if i+1 < len(back) {
			back[i].dwell = back[i+1].dwell
		}
	}
	return back
}

func (n *network) addRoute(line *lineplan.Line, direction Direction, legs []leg, defaults lineplan.Defaults) {
	frequency := max(line.Frequency, 1)
	r := &route{
		routeName: routeName{line.ID, direction}, source: line, legs: legs,
		even:       cmp.Or(line.Spacing, defaults.Spacing, lineplan.Even) == lineplan.Even,
		turnaround: defaults.Turnaround,
		given:      make([]bool, frequency), trips: make([]*timedTrip, frequency),
	}
	if atStop := n.stops[legs[len(legs)-1].to].Turnaround; atStop != nil || line.Turnaround != nil {
		r.turnaround = max(*cmp.Or(atStop, new(0)), *cmp.Or(line.Turnaround, new(0)))
	}
	own := line.TurnaroundAfter.Forward
	if direction == Backward {
		own = line.TurnaroundAfter.Backward
	}
	if own != nil {
		r.turnaround = *own
	}
	n.routes = append(n.routes, r)
	n.byName[r.routeName] = r
}
