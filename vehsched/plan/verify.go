package plan

import (
	"errors"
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
	NearFault        FaultKind = "near"        // the times lie further from today's than [Near] allows
)

// The kinds of fault that are broken requirements, named after the line plan's fields.
const (
	FixedTimeFault  FaultKind = "fixed_time"
	ConnectionFault FaultKind = "connection"
	IntervalFault   FaultKind = "interval"
	ActivityFault   FaultKind = "activity"
	SymmetryFault   FaultKind = "symmetry"
	TurnFault       FaultKind = "turn"
	MaxTurnFault    FaultKind = "max_turn"
	PlatformFault   FaultKind = "platforms"
)

// Timetable reports whether faults of this kind lie in the times or in what is
// required of them, so that the trips and circulations can still be run and counted.
func (k FaultKind) Timetable() bool {
	return k == BoundsFault || k == SpacingFault || k == HeadwayFault || k == NearFault || k.Requirement()
}

// Requirement reports whether faults of this kind are broken requirements.
func (k FaultKind) Requirement() bool {
	switch k {
	case FixedTimeFault, ConnectionFault, IntervalFault, ActivityFault, SymmetryFault, TurnFault, MaxTurnFault, PlatformFault:
		return true
	default:
		return false
	}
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
// Requirements are checked once the plan has all of the line plan's trips.
func Verify(l *lineplan.LinePlan, p *Plan) []Fault {
	v, err := newVerifier(l, p)
	if err != nil {
		return []Fault{{StructureFault, err.Error()}}
	}
	complete := len(v.faults) == 0
	for _, trip := range v.trips {
		v.checkBounds(trip)
		v.checkSpacing(trip)
	}
	v.checkHeadways()
	v.checkCirculations()
	if complete {
		for _, finding := range v.assess(l) {
			if !finding.Met {
				v.add(finding.Kind, finding.Requirement+", but "+finding.Outcome)
			}
		}
	}
	v.checkSummary()
	return v.faults
}

// newVerifier matches the plan's trips to the line plan's, with a fault for each that does not fit.
func newVerifier(l *lineplan.LinePlan, p *Plan) (*verifier, error) {
	if err := l.Validate(); err != nil {
		return nil, fmt.Errorf("the line plan is not valid: %w", err)
	}
	if p == nil {
		return nil, errors.New("there is no plan")
	}
	if !p.Found() && len(p.Trips) == 0 {
		return nil, fmt.Errorf("the plan has no trips: its status is %q", p.Status)
	}
	v := &verifier{network: newNetwork(l), plan: p, byID: make(map[string]*timedTrip, len(p.Trips))}
	v.matchTrips()
	return v, nil
}

type verifier struct {
	*network
	plan       *Plan
	trips      []*timedTrip          // those that match their route
	byID       map[string]*timedTrip // nil for a trip that does not
	faults     []Fault
	pairFaults int
	turns      []turn // those of the circulations that have only known trips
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
