package today

import "github.com/taktfleet/taktfleet/vehsched/internal/model"

// keepPlatforms leaves a count that the line plan requires as it is. An empty run that
// a headway delays may stand longer at one end, so it gets a platform more at both.
func (k *keeper) keepPlatforms() {
	if len(k.Marks.Platforms) == 0 {
		return
	}
	m := k.resolved()
	needs := make([]int, len(k.Stops))
	for _, s := range k.matched().schedules(m) {
		for stop, standing := range mostStanding(m, s) {
			needs[stop] = max(needs[stop], standing)
		}
	}
	_, hindered := k.untimedTrips()
	for stop := range k.Stops {
		if count, marked := k.Marks.Platforms[k.Stops[stop].ID]; marked && k.stopEntry(stop).Platforms == nil {
			k.stopEntry(stop).Platforms = new(max(count, needs[stop]+hindered[stop]))
		}
	}
}

// mostStanding returns for each stop the most vehicles that stand there at once.
func mostStanding(m *model.Model, s *model.Schedule) []int {
	type stand struct{ start, length int }
	stands := make([][]stand, len(m.Stops))
	for trip, events := range s.Times {
		route := m.RouteOf(trip)
		for i, leg := range route.Legs {
			arrival := events[2*i+1]
			length := route.Turnaround + m.Wait(s.Times, trip, s.Next[trip])
			if i+1 < len(route.Legs) {
				length = events[2*i+2] - arrival
			}
			length += m.Stops[leg.To].Clearance
			if length > 0 {
				stands[leg.To] = append(stands[leg.To], stand{arrival, length})
			}
		}
	}
	most := make([]int, len(m.Stops))
	for stop, here := range stands {
		for _, now := range here {
			standing := 0
			for _, other := range here {
				standing += model.CeilDiv(other.length-model.Mod(now.start-other.start, m.Period), m.Period)
			}
			most[stop] = max(most[stop], standing)
		}
	}
	return most
}

// matched returns the timetable without its given turns, which is how a search counts it.
func (t *Timetable) matched() *Timetable {
	other := *t
	other.Next = nil
	return &other
}
