// Package anneal is the local search over timetables.
//
// A Search holds one timetable with a fixed number of vehicles. Bounds on runs
// and dwells, spacing and the rule always hold. All that the network states
// besides is soft: a fault has an excess, the time by which it is broken, and
// so has a terminal where departures come before their vehicles. A move shifts
// or reshapes some chains, and the Metropolis rule decides on it by the weighted
// excesses and the objectives that are plugged in.
//
// There are two ways to run it. Repair raises the weights of what stays broken
// until nothing is, and so finds a timetable for a given fleet. Searching the
// other way round, among valid plans for a smaller fleet, fails because a
// vehicle is saved only when a whole period of scattered waiting gathers in one
// turn. Cooling keeps near the valid timetables and lowers an objective: the
// travel time in ServePassengers, the knock-on delay in Steady, and the
// distance from today in Closer.
package anneal
