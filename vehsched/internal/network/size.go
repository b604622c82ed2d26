package network

import (
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// maxPairs bounds the pairs of trips that a headway or a requirement joins. The
// Dutch national network has about 4,000.
const maxPairs = 3_000_000

// CheckSize fails, without building it, if a model's network would be too large.
func CheckSize(m *model.Model) error {
	if pairs := Pairs(m); pairs > maxPairs {
		return fmt.Errorf("the headways and requirements join %d pairs of trips, and the limit is %d: "+
			"set headways only on the tracks and stops that need them, or space the lines evenly", pairs, maxPairs)
	}
	return nil
}

// Pairs is about the most windows that a model's network can have. A route
// whose repetitions map onto each other counts once.
func Pairs(m *model.Model) int {
	n, pairs := withChains(m), 0
	count := func(uses []use) (total, alike int) {
		for _, u := range uses {
			first, end := n.distinctTrips(u)
			total, alike = total+end-first, alike+(end-first)*(end-first)
		}
		return total, alike
	}
	for at := range n.places {
		total, alike := count(at.uses)
		pairs += (total*total - alike) / 2
	}
	ending := make([]int, len(m.Terminals))
	for _, route := range m.Routes {
		ending[route.To] += route.Frequency
	}
	for _, r := range m.Requirements {
		from, _ := count(n.uses(r.From))
		to, _ := count(n.uses(r.To))
		switch r.Kind {
		case model.FixedTime, model.Connection, model.Activity:
			pairs += max(from, 1) * to
		case model.Symmetry:
			pairs += from * to * len(m.Routes[r.From[0].Route].Legs)
		case model.OnlyTurn, model.NeverTurn, model.MaxTurn, model.Platforms:
			for _, s := range r.From {
				turning := &ending[m.Routes[s.Route].To]
				pairs, *turning = pairs+*turning**turning, 0
			}
		case model.Interval, model.MaxShift, model.MaxChanged:
		}
	}
	return pairs
}

// Load is the time for which trips hold a way, a stop or an interval in one period.
type Load struct {
	// One of these is set, and the others are model.None.
	Way, Stop, Requirement int
	Headway, Trips, Time   int
	Routes                 []int
}

// Loads returns the load of every place that keeps trips apart, without building the network.
func Loads(m *model.Model) []Load {
	n := withChains(m)
	var loads []Load
	for at := range n.places {
		l := Load{Way: at.way, Stop: at.stop, Requirement: at.requirement, Headway: at.headway}
		for _, u := range at.uses {
			chain := &n.Chains[u.chain]
			trips, held := chain.Trips, at.headway
			if u.trip != model.All {
				trips = 1
			}
			if at.kind == oneAtATime {
				run, _ := chain.between(u.event, u.event+1)
				held += run
			}
			l.Trips, l.Time, l.Routes = l.Trips+trips, l.Time+trips*held, append(l.Routes, chain.Route)
		}
		loads = append(loads, l)
	}
	return loads
}
