package cover

import (
	"math"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// link is a route with the opposite that takes a vehicle straight back, if any.
type link struct {
	forward, backward int
	from, to          int // index in network.touching
	// paired says that every circulation within the rule runs both routes equally
	// often, so that one row covers both.
	paired bool
}

// network is a component's trip graph, as the listing of circulations needs it.
type network struct {
	m         *model.Model
	rule      plan.Rule
	ruleTally *model.Tally
	links     []link
	touching  [][]int // by terminal: links
	// linksPerLine is 2 if some line's directions are separate links, else 1.
	linksPerLine       int
	maxLines, maxTrips int // the rule's, with a large number for no limit
}

func newNetwork(m *model.Model, rule plan.Rule, routes []int, leaving [][]int, meter *meter) *network {
	n := &network{m: m, rule: rule, ruleTally: m.NewTally(rule), linksPerLine: 1, maxLines: len(routes), maxTrips: len(m.Trips)}
	if rule.MaxLines > 0 {
		n.maxLines = min(n.maxLines, rule.MaxLines)
	}
	if rule.MaxTrips > 0 {
		n.maxTrips = min(n.maxTrips, rule.MaxTrips)
	}
	local := map[int]int{}
	index := func(terminal int) int {
		if _, known := local[terminal]; !known {
			local[terminal], n.touching = len(n.touching), append(n.touching, nil)
		}
		n.touching[local[terminal]] = append(n.touching[local[terminal]], len(n.links))
		return local[terminal]
	}
	for _, route := range routes {
		r, backward := &m.Routes[route], model.None
		switch {
		case hasReturn(m, route) && r.Opposite < route:
			continue
		case hasReturn(m, route):
			backward = r.Opposite
		case r.Opposite != model.None:
			n.linksPerLine = 2
		}
		from, to := index(r.From), index(r.To)
		n.links = append(n.links, link{forward: route, backward: backward, from: from, to: to})
	}
	longest := min(n.maxTrips, n.maxLines*n.linksPerLine)
	for i := range n.links {
		if meter.work += 100 * int64(min(longest, 20)); meter.past(unlimited) && !rule.Linked {
			break // unpaired is always true, if slower
		}
		// Running one way more often takes a cycle that does not come straight back.
		l := &n.links[i]
		l.paired = l.backward != model.None && (rule.Linked ||
			min(shortestCycle(m, leaving, l.forward, l.backward, longest),
				shortestCycle(m, leaving, l.backward, l.forward, longest)) > longest)
	}
	return n
}

// shortestCycle returns the fewest trips of a cycle that runs a route and not the
// barred one, or math.MaxInt if that is more than longest.
func shortestCycle(m *model.Model, leaving [][]int, route, barred, longest int) int {
	start, goal := m.Routes[route].To, m.Routes[route].From
	trips := map[int]int{start: 1}
	for queue := []int{start}; len(queue) > 0 && trips[queue[0]] <= longest; queue = queue[1:] {
		at := queue[0]
		if at == goal {
			return trips[at]
		}
		for _, next := range leaving[at] {
			if to := m.Routes[next].To; next != barred && trips[to] == 0 {
				trips[to], queue = trips[at]+1, append(queue, to)
			}
		}
	}
	return math.MaxInt
}

// rowRoutes returns the routes whose cover implies that of all.
func (n *network) rowRoutes() []int {
	var routes []int
	for _, l := range n.links {
		routes = append(routes, l.forward)
		if l.backward != model.None && !l.paired {
			routes = append(routes, l.backward)
		}
	}
	return routes
}
