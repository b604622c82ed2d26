package today

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Shift is how far a line has moved. It mirrors vehsched.LineShift, where the fields are documented.
type Shift struct {
	Line              string
	Largest           int
	Forward, Backward lineplan.Duration
}

// Shifts returns the lines that other times change.
func (t *Timetable) Shifts(times model.Times) []Shift {
	shifts := make([]Shift, len(t.Source.Lines))
	for r, route := range t.Routes {
		if t.series[r] == nil {
			continue
		}
		span := t.leastShifts(r, times)
		shift := &shifts[route.Line]
		shift.Line = t.LineID(r)
		shift.Largest = max(shift.Largest, largest(span))
		if route.Direction == plan.Forward {
			shift.Forward = span
		} else {
			shift.Backward = span
		}
	}
	return slices.DeleteFunc(shifts, func(s Shift) bool { return s.Largest == 0 })
}

// leastShifts lets the trips of a route that repeats exactly take each other's place:
// to a passenger, a half-hourly line that runs 29 minutes later runs 1 earlier.
func (t *Timetable) leastShifts(route int, times model.Times) lineplan.Duration {
	first := t.series[route][0]
	least := t.shiftsOf(t.Routes[route], times, 0)
	places := model.FloorDiv(times[first.trip][0]-t.Times[first.trip][0], first.step)
	for _, taken := range []int{places, places + 1} {
		if span := t.shiftsOf(t.Routes[route], times, taken*first.step); largest(span) < largest(least) {
			least = span
		}
	}
	return least
}

// shiftsOf ranges over the shifts of a route's events beyond an offset, the short way round the clock.
func (t *Timetable) shiftsOf(route model.Route, times model.Times, offset int) lineplan.Duration {
	span := lineplan.Duration{Min: t.Period, Max: -t.Period}
	for trip := route.FirstTrip; trip < route.FirstTrip+route.Frequency; trip++ {
		for event, before := range t.Times[trip] {
			by := t.Period/2 - model.Mod(before+offset-times[trip][event]+t.Period/2, t.Period)
			span.Min = min(span.Min, by)
			span.Max = max(span.Max, by)
		}
	}
	return span
}

func largest(span lineplan.Duration) int {
	return max(-span.Min, span.Max)
}

// Wait is a connection under two timetables. It mirrors vehsched.ConnectionWait.
type Wait struct {
	lineplan.Connection
	Before, After int
}

// Lost reports whether the connection works today and not under the other times.
func (w Wait) Lost() bool {
	return w.Before <= w.Wait.Max && w.After > w.Wait.Max
}

// Waits returns today's connections, those that the line plan requires first, with their waits under other times.
func (t *Timetable) Waits(ctx context.Context, times model.Times) []Wait {
	var waits []Wait
	required := map[[3]string]bool{}
	for _, c := range t.Source.Connections {
		if pairs := t.pairsOf(c); len(pairs) > 0 {
			required[[3]string{c.Stop, c.From, c.To}] = true
			waits = append(waits, Wait{c, t.bestWait(t.Times, pairs, c.Wait.Min), t.bestWait(times, pairs, c.Wait.Min)})
		}
	}
	for _, found := range t.connections(ctx) {
		if c := t.requirementOf(found); !required[[3]string{c.Stop, c.From, c.To}] {
			waits = append(waits, Wait{c, waitFrom(t.Times, found.from, found.to, c.Wait.Min), waitFrom(times, found.from, found.to, c.Wait.Min)})
		}
	}
	return waits
}
