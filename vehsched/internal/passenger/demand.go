package passenger

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Demand is a model's flows and the legs that can carry them. It is read-only.
type Demand struct {
	m        *model.Model
	flows    []flow   // one for each pair of different stops, by origin
	origins  []span   // the flows of each origin
	transfer []int    // least time, by stop
	penalty  int      // for each change
	legs     []runLeg // of all trips that carry passengers, each trip's in order
	// passengers counts all of them, and offNetwork those at a stop with no line.
	passengers, offNetwork float64
}

type flow struct {
	origin, destination int
	passengers          float64
}

// span is the indices from first up to, but not including, end.
type span struct{ first, end int }

// runLeg is a leg as one trip runs it.
type runLeg struct {
	trip, index       int
	boardAt, alightAt int // stops, or model.None where the call is not for passengers
	last              bool
}

// NewDemand resolves the demand of a model, which may have none.
func NewDemand(m *model.Model) *Demand {
	return demandOn(m, func(int) bool { return true })
}

// demandOn is NewDemand where only some trips run.
func demandOn(m *model.Model, runs func(trip int) bool) *Demand {
	source := cmp.Or(m.Source.Demand, &lineplan.Demand{})
	d := &Demand{m: m, penalty: source.ChangePenalty, transfer: make([]int, len(m.Stops))}
	stops := make(map[string]int, len(m.Stops))
	for i, stop := range m.Stops {
		stops[stop.ID], d.transfer[i] = i, source.MinTransfer
	}
	for _, stop := range m.Source.Stops {
		if i, used := stops[stop.ID]; used && stop.MinTransfer != nil {
			d.transfer[i] = *stop.MinTransfer
		}
	}
	d.addFlows(source.Flows, stops)
	for trip := range m.Trips {
		if runs(trip) {
			d.addLegs(trip)
		}
	}
	return d
}

// Empty reports whether nobody travels between two stops of the lines.
func (d *Demand) Empty() bool {
	return len(d.flows) == 0
}

func (d *Demand) addFlows(given []lineplan.Flow, stops map[string]int) {
	var flows []flow
	for _, f := range given {
		d.passengers += f.Passengers
		origin, hasOrigin := stops[f.Origin]
		destination, hasDestination := stops[f.Destination]
		switch {
		case f.Origin == f.Destination || f.Passengers <= 0:
		case hasOrigin && hasDestination:
			flows = append(flows, flow{origin, destination, f.Passengers})
		default:
			d.offNetwork += f.Passengers
		}
	}
	slices.SortStableFunc(flows, func(a, b flow) int {
		return cmp.Or(a.origin-b.origin, a.destination-b.destination)
	})
	for i, f := range flows {
		if i == 0 || f.origin != flows[i-1].origin {
			d.origins = append(d.origins, span{first: len(d.flows)})
		} else if f.destination == flows[i-1].destination {
			d.flows[len(d.flows)-1].passengers += f.passengers
			continue
		}
		d.flows = append(d.flows, f)
		d.origins[len(d.origins)-1].end = len(d.flows)
	}
}

func (d *Demand) addLegs(trip int) {
	route := d.m.RouteOf(trip)
	line := &d.m.Source.Lines[route.Line]
	if line.Empty {
		return
	}
	pass := firstCall(line, route.Direction).Pass
	for i, leg := range route.Legs {
		run := runLeg{trip: trip, index: i, boardAt: leg.From, alightAt: leg.To, last: i+1 == len(route.Legs)}
		if pass {
			run.boardAt = model.None
		}
		if pass = leg.Pass; pass {
			run.alightAt = model.None
		}
		d.legs = append(d.legs, run)
	}
}

func firstCall(line *lineplan.Line, direction plan.Direction) lineplan.Call {
	switch {
	case direction == plan.Forward:
		return line.Forward[0]
	case len(line.Backward) > 0:
		return line.Backward[0]
	default:
		return line.Forward[len(line.Forward)-1]
	}
}
