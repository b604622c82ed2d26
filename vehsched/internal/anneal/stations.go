package anneal

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/network"
	"github.com/taktfleet/taktfleet/vehsched/internal/stock"
)

// station is a stop whose platforms are counted.
type station struct {
	platforms int
	// Each arrival takes a platform and each departure frees one, counted as a stand counts vehicles.
	arrivals, departures []network.Point
	stands               []int32
	trips                []int // all that stand there
	fault                int32
}

func (s *Search) addStations() {
	for i, given := range s.net.Stations {
		own := station{platforms: given.Platforms, fault: s.addFault(stationFault, i)}
		for _, dwell := range given.Dwells {
			own.arrivals, own.departures = append(own.arrivals, given.Taken(dwell.Arrival)), append(own.departures, dwell.Departure)
			own.trips = append(own.trips, dwell.Trip)
		}
		for _, trip := range given.Turning {
			terminal := s.net.Model.RouteOf(trip).To
			if at := &s.fleet.terminals[terminal]; at.station == none {
				at.station, own.stands = int32(i), append(own.stands, s.standsOf([]int{terminal})...)
			}
			next := s.fleet.next[trip]
			own.arrivals, own.departures = append(own.arrivals, given.Taken(s.net.Arrival(trip))), append(own.departures, s.net.Start(next))
			own.trips = append(own.trips, trip, next)
		}
		for _, trip := range own.trips {
			if c := &s.chains[s.trips[trip].chain]; !slices.Contains(c.stations, int32(i)) {
				c.stations = append(c.stations, int32(i))
			}
		}
		s.stations = append(s.stations, own)
	}
}

// overload returns the total time for which vehicles stand at a station without a platform.
func (s *Search) overload(at *station) int {
	visits, free := s.visits[:0], at.platforms
	for _, index := range at.stands {
		free -= s.fleet.stands[index].stock
	}
	for i, from := range at.arrivals {
		to := at.departures[i]
		arrival, departure := s.time(from.Node)+from.Offset, s.time(to.Node)+to.Offset
		arrivalLaps, departureLaps := model.FloorDiv(arrival, s.period), model.FloorDiv(departure, s.period)
		visits = append(visits, stock.Out(arrival-arrivalLaps*s.period, 0), stock.In(departure-departureLaps*s.period, 0))
		free -= departureLaps - arrivalLaps
	}
	return s.follow(visits, free, s.period).Lacking
}
