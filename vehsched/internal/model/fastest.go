package model

// Fastest returns the events of a trip that leaves at start and takes the least
// time for every run and dwell.
func (r *Route) Fastest(start int) []int {
	events := make([]int, 0, 2*len(r.Legs))
	for _, leg := range r.Legs {
		events = append(events, start, start+leg.Run.Min)
		start += leg.Run.Min + leg.Dwell.Min
	}
	return events
}

// Trim returns the times with whole periods taken out of the dwells, and of the
// runs that may be overtaken, where the least durations allow. The clock times stay.
func (m *Model) Trim(times Times) Times {
	trimmed := times.Clone()
	for trip, events := range times {
		for event := 1; event < len(events); event++ {
			leg, took := m.RouteOf(trip).Legs[(event-1)/2], events[event]-events[event-1]
			least := leg.Dwell.Min
			if event%2 == 1 {
				least = leg.Run.Min
			}
			if took > least && (event%2 == 0 || m.Tracks[leg.Track].Overtaking) {
				took = least + (took-least)%m.Period
			}
			trimmed[trip][event] = trimmed[trip][event-1] + took
		}
	}
	return trimmed
}
