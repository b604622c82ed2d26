package cover

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/listing"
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

// crowdedOut is for routes that cannot all be served, though each might be.
func crowdedOut(m *model.Model, rule plan.Rule, route int) *NoCoverError {
	return noCover(m, route, "and the trips connected to it cannot all be served once, each by a %s: "+
		"too few trips take the vehicles back; relax the rule", describe(rule))
}

// checkRoutes looks for a route of a component that plainly fits no circulation.
// Any circulation holds a simple cycle through each of its routes, and a linked one
// holds the route's opposite too.
func checkRoutes(ctx context.Context, m *model.Model, rule plan.Rule, c *component, leaving [][]int) *NoCoverError {
	longest := longestCycle(m, rule)
	for _, route := range c.routes {
		if opposite := m.Routes[route].Opposite; rule.Linked && opposite != model.None && !c.has(opposite) {
			return noCover(m, route, "fits no linked circulation: no trips connect it with the other direction of its line")
		}
		if tripgraph.ShortestCycle(m, leaving, route, model.None, longest) > longest {
			return fitsNone(ctx, m, rule, route)
		}
	}
	return nil
}

// longestCycle returns the most trips of a simple cycle within the rule. Such a
// cycle runs no route twice, so it has at most two trips of a line.
func longestCycle(m *model.Model, rule plan.Rule) int {
	longest := len(m.Trips)
	if rule.MaxTrips > 0 {
		longest = min(longest, rule.MaxTrips)
	}
	if rule.MaxLines > 0 && rule.MaxLines < longest {
		longest = min(longest, 2*rule.MaxLines)
	}
	return longest
}

// fitsNone is for a route that is in no circulation within the rule. It names the
// limits that are the cause.
func fitsNone(ctx context.Context, m *model.Model, rule plan.Rule, route int) *NoCoverError {
	trips := tripgraph.ShortestCycle(m, tripgraph.Leaving(m), route, model.None, len(m.Trips))
	needs := words.Count(trips, "trip") + " or more"
	if rule.MaxTrips == 0 || trips <= rule.MaxTrips {
		needs = describeNeed(limitsToBlame(ctx, m, rule, route, trips))
	}
	return noCover(m, route, "fits no %s: its vehicle needs %s to run from %s and be back there; relax the rule",
		describe(rule), needs, tripgraph.TerminalName(m, m.Routes[route].From))
}

// blameWork is the work of asking whether one part of the rule is to blame.
const blameWork = 10_000_000

// limitsToBlame drops each part of the rule without which the route is still
// proven to fit no circulation. Its shortest cycle has so many trips.
func limitsToBlame(ctx context.Context, m *model.Model, rule plan.Rule, route, trips int) plan.Rule {
	dropIfNeedless := func(rest plan.Rule) {
		if rest == rule || rest.MaxLines == 0 && rest.MaxTrips == 0 {
			return
		}
		lacksRoute := func(l *listing.Lister) bool { return !slices.Contains(l.Routes(), route) }
		if trips > longestCycle(m, rest) || eachCirculation(ctx, m, rest, blameWork, lacksRoute) {
			rule = rest
		}
	}
	dropIfNeedless(plan.Rule{MaxLines: rule.MaxLines, Linked: rule.Linked})
	dropIfNeedless(plan.Rule{MaxTrips: rule.MaxTrips, Linked: rule.Linked})
	dropIfNeedless(plan.Rule{MaxLines: rule.MaxLines, MaxTrips: rule.MaxTrips})
	return rule
}

// describeNeed says what lies just beyond a rule.
func describeNeed(rule plan.Rule) string {
	var needs []string
	if rule.MaxLines > 0 {
		needs = append(needs, "at least "+words.Count(rule.MaxLines+1, "line"))
	}
	if rule.MaxTrips > 0 {
		needs = append(needs, "at least "+words.Count(rule.MaxTrips+1, "trip"))
	}
	if rule.Linked {
		needs = append(needs, "a line more often one way than the other")
	}
	return strings.Join(needs, " or ")
}
