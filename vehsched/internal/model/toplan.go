package model

import (
	"fmt"

	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// Plan turns a schedule into a plan, which the caller must still verify.
func (m *Model) Plan(s *Schedule, rule plan.Rule, lowerBound int) *plan.Plan {
	p := &plan.Plan{Format: plan.Format, Status: plan.Feasible, LowerBound: lowerBound, Rule: rule, Trips: m.PlanTrips(s.Times)}
	for _, cycle := range Cycles(s.Next) {
		circulation := m.Circulation(cycle, m.CycleVehicles(s.Times, cycle))
		p.Vehicles += circulation.Vehicles
		p.Circulations = append(p.Circulations, circulation)
	}
	if p.Vehicles == lowerBound {
		p.Status = plan.Optimal
	}
	return p
}

// Circulation names the trips of a cycle.
func (m *Model) Circulation(cycle []int, vehicles int) plan.Circulation {
	circulation := plan.Circulation{Vehicles: vehicles}
	for _, trip := range cycle {
		circulation.Trips = append(circulation.Trips, m.TripID(trip))
	}
	return circulation
}

// PlanTrips writes times as a plan's trips, leaving out those without times.
func (m *Model) PlanTrips(times Times) []plan.Trip {
	trips := make([]plan.Trip, 0, len(times))
	for trip, events := range times {
		if events == nil {
			continue
		}
		route := m.RouteOf(trip)
		shift := Mod(events[0], m.Period) - events[0]
		calls := make([]plan.Call, len(route.Legs)+1)
		for i, leg := range route.Legs {
			departure, arrival := events[2*i]+shift, events[2*i+1]+shift
			calls[i].Stop, calls[i].Departure = m.Stops[leg.From].ID, &departure
			calls[i+1].Stop, calls[i+1].Arrival = m.Stops[leg.To].ID, &arrival
		}
		trips = append(trips, plan.Trip{
			ID: m.TripID(trip), Line: m.LineID(m.Trips[trip].Route), Direction: route.Direction,
			Repetition: m.Trips[trip].Repetition + 1, Calls: calls,
		})
	}
	return trips
}

// TripIndex maps each trip's ID to its index.
func (m *Model) TripIndex() map[string]int {
	index := make(map[string]int, len(m.Trips))
	for trip := range m.Trips {
		index[m.TripID(trip)] = trip
	}
	return index
}

// TimesOf reads a plan's trips. A trip that is not among them gets nil.
func (m *Model) TimesOf(trips []plan.Trip) (Times, error) {
	routes, times := make(map[[2]string]*Route, len(m.Routes)), make(Times, len(m.Trips))
	for r := range m.Routes {
		route := &m.Routes[r]
		routes[[2]string{m.Source.Lines[route.Line].ID, string(route.Direction)}] = route
	}
	for _, given := range trips {
		id := plan.TripID(given.Line, given.Direction, given.Repetition)
		route := routes[[2]string{given.Line, string(given.Direction)}]
		if route == nil || given.Repetition < 1 || given.Repetition > route.Frequency {
			return nil, fmt.Errorf("trip %s is not in the line plan", id)
		}
		trip := route.FirstTrip + given.Repetition - 1
		if times[trip] != nil {
			return nil, fmt.Errorf("trip %s is given twice", id)
		}
		legs := route.Legs
		times[trip] = make([]int, 0, 2*len(legs))
		if len(given.Calls) != len(legs)+1 {
			return nil, fmt.Errorf("trip %s has %d calls, and its line has %d", id, len(given.Calls), len(legs)+1)
		}
		for i := range legs {
			departure, arrival := given.Calls[i].Departure, given.Calls[i+1].Arrival
			if departure == nil || arrival == nil {
				return nil, fmt.Errorf("trip %s lacks a time between %s and %s", id, given.Calls[i].Stop, given.Calls[i+1].Stop)
			}
			times[trip] = append(times[trip], *departure, *arrival)
		}
	}
	return times, nil
}
