// Package passenger routes demand through a timetable. It also prices changes to
// a timetable without routing again, and bounds the travel time from below.
//
// A passenger boards at the origin without waiting, since in a periodic
// timetable one can come in time, and takes the quickest path to the
// destination. A change takes the least duration that is at least the stop's
// transfer time and fits the clock, and costs the change penalty on top.
//
// Routing is Dijkstra's algorithm from each origin, with a radix heap. A stop's departures
// form a ring in clock order, so every node has two arcs however many changes there are.
//
// To price a move, each flow remembers the last eight paths that were quickest for it, and
// takes the best of them. A path names routes, not repetitions, and the rides and changes that
// paths share are timed once. The largest flows are asked first, and most moves are refused on their word.
package passenger
