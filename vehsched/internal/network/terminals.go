package network

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Terminal lists the trips that end and start at a terminal. Its turns repeat
// Copies times a period, and only the trips of the first copy are listed.
type Terminal struct {
	Arrivals, Departures []int
	Copies               int
	// Limited says that not every turn is permitted there: see model.Permits.
	Limited bool
	// Crowded says that the vehicles which turn there take up a Station's platforms.
	Crowded bool
}

// Conditional reports whether times that keep all windows may still have no valid turns there.
func (t *Terminal) Conditional() bool {
	return t.Limited || t.Crowded
}

// Terminals groups the trips by terminal. Where all of a terminal's trips
// repeat several times a period, so do the turns that need the fewest vehicles;
// fold uses that, which is sound only without a rule. A terminal is not folded
// if its platforms are counted, or a limit on its turns names one repetition.
func (n *Network) Terminals(fold bool) []Terminal {
	m := n.Model
	all := make([]Terminal, len(m.Terminals))
	for _, chain := range n.Chains {
		for _, end := range []int{m.Routes[chain.Route].From, m.Routes[chain.Route].To} {
			all[end].Copies = model.GCD(all[end].Copies, m.Period/chain.Cycle)
		}
	}
	n.addConditions(all)
	for i := range all {
		if !fold || all[i].Copies == 0 || all[i].Crowded {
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

func (n *Network) addConditions(all []Terminal) {
	m := n.Model
	for _, r := range m.Requirements {
		if r.Kind != model.OnlyTurn && r.Kind != model.NeverTurn && r.Kind != model.MaxTurn {
			continue
		}
		named := slices.ContainsFunc(slices.Concat(r.From, r.To), func(s model.Selection) bool { return s.Repetition != model.All })
		for _, from := range r.From {
			at := &all[m.Routes[from.Route].To]
			if at.Limited = true; named {
				at.Copies = 1
			}
		}
	}
	for _, station := range n.Stations {
		for _, trip := range station.Turning {
			all[m.RouteOf(trip).To].Crowded = true
		}
	}
}

// Conditional reports whether any terminal is.
func (n *Network) Conditional() bool {
	return n.Model.LimitsTurns() || slices.ContainsFunc(n.Stations, func(s Station) bool { return len(s.Turning) > 0 })
}
