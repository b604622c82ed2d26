package model

import "slices"

// Times holds each trip's events in order: leg i departs at index 2i and
// arrives at index 2i+1. They count on from the first departure, which may lie
// in any period.
type Times [][]int

// Clone returns a deep copy.
func (t Times) Clone() Times {
	clone := make(Times, len(t))
	for trip := range t {
		clone[trip] = slices.Clone(t[trip])
	}
	return clone
}

// Schedule is a timetable with its turns.
type Schedule struct {
	Times Times
	Next  []int // the trip that each trip's vehicle runs next
}

// Clone returns a deep copy.
func (s *Schedule) Clone() *Schedule {
	return &Schedule{Times: s.Times.Clone(), Next: slices.Clone(s.Next)}
}

// Cycles splits a permutation into its cycles, each led by its least trip.
func Cycles(next []int) [][]int {
	var cycles [][]int
	seen := make([]bool, len(next))
	for first := range next {
		var cycle []int
		for trip := first; !seen[trip]; trip = next[trip] {
			seen[trip] = true
			cycle = append(cycle, trip)
		}
		if cycle != nil {
			cycles = append(cycles, cycle)
		}
	}
	return cycles
}

// Ready returns when the vehicle of a trip can leave again.
func (m *Model) Ready(times Times, trip int) int {
	return times[trip][len(times[trip])-1] + m.RouteOf(trip).Turnaround
}

// Wait returns how long beyond the turnaround a vehicle stands between two trips.
func (m *Model) Wait(times Times, trip, next int) int {
	return Mod(times[next][0]-m.Ready(times, trip), m.Period)
}

// CycleVehicles returns the vehicles that a circulation needs.
func (m *Model) CycleVehicles(times Times, cycle []int) int {
	total := 0
	for i, trip := range cycle {
		total += m.Ready(times, trip) - times[trip][0] + m.Wait(times, trip, cycle[(i+1)%len(cycle)])
	}
	return total / m.Period
}

// Vehicles returns the fleet that a schedule needs.
func (m *Model) Vehicles(s *Schedule) int {
	total := 0
	for trip, next := range s.Next {
		total += m.Ready(s.Times, trip) - s.Times[trip][0] + m.Wait(s.Times, trip, next)
	}
	return total / m.Period
}

// NextOf is the inverse of Cycles.
func NextOf(cycles [][]int, trips int) []int {
	next := make([]int, trips)
	for _, cycle := range cycles {
		for i, trip := range cycle {
			next[trip] = cycle[(i+1)%len(cycle)]
		}
	}
	return next
}

// LeastVehicles returns the vehicles that a circulation of these trips needs
// at the least, whatever the timetable.
func (m *Model) LeastVehicles(trips []int) int {
	total := 0
	for _, trip := range trips {
		total += m.RouteOf(trip).MinTime
	}
	return CeilDiv(total, m.Period)
}
