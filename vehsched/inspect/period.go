package inspect

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Period is a line plan to inspect.
type Period struct {
	LinePlan *lineplan.LinePlan
	// Timetable is today's. Without one, the shortest times of the line plan are inspected.
	Timetable []plan.Trip
	// FromEditor says that it was drawn in the Netzgrafik-Editor.
	FromEditor bool
	// WithHours says that the input gave whole clock times, and not only minutes.
	WithHours bool
}

// Suspects returns the times that look wrong, without their vehicles. A line plan that is not valid has none.
func (p Period) Suspects() []Suspect {
	if p.LinePlan.Validate() != nil {
		return nil
	}
	return p.suspectsIn(p.unroll(p.Timetable))
}

func (p Period) suspectsIn(u *unrolled) []Suspect {
	s := &scan{Service: u.Service, periodic: true, editor: p.FromEditor && len(u.Trips) > 0}
	s.trackOf = func(run part) int { return u.model.RouteOf(u.trips[run.trip]).Legs[run.call-1].Track }
	if !p.WithHours {
		s.wrap = p.LinePlan.Period * u.unit
	}
	if p.FromEditor {
		s.wrap = clock.Hour // whatever the period
	}
	return s.findTimes()
}

// Report describes the line plan. If there is a timetable, it counts the vehicles that hang on each suspect.
func (p Period) Report(ctx context.Context) (*Report, error) {
	if err := p.LinePlan.Validate(); err != nil {
		return nil, err
	}
	l := p.LinePlan
	u := p.unroll(p.Timetable)
	r := &Report{Suspects: append([]Suspect{}, p.suspectsIn(u)...)}
	r.add("name", l.Name)
	r.add("period", duration(l.Period*u.unit))
	r.addNetwork(u.Service, "lines")
	if untimed := len(u.model.Trips) - len(u.Trips); untimed > 0 {
		r.add("added", words.Count(untimed, "empty or new trip"))
	}
	r.add("turnarounds", u.turnarounds())
	if len(u.model.Requirements) > 0 {
		r.add("requirements", strconv.Itoa(len(u.model.Requirements)))
	}
	if l.Demand != nil {
		r.add("demand", words.Count(len(l.Demand.Flows), "flow"))
	}
	today, err := p.count(ctx, u, u.Service)
	if err != nil {
		return nil, err
	}
	if p.Timetable == nil {
		r.add("vehicles", fmt.Sprintf("at least %d; there is no timetable to count", today))
	} else {
		r.add("vehicles", fmt.Sprintf("%d at the fewest, with these times", today))
	}
	return r, r.countStakes(func(s Suspect) (int, error) {
		mended, err := p.count(ctx, u, s.mended(u.Service))
		return mended - today, err
	})
}

func (u *unrolled) turnarounds() string {
	byTurnaround := func(a, b model.Route) int { return a.Turnaround - b.Turnaround }
	least := slices.MinFunc(u.model.Routes, byTurnaround).Turnaround * u.unit
	most := slices.MaxFunc(u.model.Routes, byTurnaround).Turnaround * u.unit
	if least == most {
		return duration(least)
	}
	return duration(least) + " to " + duration(most)
}

// count returns the fleet of the period with the times of a service that has its trips.
// Without a timetable it is a lower bound: the time that each fleet's trips and turnarounds take.
func (p Period) count(ctx context.Context, u *unrolled, s *day.Service) (int, error) {
	if p.Timetable == nil {
		return u.busyVehicles(s), nil
	}
	m := u.model
	times := make(model.Times, len(m.Trips))
	for i, t := range s.Trips {
		for call := 1; call < len(t.Calls); call++ {
			times[u.trips[i]] = append(times[u.trips[i]], (t.Departure+t.Calls[call-1].Departure)/u.unit, (t.Departure+t.Calls[call].Arrival)/u.unit)
		}
	}
	times = turns.Complete(m, times)
	next := turns.Match(m, times)
	if next == nil { // the limits on turns leave none, which the times are counted in spite of
		next = turns.Match(m.WithRequirements(nil), times)
	}
	return m.Vehicles(&model.Schedule{Times: times, Next: next}), ctx.Err()
}

func (u *unrolled) busyVehicles(s *day.Service) (vehicles int) {
	busy := make([]int, len(s.Fleets))
	for i, t := range s.Trips {
		busy[s.Routes[t.Route].Fleet] += (t.Arrival()-t.Departure)/u.unit + u.model.RouteOf(u.trips[i]).Turnaround
	}
	for _, units := range busy {
		vehicles += model.CeilDiv(units, u.model.Period)
	}
	return vehicles
}

// Doubt returns what of a plan's saving against its TodayVehicles rests on suspect times, or nil.
// It rests on one if it shrinks once that is mended, or once the suspect's line is put back at
// today's times: where a line's true times are not known, neither is the worth of moving it.
func (p Period) Doubt(ctx context.Context, result *plan.Plan) (*Doubt, error) {
	if result == nil || !result.Found() || result.Vehicles >= result.TodayVehicles || p.Timetable == nil || p.LinePlan.Validate() != nil {
		return nil, nil
	}
	today := p.unroll(p.Timetable)
	suspects := p.suspectsIn(today)
	if suspects == nil {
		return nil, nil
	}
	planned := p.unroll(result.Trips)
	saved := func(before, after *day.Service) (int, error) {
		needed, beforeErr := p.count(ctx, today, before)
		left, afterErr := p.count(ctx, today, after)
		return needed - left, cmp.Or(beforeErr, afterErr)
	}
	asRead, err := saved(today.Service, planned.Service)
	if err != nil {
		return nil, err
	}
	return doubt(suspects, result.TodayVehicles-result.Vehicles, func(s Suspect) (int, error) {
		unmoved := *planned.Service
		unmoved.Trips = slices.Clone(unmoved.Trips)
		for i, t := range today.Trips {
			if slices.Contains(s.Lines, today.Routes[t.Route].ID) {
				unmoved.Trips[i] = t
			}
		}
		ifMended, mendedErr := saved(s.mended(today.Service), s.mended(planned.Service))
		ifUnmoved, unmovedErr := saved(today.Service, &unmoved)
		return asRead - min(ifMended, ifUnmoved), cmp.Or(mendedErr, unmovedErr)
	})
}
