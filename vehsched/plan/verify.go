package plan

import (
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// FaultKind names the family of a broken constraint.
type FaultKind string

// The kinds of fault.
const (
	StructureFault   FaultKind = "structure"   // trips or calls are missing, repeated or not the line plan's
	BoundsFault      FaultKind = "bounds"      // a run, a dwell or a first departure is out of range
	SpacingFault     FaultKind = "spacing"     // the repetitions of a line are not evenly spaced
	HeadwayFault     FaultKind = "headway"     // trips are too close, overtake, or meet on single track
	CirculationFault FaultKind = "circulation" // circulations miss trips, do not connect, or miscount vehicles
	RuleFault        FaultKind = "rule"        // a circulation breaks the plan's rule
	SummaryFault     FaultKind = "summary"     // status, vehicles and lower bound do not fit
)

// Timetable reports whether faults of this kind lie in the times alone, so that
// the trips and circulations can still be run and counted.
func (k FaultKind) Timetable() bool {
	return k == BoundsFault || k == SpacingFault || k == HeadwayFault
}

// Fault is a broken constraint.
type Fault struct {
	Kind    FaultKind `json:"kind"`
	Message string    `json:"message"`
}

func (f Fault) String() string {
	return f.Message
}

// Verify returns every constraint that p breaks, in a fixed order, and nothing
// when p holds. It checks that the lower bound fits the status, not that it is
// true. Pairs of trips that are too close are listed up to 100,000.
func Verify(l *lineplan.LinePlan, p *Plan) []Fault {
	if err := l.Validate(); err != nil {
		return []Fault{{StructureFault, "the line plan is not valid: " + err.Error()}}
	}
	if p == nil {
		return []Fault{{StructureFault, "there is no plan"}}
	}
	if !p.Found() && len(p.Trips) == 0 {
		return []Fault{{StructureFault, fmt.Sprintf("the plan has no trips: its status is %q", p.Status)}}
	}
	v := verifier{network: newNetwork(l), plan: p, byID: make(map[string]*timedTrip, len(p.Trips))}
	v.matchTrips()
	for _, trip := range v.trips {
		v.checkBounds(trip)
		v.checkSpacing(trip)
	}
	v.checkHeadways()
	v.checkCirculations()
	v.checkSummary()
	return v.faults
}

type verifier struct {
	*network
	plan       *Plan
	trips      []*timedTrip          // those that match their route
	byID       map[string]*timedTrip // nil for a trip that does not
	faults     []Fault
	pairFaults int
}

func (v *verifier) add(kind FaultKind, message string) {
	v.faults = append(v.faults, Fault{kind, message})
}

func (v *verifier) checkSummary() {
	p, total := v.plan, 0
	for _, circulation := range p.Circulations {
		total += circulation.Vehicles
	}
	if p.Vehicles != total {
		v.add(SummaryFault, fmt.Sprintf("the plan says %d vehicles, but its circulations add up to %d", p.Vehicles, total))
	}
	if !p.Found() || p.LowerBound > p.Vehicles || (p.Status == Optimal) != (p.LowerBound == p.Vehicles) {
		v.add(SummaryFault, fmt.Sprintf("status %q does not fit %d vehicles with lower bound %d", p.Status, p.Vehicles, p.LowerBound))
	}
}

// onClock returns t in [0, period).
func (v *verifier) onClock(t int) int {
	return (t%v.period + v.period) % v.period
}
