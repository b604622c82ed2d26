package vehsched_test

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// noPlan is the fleet of a line plan that has no timetable or no turns within the rule.
const noPlan = math.MaxInt

// unit is a set of trips whose times are chosen together, and all its choices.
type unit struct {
	trips   []int
	choices [][]int
}

func unitsOf(m *model.Model) []unit {
	var units []unit
	for _, route := range m.Routes {
		choices := make([][]int, m.Period)
		for start := range choices {
			choices[start] = []int{start}
		}
		for i, leg := range route.Legs {
			choices = extend(choices, leg.Run.Min, leg.Run.Max)
			if i+1 < len(route.Legs) {
				choices = extend(choices, leg.Dwell.Min, leg.Dwell.Max)
			}
		}
		for i := range route.Frequency {
			if i == 0 || !route.Even {
				units = append(units, unit{choices: choices})
			}
			units[len(units)-1].trips = append(units[len(units)-1].trips, route.FirstTrip+i)
		}
	}
	return units
}

func extend(choices [][]int, least, most int) (longer [][]int) {
	for _, events := range choices {
		for took := least; took <= most; took++ {
			longer = append(longer, append(slices.Clone(events), events[len(events)-1]+took))
		}
	}
	return longer
}

// timetableCount returns how many timetables brute force would look at.
func timetableCount(m *model.Model) float64 {
	count := 1 / float64(m.Period)
	for _, u := range unitsOf(m) {
		count *= float64(len(u.choices))
	}
	return count
}

// eachTimetable visits every valid timetable, up to a shift of the clock.
func eachTimetable(m *model.Model, visit func(model.Times)) {
	units, times := unitsOf(m), make(model.Times, len(m.Trips))
	var place func(int)
	place = func(index int) {
		if index == len(units) {
			visit(times)
			return
		}
		u := units[index]
		for _, events := range u.choices {
			fits := index > 0 || events[0] == 0
			for i, trip := range u.trips {
				times[trip] = append(times[trip][:0], events...)
				for e := range events {
					times[trip][e] += i * m.Period / len(u.trips)
				}
				fits = fits && keepsHeadways(m, times, trip)
			}
			if fits {
				place(index + 1)
			}
		}
	}
	place(0)
}

// keepsHeadways checks a trip against itself and all earlier ones, straight from the definitions.
func keepsHeadways(m *model.Model, times model.Times, b int) bool {
	for j, second := range m.RouteOf(b).Legs {
		track, runB := m.Tracks[second.Track], times[b][2*j+1]-times[b][2*j]
		if track.Single && runB+track.Headway > m.Period {
			return false
		}
		for a := range b + 1 {
			for i, first := range m.RouteOf(a).Legs {
				gap := model.Mod(times[b][2*j]-times[a][2*i], m.Period)
				if (a < b || i < j) && !apart(m, first, second, gap, times[a][2*i+1]-times[a][2*i], runB) {
					return false
				}
			}
		}
	}
	return true
}

func apart(m *model.Model, a, b model.Leg, gap, runA, runB int) bool {
	within := func(low, high int) bool {
		return low <= gap && gap <= high || gap == 0 && low <= m.Period && m.Period <= high
	}
	if h := m.Stops[a.From].Headway; a.From == b.From && !within(h, m.Period-h) {
		return false
	}
	switch track := m.Tracks[a.Track]; {
	case a.Track != b.Track:
		return true
	case track.Single:
		return within(runA+track.Headway, m.Period-runB-track.Headway)
	case a.From != b.From:
		return true
	default:
		h := track.Headway
		return within(h, m.Period-h) && (track.Overtaking || within(h+runA-runB, m.Period-h+runA-runB))
	}
}

// allTurns returns every way to choose the turns within a rule.
func allTurns(m *model.Model, rule plan.Rule) (all [][]int) {
	var choose func(next []int)
	choose = func(next []int) {
		if len(next) < len(m.Trips) {
			for trip := range m.Trips {
				if m.RouteOf(trip).From == m.RouteOf(len(next)).To && !slices.Contains(next, trip) {
					choose(append(next, trip))
				}
			}
		} else if !slices.ContainsFunc(model.Cycles(next), func(cycle []int) bool { return !m.Obeys(rule, cycle) }) {
			all = append(all, slices.Clone(next))
		}
	}
	choose(nil)
	return all
}

// fewestVehicles returns the smallest fleet over all timetables and the given choices of turns.
func fewestVehicles(m *model.Model, choices [][]int) int {
	fewest := noPlan
	eachTimetable(m, func(times model.Times) {
		for _, next := range choices {
			fewest = min(fewest, m.Vehicles(&model.Schedule{Times: times, Next: next}))
		}
	})
	return fewest
}
