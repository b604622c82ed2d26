package network

import (
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/stock"
)

// Station is a stop where no more vehicles may stand than it has platforms.
//
// Turns that wait least in all also leave the fewest vehicles standing at every
// moment, since two choices of turns differ by a constant number of them. So
// platforms need no other turns than the fleet does.
//
// A clearance lengthens every stand alike. It is put before the arrival, which only
// turns the count round the clock, and leaves the departures of turns as they are.
type Station struct {
	Stop, Platforms int
	Clearance       int
	Dwells          []Dwell
	Turning         []int // the trips that end there
}

// Dwell is a trip's stay on its way.
type Dwell struct {
	Trip               int
	Arrival, Departure Point
}

// Stand is the unrolled time from a vehicle's arrival up to, but not at, its departure.
type Stand struct {
	Arrival, Departure int
}

// addStation makes a station, whose dwells name events as their nodes until contract has run.
func (n *Network) addStation(r model.Requirement) {
	m := n.Model
	station := Station{Stop: r.Stop, Platforms: r.Range.Max, Clearance: m.Stops[r.Stop].Clearance}
	for _, route := range m.Routes {
		for i, leg := range route.Legs {
			if leg.To != r.Stop || i+1 == len(route.Legs) || leg.Dwell.Max+station.Clearance == 0 {
				continue
			}
			for trip := route.FirstTrip; trip < route.FirstTrip+route.Frequency; trip++ {
				station.Dwells = append(station.Dwells, Dwell{trip, Point{Node: 2*i + 1}, Point{Node: 2*i + 2}})
			}
		}
	}
	for _, s := range r.From {
		for trip, end := m.TripsOf(s); trip < end; trip++ {
			station.Turning = append(station.Turning, trip)
		}
	}
	if n.mostStanding(&station) > station.Platforms {
		n.Stations = append(n.Stations, station)
	}
}

// Taken returns the moment from which a vehicle that arrives counts as standing.
func (s *Station) Taken(arrival Point) Point {
	return Point{arrival.Node, arrival.Offset - s.Clearance}
}

// mostStanding bounds the vehicles that can ever stand at a station.
func (n *Network) mostStanding(station *Station) (most int) {
	m := n.Model
	for _, dwell := range station.Dwells {
		_, longest := n.Chains[n.ChainOf[dwell.Trip]].between(dwell.Arrival.Node, dwell.Departure.Node)
		most += model.CeilDiv(longest+station.Clearance, m.Period)
	}
	for _, trip := range station.Turning {
		most += model.CeilDiv(m.RouteOf(trip).Turnaround+m.Period-1+station.Clearance, m.Period)
	}
	return most
}

func (n *Network) allDwells(yield func(*Dwell) bool) {
	for _, station := range n.Stations {
		for i := range station.Dwells {
			if !yield(&station.Dwells[i]) {
				return
			}
		}
	}
}

// Arrival returns a trip's last arrival.
func (n *Network) Arrival(trip int) Point {
	ready := n.Ready(trip)
	return Point{ready.Node, ready.Offset - n.Model.RouteOf(trip).Turnaround}
}

// Stands returns a station's dwells and then its turns.
func (n *Network) Stands(station *Station, nodes, next []int) []Stand {
	stands := make([]Stand, 0, len(station.Dwells)+len(station.Turning))
	for _, dwell := range station.Dwells {
		stands = append(stands, Stand{station.Taken(dwell.Arrival).At(nodes), dwell.Departure.At(nodes)})
	}
	for _, trip := range station.Turning {
		ready := n.Ready(trip).At(nodes)
		stands = append(stands, Stand{station.Taken(n.Arrival(trip)).At(nodes), ready + model.Mod(n.Start(next[trip]).At(nodes)-ready, n.Model.Period)})
	}
	return stands
}

// Busiest returns a clock time at which the most vehicles stand, and their number.
func Busiest(stands []Stand, period int) (time, most int) {
	// The stock is of platforms, and starts as what the period's last moment lacks.
	visits, free := make([]stock.Visit, 0, 2*len(stands)), 0
	for _, s := range stands {
		free -= model.FloorDiv(s.Departure, period) - model.FloorDiv(s.Arrival, period)
		visits = append(visits, stock.Out(model.Mod(s.Arrival, period), 0), stock.In(model.Mod(s.Departure, period), 0))
	}
	course := stock.Sweep(visits, free, period)
	if course.Emptiest == 0 {
		return period - 1, -course.Least
	}
	return visits[course.Emptiest-1].Time(), -course.Least
}

// LeastStanding returns the time for which vehicles stand at a stop with platforms
// in one period, at the least, and the routes that they run.
func LeastStanding(m *model.Model, platforms model.Requirement) (time int, routes []int) {
	clearance := m.Stops[platforms.Stop].Clearance
	for index, route := range m.Routes {
		for _, leg := range route.Legs[:len(route.Legs)-1] {
			if leg.To == platforms.Stop && leg.Dwell.Min+clearance > 0 {
				time, routes = time+route.Frequency*(leg.Dwell.Min+clearance), append(routes, index)
			}
		}
	}
	for _, s := range platforms.From {
		time, routes = time+m.Routes[s.Route].Frequency*(m.Routes[s.Route].Turnaround+clearance), append(routes, s.Route)
	}
	return time, routes
}
