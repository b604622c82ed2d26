// Package conflict says in a planner's words why a line plan has no timetable.
package conflict

import (
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// load is the time for which trips hold a track or a stop.
type load struct {
	trips, time int
	routes      []int
}

func (l *load) add(m *model.Model, route, time int) {
	frequency := m.Routes[route].Frequency
	l.trips, l.time, l.routes = l.trips+frequency, l.time+frequency*time, append(l.routes, route)
}

// loads returns the load by way, and by stop.
func loads(m *model.Model) (onWay, atStop []load) {
	onWay, atStop = make([]load, 2*len(m.Tracks)), make([]load, len(m.Stops))
	for index, route := range m.Routes {
		for _, leg := range route.Legs {
			held := m.Tracks[leg.Track].Headway
			if m.Tracks[leg.Track].Single {
				held += leg.Run.Min
			}
			onWay[m.Way(leg)].add(m, index, held)
			atStop[leg.From].add(m, index, m.Stops[leg.From].Headway)
		}
	}
	return onWay, atStop
}

// Overloads names the tracks and stops that more trips use than fit in the
// period. Counting proves at once what a search would take very long to.
func Overloads(m *model.Model) []string {
	onWay, atStop := loads(m)
	var found []string
	report := func(l load, place, noun string, headway int) {
		need := "need"
		if l.trips == 1 {
			need = "needs"
		}
		found = append(found, fmt.Sprintf("%s: %s at headway %d %s %d of %d %s (%s)",
			place, words.Count(l.trips, noun), headway, need, l.time, m.Period, unitName(m), lineList(m, l.routes)))
	}
	for way, l := range onWay {
		track := m.Tracks[way/2]
		if way%2 == 1 {
			track.From, track.To = track.To, track.From
		}
		// A track that is overloaded both ways is named once.
		if mirror := onWay[way^1]; l.time > m.Period && (l.trips > 1 || track.Single) && (way%2 == 0 || mirror.trips != l.trips) {
			report(l, trackName(m, track), "trip", track.Headway)
		}
	}
	for stop, l := range atStop {
		if l.time > m.Period && l.trips > 1 {
			report(l, "stop "+m.Stops[stop].Name, "departure", m.Stops[stop].Headway)
		}
	}
	return abridge(found)
}
