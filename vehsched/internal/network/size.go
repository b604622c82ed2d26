package network

import (
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

const (
	// maxPairs bounds the pairs of trips that a headway or a requirement joins, counted
	// at each place. The Dutch national network has about 4,000.
	maxPairs = 3_000_000
	// maxWindows bounds the memory: over all tasks of a search, each takes about 1.5 kB.
	maxWindows = 600_000
)

// CheckSize fails, without building it, if a model's network would be too large.
func CheckSize(m *model.Model) error {
	const remedy = "set headways only on the tracks and stops that need them, space the lines evenly, or name single trips in requirements"
	pairs := Pairs(m)
	if 2*pairs <= maxWindows {
		return nil
	}
	if pairs > maxPairs {
		return fmt.Errorf("the headways and requirements join %d pairs of trips, and the limit is %d: %s", pairs, maxPairs, remedy)
	}
	if windows := withChains(m).leastWindows(); windows > maxWindows {
		return fmt.Errorf("the headways and requirements make %d constraints between trips, and the limit is %d: %s", windows, maxWindows, remedy)
	}
	return nil
}

// leastWindows estimates the windows from below: two routes that meet have one for
// each pair of their trips, however long their corridor. An option of a choice takes as much memory as two.
func (n *Network) leastWindows() (windows int) {
	largest := map[[2]int]int{} // by two routes: their most pairs at one place
	for at := range n.places {
		trips := map[int]int{} // by route
		alike := map[int]int{}
		for _, u := range at.uses {
			first, end := n.distinctTrips(u)
			trips[n.Chains[u.chain].Route] += end - first
			alike[n.Chains[u.chain].Route] += (end - first) * (end - first)
		}
		for a, own := range trips {
			for b, other := range trips {
				pairs := own * other
				if a == b {
					pairs = (pairs - alike[a]) / 2
				}
				if a <= b {
					largest[[2]int{a, b}] = max(largest[[2]int{a, b}], pairs)
				}
			}
		}
	}
	for _, pairs := range largest {
		windows += pairs
	}
	for _, r := range n.Model.Requirements {
		if r.Kind != model.FixedTime && r.Kind != model.Connection && r.Kind != model.Activity && r.Kind != model.Symmetry {
			continue
		}
		options := max(len(n.uses(r.From)), 1) * len(n.uses(r.To))
		if options > 1 {
			options *= 2
		}
		windows += options
	}
	return windows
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
