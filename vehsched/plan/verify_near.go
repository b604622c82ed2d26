package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// VerifyNear returns the limits of near that p breaks, given today's trips.
// It adds to [Verify], and repeats none of its checks.
func VerifyNear(l *lineplan.LinePlan, today []Trip, p *Plan, near Near) []Fault {
	if !near.Limited() {
		return nil
	}
	v, err := newVerifier(l, p)
	if err := cmp.Or(err, near.Validate(l)); err != nil {
		return []Fault{{StructureFault, err.Error()}}
	}
	v.faults = nil
	shifts := v.largestShifts(today)
	var changed []string
	for _, line := range l.Lines {
		shift, moved := shifts[line.ID]
		if !moved {
			continue
		}
		changed = append(changed, line.ID)
		limit := near.MaxShift
		if own, given := near.LineShifts[line.ID]; given {
			limit = &own
		}
		if slices.Contains(near.Frozen, line.ID) {
			v.add(NearFault, fmt.Sprintf("line %s is frozen, but %s", line.ID, v.shiftWords(shift)))
		} else if limit != nil && shift.by > *limit {
			v.add(NearFault, fmt.Sprintf("line %s may move by at most %d, but %s", line.ID, *limit, v.shiftWords(shift)))
		}
	}
	if near.MaxChanged != nil && len(changed) > *near.MaxChanged {
		v.add(NearFault, fmt.Sprintf("the changed lines must number at most %d, but there are %d: %s", *near.MaxChanged, len(changed), someOf(changed)))
	}
	return v.faults
}

// shift is the distance of one of a trip's times from today's.
type shift struct {
	trip      *timedTrip
	event, by int
}

func (v *verifier) shiftWords(s shift) string {
	return fmt.Sprintf("%s moves by %d at %s", s.trip.ID, s.by, v.stopWords(s.trip.Calls[(s.event+1)/2].Stop))
}

// largestShifts has an entry for each changed line.
func (v *verifier) largestShifts(today []Trip) map[string]shift {
	before := make(map[string]*Trip, len(today))
	for i := range today {
		before[today[i].ID] = &today[i]
	}
	shifts := map[string]shift{}
	for _, trip := range v.trips {
		if trip.route.source.Empty || trip.route.source.New {
			continue
		}
		old := before[trip.ID]
		if old == nil {
			v.add(StructureFault, "today's timetable has no trip "+trip.ID)
			continue
		}
		if cause := callsMismatch(old, trip.route); cause != "" {
			v.add(StructureFault, fmt.Sprintf("today's trip %s %s", trip.ID, cause))
			continue
		}
		was := (&timedTrip{old, trip.route}).times()
		for event, time := range trip.times() {
			if by := min(v.onClock(time-was[event]), v.onClock(was[event]-time)); by > shifts[trip.Line].by {
				shifts[trip.Line] = shift{trip, event, by}
			}
		}
	}
	return shifts
}
