// Package passenger routes demand through a timetable. It also prices changes to
// a timetable without routing again, and bounds the travel time from below.
//
// A passenger boards at the origin without waiting, since in a periodic
// timetable one can come in time, and takes the quickest path to the
// destination. A change takes the least duration that is at least the stop's
// transfer time and fits the clock, and costs the change penalty on top.
package passenger
