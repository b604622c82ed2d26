package advice

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/today"
	"github.com/taktfleet/taktfleet/vehsched/internal/turns"
)

// tightMinutes is the spare time from which on a turn is not tight.
const tightMinutes = 2

// addStep takes a step with fewer vehicles than all so far, and drops those that change as many lines.
func (a *adviser) addStep(ctx context.Context, found vehsched.Step) {
	step, s, parts := a.describeStep(ctx, found)
	a.Steps = append(slices.DeleteFunc(a.Steps, func(other Step) bool { return other.ChangedLines >= step.ChangedLines }), step)
	a.Vehicles = step.Vehicles
	a.last = s
	a.parts = append(a.parts, parts...)
}

// describeStep also returns the step's schedule, and the parts behind its changes.
func (a *adviser) describeStep(ctx context.Context, found vehsched.Step) (Step, *model.Schedule, []part) {
	s := scheduleOf(a.m, found.Plan)
	if plain := a.likeToday(s); plain != nil {
		if p := a.verified(a.m, plain, a.options.Near); p != nil && p.Vehicles == found.Vehicles {
			p.TravelTime = found.Plan.TravelTime
			p.LowerBound = found.Plan.LowerBound
			p.Status = found.Plan.Status
			found.Plan = p
			s = plain
		}
	}
	step := Step{Step: found, Changes: []Change{}, Turns: a.changedTurns(s), Connections: []Connection{}}
	parts := a.split(s)
	for _, p := range parts {
		step.Changes = append(step.Changes, a.describe(p, s))
	}
	for _, w := range a.now.Waits(context.WithoutCancel(ctx), s.Times) {
		if w.Before != w.After {
			step.Connections = append(step.Connections, Connection{w.Stop, w.From, w.To, w.Before, w.After, vehsched.ConnectionWait(w).Lost()})
		}
	}
	// Only the plan's form could fail this, and the verifier has accepted it.
	tallies, _ := a.now.Tallies(context.WithoutCancel(ctx), found.Plan, s)
	step.GivenUp = today.GivenUp(tallies)
	return step, s, parts
}

// likeToday returns a schedule with as many of today's turns, and of today's times
// for empty runs, as cost nothing; the search does not look at either. It
// returns nil if the schedule is like that already.
func (a *adviser) likeToday(s *model.Schedule) *model.Schedule {
	plain := s.Clone()
	vehicles := a.m.Vehicles(s)
	for _, line := range a.movedLines(s.Times) {
		if a.m.Source.Lines[line].RunsToday() {
			continue
		}
		back := a.matched(a.m, a.mixed(plain.Times, a.today.Times, []int{line}))
		if back != nil && a.m.Vehicles(back) == vehicles && a.net.Holds(back) {
			plain = back
		}
	}
	turns.Resemble(a.m, plain, a.today.Next, a.options.Rule)
	if slices.Equal(plain.Next, s.Next) && slices.EqualFunc(plain.Times, s.Times, slices.Equal) {
		return nil
	}
	return plain
}

// mixed returns times in which some lines run as in others.
func (a *adviser) mixed(times, others model.Times, lines []int) model.Times {
	times = slices.Clone(times)
	for _, route := range a.m.Routes {
		if slices.Contains(lines, route.Line) {
			copy(times[route.FirstTrip:route.FirstTrip+route.Frequency], others[route.FirstTrip:])
		}
	}
	return times
}

// shifts returns how far each of a trip's times lies from today's, or nil if none has moved.
func (a *adviser) shifts(times model.Times, trip int) []int {
	var shifts []int
	for event, time := range times[trip] {
		if shift := a.m.Shift(a.today.Times[trip][event], time); shift != 0 {
			if shifts == nil {
				shifts = make([]int, len(times[trip]))
			}
			shifts[event] = shift
		}
	}
	return shifts
}

// movedLines includes empty ones.
func (a *adviser) movedLines(times model.Times) (lines []int) {
	for trip := range times {
		if a.shifts(times, trip) != nil {
			lines = append(lines, a.m.RouteOf(trip).Line)
		}
	}
	return slices.Compact(lines)
}

func (a *adviser) changedTurns(s *model.Schedule) []Turn {
	changed := []Turn{}
	for trip := range s.Next {
		if turn := a.turnAfter(s, trip); turn.To != turn.ToToday || turn.Before != turn.After {
			changed = append(changed, turn)
		}
	}
	return changed
}

func (a *adviser) turnAfter(s *model.Schedule, trip int) Turn {
	m := a.m
	next := s.Next[trip]
	nextToday := a.today.Next[trip]
	route := m.RouteOf(trip)
	spare := m.Wait(s.Times, trip, next)
	turn := Turn{
		Stop: m.Stops[a.endOf(route)].ID, From: m.TripID(trip), ToToday: m.TripID(nextToday), To: m.TripID(next),
		Before: route.Turnaround + m.Wait(a.today.Times, trip, nextToday), After: route.Turnaround + spare, Spare: spare,
	}
	gained := m.Shift(a.today.Times[next][0], s.Times[next][0]) - m.Shift(m.Ready(a.today.Times, trip), m.Ready(s.Times, trip))
	turn.New = spare < gained // so today the next trip leaves before the vehicle is ready
	turn.Tight = spare < tightMinutes*a.minute() && (turn.New || turn.After < turn.Before)
	return turn
}

func (a *adviser) endOf(route *model.Route) int {
	return a.m.Terminals[route.To].Stop
}
