// Package rollout lays a plan's circulations out on the time line.
package rollout

import (
	"errors"
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// MaxEvents limits the departures and arrivals of a day.
const MaxEvents = 10_000_000

// Run is a trip at a point in time.
type Run struct {
	Trip  int
	Shift int // a multiple of the period, to add to each of the trip's times
}

// Round is one pass through a circulation, from the first departure of its first trip.
type Round struct {
	Runs     []Run
	Vehicles int // the round lasts this many periods
}

// Tour is what one vehicle runs in a day.
type Tour struct {
	Circulation int // from 0
	Runs        []Run
}

// Rounds returns a plan's times and a round of each of its circulations.
func Rounds(m *model.Model, p *plan.Plan) (model.Times, []Round, error) {
	times, err := m.TimesOf(p.Trips)
	if err != nil {
		return nil, nil, err
	}
	unused := m.TripIndex()
	rounds := make([]Round, len(p.Circulations))
	for c, circulation := range p.Circulations {
		var cycle []int
		for _, id := range circulation.Trips {
			trip, known := unused[id]
			if !known || times[trip] == nil {
				return nil, nil, fmt.Errorf("trip %s of circulation %d has no times, or is run twice", id, c+1)
			}
			delete(unused, id)
			cycle = append(cycle, trip)
		}
		rounds[c] = roundOf(m, times, cycle)
	}
	if len(unused) > 0 {
		return nil, nil, errors.New("the plan's circulations leave out some trips of the line plan")
	}
	return times, rounds, nil
}

func roundOf(m *model.Model, times model.Times, cycle []int) Round {
	var round Round
	shift := 0
	for i, trip := range cycle {
		round.Runs = append(round.Runs, Run{trip, shift})
		next := cycle[(i+1)%len(cycle)]
		shift += m.Ready(times, trip) + m.Wait(times, trip, next) - times[next][0]
	}
	round.Vehicles = shift / m.Period
	return round
}

// Day returns the tour of each vehicle that has a departure from one time up to,
// but not including, another. Both are in units.
func Day(m *model.Model, times model.Times, rounds []Round, from, until int) ([]Tour, error) {
	events := 0
	for _, trip := range times {
		events += len(trip) * model.CeilDiv(until-from, m.Period)
	}
	if events > MaxEvents {
		return nil, fmt.Errorf("the day has %d departures and arrivals, above the limit of %d; choose a shorter one", events, MaxEvents)
	}
	var tours []Tour
	for c, round := range rounds {
		for vehicle := range round.Vehicles {
			if runs := round.between(times, vehicle*m.Period, m.Period, from, until); len(runs) > 0 {
				tours = append(tours, Tour{c, runs})
			}
		}
	}
	return tours, nil
}

// between lists the runs of the vehicle that starts a round at the given shift.
func (r Round) between(times model.Times, shift, period, from, until int) []Run {
	var runs []Run
	length := r.Vehicles * period
	for shift += (from/length - 2) * length; shift < until; shift += length {
		for _, run := range r.Runs {
			if start := times[run.Trip][0] + run.Shift + shift; from <= start && start < until {
				runs = append(runs, Run{run.Trip, run.Shift + shift})
			}
		}
	}
	return runs
}

// Repeat returns the evenly spaced repetitions of a trip, that trip first.
func Repeat(first plan.Trip, frequency, period int) []plan.Trip {
	trips := make([]plan.Trip, frequency)
	start := *first.Calls[0].Departure
	for k := range trips {
		shift := model.Mod(start+k*period/frequency, period) - start
		shifted := func(time *int) *int {
			if time == nil {
				return nil
			}
			return new(*time + shift)
		}
		trips[k] = plan.Trip{ID: plan.TripID(first.Line, first.Direction, k+1), Line: first.Line, Direction: first.Direction, Repetition: k + 1}
		for _, call := range first.Calls {
			trips[k].Calls = append(trips[k].Calls, plan.Call{Stop: call.Stop, Arrival: shifted(call.Arrival), Departure: shifted(call.Departure)})
		}
	}
	return trips
}
