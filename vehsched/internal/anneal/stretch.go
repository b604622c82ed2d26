package anneal

import "github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"

// stretch is the objective of a small fleet. It charges for running or dwelling
// longer than needed, which uses up the time that the turns have to spare.
type stretch struct {
	*Search
	price float64 // of a unit, for each chain
	// surcharges add to that for each trip, by component of the trip graph.
	surcharges  []float64
	components  [][]int32 // their stands
	componentOf []int     // by route
}

func (s *Search) addStretch() {
	m := s.net.Model
	s.stretch = stretch{Search: s, componentOf: make([]int, len(m.Routes))}
	for component, routes := range tripgraph.Components(m) {
		for _, route := range routes {
			s.stretch.componentOf[route] = component
		}
		s.stretch.components = append(s.stretch.components, s.standsOf(tripgraph.TerminalsOf(m, routes)))
	}
	s.stretch.surcharges = make([]float64, len(s.stretch.components))
}

// followWeights sets each surcharge to a share of what the component's stands have
// gained in weight. Those rise where vehicles are short, so time gets dear there, and
// stays cheap where it can be spent on headways.
func (t *stretch) followWeights() {
	const share = 0.3
	for component, stands := range t.components {
		gained := 0.0
		for _, index := range stands {
			gained += t.all[t.fleet.stands[index].fault].weight - 1
		}
		t.surcharges[component] = share * t.prices[standFault] * gained / float64(len(stands))
	}
}

func (t *stretch) leastRise() float64 {
	rise := 0.0
	for _, index := range t.move.chains {
		if c := &t.chains[index]; c.reshaped {
			chain := &t.net.Chains[index]
			price := t.price + float64(chain.Trips)*t.surcharges[t.componentOf[chain.Route]]
			rise += price * float64(c.ready-c.leaves-(c.was.ready-c.was.leaves))
		}
	}
	return rise
}

func (t *stretch) rise(float64) float64 {
	return t.leastRise()
}

func (t *stretch) takeBack() {}
