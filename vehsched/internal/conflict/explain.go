package conflict

import (
	"context"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/timetable"
)

// suspects are the routes, tracks and stops whose constraints are kept.
type suspects struct {
	model                 *model.Model
	routes, tracks, stops []int
	work                  int64 // left to spend
}

// Explain returns a small set of lines, tracks and stops that rules out every
// timetable of a model known to have none. When the work or the context runs
// out, the set is still true but less small.
func Explain(ctx context.Context, m *model.Model, work int64) []string {
	s := &suspects{model: m, work: work}
	for route := range m.Routes {
		s.routes = append(s.routes, route)
	}
	for index, track := range m.Tracks {
		if track.Separates() {
			s.tracks = append(s.tracks, index)
		}
	}
	for index, stop := range m.Stops {
		if stop.Headway > 0 {
			s.stops = append(s.stops, index)
		}
	}
	for _, set := range []*[]int{&s.routes, &s.tracks, &s.stops} {
		s.narrow(ctx, set)
	}
	return s.describe()
}

// narrow drops ever smaller chunks of a set while the rest stays infeasible.
func (s *suspects) narrow(ctx context.Context, set *[]int) {
	for chunk := len(*set); chunk > 0; chunk /= 2 {
		for start := 0; start < len(*set) && s.work > 0 && ctx.Err() == nil; {
			whole := *set
			*set = slices.Concat(whole[:start], whole[min(start+chunk, len(whole)):])
			if !s.infeasible(ctx) {
				*set, start = whole, start+chunk
			}
		}
	}
}

func (s *suspects) infeasible(ctx context.Context) bool {
	part := s.model.Restrict(s.routes)
	part.Tracks, part.Stops = slices.Clone(part.Tracks), make([]model.Stop, len(part.Stops))
	for i, track := range part.Tracks {
		part.Tracks[i] = model.Track{From: track.From, To: track.To, Overtaking: true}
	}
	for _, i := range s.tracks {
		part.Tracks[i] = s.model.Tracks[i]
	}
	for _, i := range s.stops {
		part.Stops[i] = s.model.Stops[i]
	}
	net := network.New(part)
	problem := timetable.New(net).Any(net.Fastest(func(int) int { return 0 }))
	// No single question may use up what is left for the others.
	_, status := problem.Search(ctx, s.work/8+1)
	s.work -= 3*problem.Work() + 1
	return status == exact.Infeasible
}

func (s *suspects) describe() []string {
	m := s.model
	var places []string
	for _, index := range s.tracks {
		track := m.Tracks[index]
		demand := fmt.Sprintf("headway %d", track.Headway)
		if !track.Overtaking && !track.Single {
			demand += ", no overtaking"
		}
		places = s.describePlace(places, trackName(m, track), demand, func(leg model.Leg) bool { return leg.Track == index })
	}
	for _, index := range s.stops {
		stop := m.Stops[index]
		demand := fmt.Sprintf("headway %d between departures", stop.Headway)
		places = s.describePlace(places, "stop "+stop.Name, demand, func(leg model.Leg) bool { return leg.From == index })
	}
	var routes []string
	for _, index := range s.routes {
		route, spacing := m.Routes[index], ""
		if route.Even && route.Frequency > 1 {
			spacing = ", evenly spaced"
		}
		routes = append(routes, fmt.Sprintf("line %s from %s to %s: %s a period%s", m.LineID(index),
			m.Stops[m.Terminals[route.From].Stop].Name, m.Stops[m.Terminals[route.To].Stop].Name, count(route.Frequency, "trip"), spacing))
	}
	opening := fmt.Sprintf("%s cannot keep all of these within the bounds on runs and dwells:", lineList(m, s.routes))
	return slices.Concat([]string{opening}, abridge(places), abridge(routes))
}

// describePlace adds a line on a track or stop, if any of the routes uses it.
func (s *suspects) describePlace(places []string, name, demand string, uses func(model.Leg) bool) []string {
	var l load
	for _, index := range s.routes {
		for _, leg := range s.model.Routes[index].Legs {
			if uses(leg) {
				l.add(s.model, index, 0)
			}
		}
	}
	if l.trips == 0 {
		return places
	}
	return append(places, fmt.Sprintf("%s: %s, for %s (%s)", name, demand, count(l.trips, "trip"), lineList(s.model, l.routes)))
}
