package network

import "github.com/taktfleet/taktfleet/vehsched/internal/model"

// Terminal lists the trips that end and start at a terminal. Its turns repeat
// Copies times a period, and only the trips of the first copy are listed.
type Terminal struct {
	Arrivals, Departures []int
	Copies               int
}

// Terminals groups the trips by terminal. Where all of a terminal's trips
// repeat several times a period, so do the turns that need the fewest vehicles;
// fold uses that, which is sound only without a rule.
func (n *Network) Terminals(fold bool) []Terminal {
	m := n.Model
	all := make([]Terminal, len(m.Terminals))
	for _, chain := range n.Chains {
		for _, end := range []int{m.Routes[chain.Route].From, m.Routes[chain.Route].To} {
			all[end].Copies = model.GCD(all[end].Copies, m.Period/chain.Cycle)
		}
	}
	for i := range all {
		if !fold || all[i].Copies == 0 {
			all[i].Copies = 1
		}
	}
	for _, chain := range n.Chains {
		from, to := &all[m.Routes[chain.Route].From], &all[m.Routes[chain.Route].To]
		for i := range chain.Trips / from.Copies {
			from.Departures = append(from.Departures, chain.FirstTrip+i)
		}
		for i := range chain.Trips / to.Copies {
			to.Arrivals = append(to.Arrivals, chain.FirstTrip+i)
		}
	}
	return all
}
