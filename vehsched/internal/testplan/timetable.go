package testplan

import (
	"math/rand/v2"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Timetable returns random times that keep the bounds and the spacing, though
// not always the headways.
func Timetable(rng *rand.Rand, m *model.Model) model.Times {
	times := make(model.Times, len(m.Trips))
	for trip := range times {
		route := m.RouteOf(trip)
		if route.Even && trip > route.FirstTrip {
			for _, time := range times[route.FirstTrip] {
				times[trip] = append(times[trip], time+m.Offset(trip))
			}
			continue
		}
		now := rng.IntN(m.Period)
		for _, leg := range route.Legs {
			arrival := now + leg.Run.Min + rng.IntN(leg.Run.Max-leg.Run.Min+1)
			times[trip] = append(times[trip], now, arrival)
			now = arrival + leg.Dwell.Min + rng.IntN(leg.Dwell.Max-leg.Dwell.Min+1)
		}
	}
	return times
}
