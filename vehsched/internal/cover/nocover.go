package cover

import (
	"fmt"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// NoCoverError is the proof that no circulations within a rule serve every trip.
type NoCoverError struct {
	Trip  string // the ID of a trip that is affected
	Cause string
}

func (e *NoCoverError) Error() string {
	return "trip " + e.Trip + " " + e.Cause
}

func noCover(m *model.Model, route int, format string, args ...any) *NoCoverError {
	return &NoCoverError{Trip: m.TripID(m.Routes[route].FirstTrip), Cause: fmt.Sprintf(format, args...)}
}

// describe names the circulations that a rule allows.
func describe(rule plan.Rule) string {
	var limits []string
	if rule.MaxLines > 0 {
		limits = append(limits, words.Count(rule.MaxLines, "line"))
	}
	if rule.MaxTrips > 0 {
		limits = append(limits, words.Count(rule.MaxTrips, "trip"))
	}
	text := "circulation"
	if rule.Linked {
		text = "linked circulation"
	}
	if limits != nil {
		text += " of at most " + strings.Join(limits, " and ")
	}
	return text
}

// fitsNone is for a route that is in no circulation within the rule.
func fitsNone(m *model.Model, rule plan.Rule, route int) *NoCoverError {
	r := &m.Routes[route]
	return noCover(m, route, "fits no %s: its vehicle needs %s or more to run from %s and be back there; relax the rule",
		describe(rule), words.Count(tripgraph.ShortestCycle(m, tripgraph.Leaving(m), route, model.None, len(m.Trips)), "trip"), tripgraph.TerminalName(m, r.From))
}

// crowdedOut is for routes that cannot all be served, though each might be.
func crowdedOut(m *model.Model, rule plan.Rule, route int) *NoCoverError {
	return noCover(m, route, "and the trips connected to it cannot all be served once, each by a %s: "+
		"too few trips take the vehicles back; relax the rule", describe(rule))
}

// checkRoutes looks for a route of a component that plainly fits no circulation.
// Any circulation holds a simple cycle through each of its routes, and that has at
// most two trips of a line. A linked one holds the route's opposite too.
func checkRoutes(m *model.Model, rule plan.Rule, c *component, leaving [][]int) *NoCoverError {
	longest := len(m.Trips)
	if rule.MaxTrips > 0 {
		longest = min(longest, rule.MaxTrips)
	}
	if rule.MaxLines > 0 && rule.MaxLines < longest {
		longest = min(longest, 2*rule.MaxLines)
	}
	for _, route := range c.routes {
		if opposite := m.Routes[route].Opposite; rule.Linked && opposite != model.None && !c.has(opposite) {
			return noCover(m, route, "fits no linked circulation: no trips connect it with the other direction of its line")
		}
		if tripgraph.ShortestCycle(m, leaving, route, model.None, longest) > longest {
			return fitsNone(m, rule, route)
		}
	}
	return nil
}
