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
