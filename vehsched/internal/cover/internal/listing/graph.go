package listing

import (
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// The work of each step.
const (
	workPerSearchLevel = 100
	countedLevels      = 20
)

// link is a route with the opposite that takes a vehicle straight back, if any.
type link struct {
	Forward, Backward int
	From, To          int // index in network.touching
	// Paired says that every circulation within the rule runs both routes equally
	// often, so that one row covers both.
	Paired bool
}

// Graph is a component's trip graph, as the listing of circulations needs it.
type Graph struct {
	M         *model.Model
	Rule      plan.Rule
	ruleTally *model.Tally
	Links     []link
	Touching  [][]int // by terminal: links
	// linksPerLine is 2 if some line's directions are separate links, else 1.
	linksPerLine       int
	maxLines, maxTrips int // the rule's, with a large number for no limit
}

// NewGraph takes the routes of one component.
func NewGraph(m *model.Model, rule plan.Rule, routes []int, leaving [][]int, meter *effort.Meter) *Graph {
	n := &Graph{M: m, Rule: rule, ruleTally: m.NewTally(rule), linksPerLine: 1, maxLines: len(routes), maxTrips: len(m.Trips)}
	if rule.MaxLines > 0 {
		n.maxLines = min(n.maxLines, rule.MaxLines)
	}
	if rule.MaxTrips > 0 {
		n.maxTrips = min(n.maxTrips, rule.MaxTrips)
	}
	local := map[int]int{}
	index := func(terminal int) int {
		if _, known := local[terminal]; !known {
			local[terminal], n.Touching = len(n.Touching), append(n.Touching, nil)
		}
		n.Touching[local[terminal]] = append(n.Touching[local[terminal]], len(n.Links))
		return local[terminal]
	}
	for _, route := range routes {
		r, backward := &m.Routes[route], model.None
		switch {
		case tripgraph.HasReturn(m, route) && r.Opposite < route:
			continue
		case tripgraph.HasReturn(m, route):
			backward = r.Opposite
		case r.Opposite != model.None:
			n.linksPerLine = 2
		}
		from, to := index(r.From), index(r.To)
		n.Links = append(n.Links, link{Forward: route, Backward: backward, From: from, To: to})
	}
	longest := min(n.maxTrips, n.maxLines*n.linksPerLine)
	for i := range n.Links {
		meter.Work += workPerSearchLevel * int64(min(longest, countedLevels))
		if meter.Past(effort.Unlimited) && !rule.Linked {
			break // unpaired is always true, if slower
		}
		// Running one way more often takes a cycle that does not come straight back.
		l := &n.Links[i]
		l.Paired = l.Backward != model.None && (rule.Linked ||
			min(tripgraph.ShortestCycle(m, leaving, l.Forward, l.Backward, longest),
				tripgraph.ShortestCycle(m, leaving, l.Backward, l.Forward, longest)) > longest)
	}
	return n
}

// RowRoutes returns the routes whose cover implies that of all.
func (n *Graph) RowRoutes() []int {
	var routes []int
	for _, l := range n.Links {
		routes = append(routes, l.Forward)
		if l.Backward != model.None && !l.Paired {
			routes = append(routes, l.Backward)
		}
	}
	return routes
}

// Gain is a trip's price less its time in periods, for each direction of a link.
type Gain struct{ Forward, Backward float64 }
