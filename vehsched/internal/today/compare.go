package today

import (
	"context"
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/keep"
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
		shift.Line, shift.Largest = t.LineID(r), max(shift.Largest, largest(span))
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
			span.Min, span.Max = min(span.Min, by), max(span.Max, by)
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

// Broken returns, in words, what keeping a quality would require and a plan does not meet, and
// how many such things there are in all. The plan has the given times. Connections are left to Waits.
func (t *Timetable) Broken(ctx context.Context, quality keep.Quality, p *plan.Plan, times model.Times) (broken []string, total int, err error) {
	switch quality {
	case keep.Order:
		broken, total = t.newOvertakings(ctx, times)
		return broken, total, nil
	case keep.Crossings:
		return nil, 0, nil
	case keep.Layovers:
		broken, total = t.shortenedLayovers(times)
		return broken, total, nil
	default:
		return t.brokenRequirements(ctx, quality, p)
	}
}

func (t *Timetable) brokenRequirements(ctx context.Context, quality keep.Quality, p *plan.Plan) (broken []string, total int, err error) {
	k := t.keeper(t.Source)
	k.activitiesOnly = true
	k.out.FixedTimes, k.out.Connections, k.out.Intervals, k.out.Turns, k.out.Activities = nil, nil, nil, nil, nil
	k.out.Demand = nil // checking it again takes time
	clear(k.activities)
	for i := range k.out.Lines {
		k.out.Lines[i].Symmetry = nil
	}
	for i := range k.out.Stops {
		k.out.Stops[i].MaxTurn, k.out.Stops[i].Platforms = nil, nil
	}
	k.keep(ctx, quality)
	findings, err := plan.Assess(k.out, p)
	for _, finding := range findings {
		if !finding.Met {
			broken = append(broken, finding.Requirement+", but "+finding.Outcome)
		}
	}
	return broken, len(findings), err
}

func (t *Timetable) newOvertakings(ctx context.Context, times model.Times) (tracks []string, total int) {
	t.orderlyTracks(ctx, func(_ int, ways [][]event, _ int) {
		total++
		words := ""
		eachPair(ctx, ways, func(a, b event) {
			if words == "" && lead(times, a, b) < 0 {
				words = fmt.Sprintf("%s overtakes %s between %s and %s", b.name, a.name, t.Stops[t.leg(a).From].Name, t.Stops[t.leg(a).To].Name)
			}
		})
		if words != "" {
			tracks = append(tracks, words)
		}
	})
	return tracks, total
}

func (t *Timetable) shortenedLayovers(times model.Times) (stops []string, total int) {
	caps := t.layoverCaps()
	if slices.Max(caps) == 0 {
		return nil, 0
	}
	untimed, _ := t.untimedTrips()
	after := t.shortestTurns((&Timetable{Model: t.Model, Times: times}).counted(t.Model))
	for stop, before := range t.layovers(t.counted(t.Model)) {
		layover := min(before, caps[stop])
		if layover == 0 || untimed[stop] > 0 { // today's turns are not known where empty runs were added
			continue
		}
		total++
		if after[stop] < layover {
			stops = append(stops, fmt.Sprintf("the shortest turn at %s falls from %d to %d", t.Stops[stop].Name, before, after[stop]))
		}
	}
	return stops, total
}
