package anneal

// region is the part of the timetable that the moves keep to. The zero value is the whole.
type region struct {
	trips  []int
	inside []bool // by chain
}

func (r *region) excludes(chain int32) bool {
	return r.inside != nil && !r.inside[chain]
}

func (s *Search) anyTrip() int {
	if s.region.inside != nil {
		return s.oneOf(s.region.trips)
	}
	return s.rng.IntN(len(s.trips))
}

// drawRegion returns a share of the chains, in whole lines that links and turns hold together.
func (s *Search) drawRegion(share float64) region {
	m, r := s.net.Model, region{inside: make([]bool, len(s.chains))}
	chains := 0
	add := func(route int) {
		for trip := m.Routes[route].FirstTrip; trip < m.Routes[route].FirstTrip+m.Routes[route].Frequency; trip++ {
			if index := s.trips[trip].chain; !r.inside[index] {
				r.inside[index], r.trips = true, append(r.trips, trip)
				chains++
			}
		}
	}
	for misses := 0; float64(chains) < share*float64(len(s.net.Chains)); misses++ {
		trip := s.rng.IntN(len(s.trips))
		if chains > 0 && misses < 2*chains+8 {
			trip = s.related(s.oneOf(r.trips))
		}
		if !r.inside[s.trips[trip].chain] {
			add(m.Trips[trip].Route)
			if opposite := m.RouteOf(trip).Opposite; opposite >= 0 {
				add(opposite)
			}
			misses = 0
		}
	}
	return r
}

// related returns a trip that is tied to a given one by a link or a turn.
func (s *Search) related(trip int) int {
	index := s.trips[trip].chain
	if l := s.pickLink(index); l != nil && (s.fleet.spare > 0 || s.coin()) {
		return s.tripOf(s.chainOf[l.from] + s.chainOf[l.to] - index)
	}
	if s.fleet.unlimited {
		return trip
	}
	other, _ := s.neighbour(trip, s.coin())
	return other
}
