package conflict

import (
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

func (s *suspects) describe() []string {
	m := s.model
	places := s.describeRequirements()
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
			m.Stops[m.Terminals[route.From].Stop].Name, m.Stops[m.Terminals[route.To].Stop].Name, words.Count(route.Frequency, "trip"), spacing))
	}
	opening := fmt.Sprintf("%s cannot keep all of these within the bounds on runs and dwells:", lineList(m, s.routes))
	return slices.Concat([]string{opening}, abridge(places), abridge(routes))
}

// describePlace adds a line on a track or stop, if any of the routes uses it.
func (s *suspects) describePlace(places []string, name, demand string, uses func(model.Leg) bool) []string {
	var routes []int
	trips := 0
	for _, index := range s.routes {
		for _, leg := range s.model.Routes[index].Legs {
			if uses(leg) {
				trips, routes = trips+s.model.Routes[index].Frequency, append(routes, index)
			}
		}
	}
	if trips == 0 {
		return places
	}
	return append(places, fmt.Sprintf("%s: %s, for %s (%s)", name, demand, words.Count(trips, "trip"), lineList(s.model, routes)))
}

// abridge keeps a list of findings short enough to read.
func abridge(findings []string) []string {
	const most = 12
	if len(findings) <= most {
		return findings
	}
	return append(findings[:most-1:most-1], fmt.Sprintf("and %d more", len(findings)-most+1))
}

func unitName(m *model.Model) string {
	switch seconds := int(m.Source.Unit().Seconds()); seconds {
	case 60:
		return "minutes"
	case 1:
		return "seconds"
	default:
		return fmt.Sprintf("units of %d s", seconds)
	}
}

func trackName(m *model.Model, track model.Track) string {
	name := "track " + m.Stops[track.From].Name + "–" + m.Stops[track.To].Name
	if track.Single {
		name = "single " + name
	}
	if track.ID != "" {
		name += " (" + track.ID + ")"
	}
	return name
}

func lineList(m *model.Model, routes []int) string {
	var ids []string
	for _, route := range routes {
		ids = append(ids, m.LineID(route))
	}
	if ids = slices.Compact(ids); len(ids) == 1 {
		return "line " + ids[0]
	}
	return "lines " + strings.Join(abridge(ids), ", ")
}
