// Package stock follows a number of things once round the clock: the vehicles
// that stand at a terminal, or the free platforms of a station.
package stock

import "slices"

// Visit adds one to a stock, or takes one from it, at a clock time. Visits sort
// by time, and what comes in at a moment can go out at that moment.
type Visit int64

const (
	tripBits = 31
	outBit   = 1 << tripBits
)

// In returns a trip's visit that adds to the stock.
func In(time, trip int) Visit {
	return Visit(time)<<(tripBits+1) | Visit(trip)
}

// Out returns a trip's visit that takes from the stock.
func Out(time, trip int) Visit {
	return In(time, trip) | outBit
}

// Time returns the visit's clock time.
func (v Visit) Time() int {
	return int(v >> (tripBits + 1))
}

// Trip returns whose visit it is.
func (v Visit) Trip() int {
	return int(v & (outBit - 1))
}

// Change returns 1 or -1.
func (v Visit) Change() int {
	return 1 - 2*int(v>>tripBits&1)
}

// Course is what a stock does in one period.
type Course struct {
	// Least is its lowest level, which it has just before the visit with index
	// Emptiest, counted round the clock.
	Least, Emptiest int
	// Lacking is the area below zero: what is missing, times for how long.
	Lacking int
}

// Sweep sorts visits that balance, and follows a stock that has some level just before time 0.
func Sweep(visits []Visit, level, period int) Course {
	slices.Sort(visits)
	course, before := Course{Least: level}, 0
	for i, v := range visits {
		course.Lacking += max(0, -level) * (v.Time() - before)
		before, level = v.Time(), level+v.Change()
		if level < course.Least {
			course.Least, course.Emptiest = level, i+1
		}
	}
	course.Lacking += max(0, -level) * (period - before)
	return course
}
