package conflict

import (
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// Overloads names the tracks, stops and intervals that more trips use than fit in
// the period. Counting proves at once what a search would take very long to: the
// stretches that the trips hold may not overlap, so together they fit the clock.
func Overloads(m *model.Model) []string {
	var found []string
	loads := network.Loads(m)
	for i, l := range loads {
		// A trip keeps no headway from itself, but it must clear a single track.
		if l.Time <= m.Period || l.Trips == 1 && (l.Way == model.None || !m.Tracks[l.Way/2].Single) {
			continue
		}
		// A track that is overloaded both ways is named once.
		if l.Way != model.None && l.Way%2 == 1 && loads[i-1].Trips == l.Trips {
			continue
		}
		found = append(found, describeLoad(m, l))
	}
	for _, r := range m.Requirements {
		if r.Kind == model.Platforms {
			found = append(found, crowding(m, r)...)
		}
	}
	return abridge(found)
}

func describeLoad(m *model.Model, l network.Load) string {
	var place, advice string
	noun := "departure"
	switch {
	case l.Way != model.None:
		track := m.Tracks[l.Way/2]
		if l.Way%2 == 1 {
			track.From, track.To = track.To, track.From
		}
		place, noun = trackName(m, track), "trip"
	case l.Stop != model.None:
		place = "stop " + m.Stops[l.Stop].Name
	default:
		place = "the interval at " + m.Stops[m.Requirements[l.Requirement].Stop].Name
		advice = fmt.Sprintf("; an interval of at most %d would fit", m.Period/l.Trips)
	}
	need := "need"
	if l.Trips == 1 {
		need = "needs"
	}
	return fmt.Sprintf("%s: %s at headway %d %s %d of %d %s (%s)%s",
		place, words.Count(l.Trips, noun), l.Headway, need, l.Time, m.Period, unitName(m), lineList(m, l.Routes), advice)
}

// crowding names a stop whose shortest dwells and turns alone take more time than its platforms have.
func crowding(m *model.Model, r model.Requirement) []string {
	time, routes := network.LeastStanding(m, r)
	if time <= r.Range.Max*m.Period {
		return nil
	}
	slices.Sort(routes)
	return []string{fmt.Sprintf("stop %s: vehicles stand there for at least %d %s in %d, which needs %s, and it has %d (%s)",
		m.Stops[r.Stop].Name, time, unitName(m), m.Period, words.Count(model.CeilDiv(time, m.Period), "platform"), r.Range.Max, lineList(m, routes))}
}
