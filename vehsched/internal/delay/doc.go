// Package delay follows a late departure through a periodic timetable.
//
// An event holds up the next of its trip, its vehicle's next departure, and the events that
// keep a headway behind it. Each such arc has a slack: its planned length less its least one.
// A delay shrinks by the slack of each arc that it passes, so what is left of it at an event
// is the delay less the shortest path there, on the timetable rolled out over a day. Only
// arcs with less slack than the delay are stored, and the paths are found with a queue of buckets.
//
// [Measure] does that for every trip. A [Tracker] remembers which trips' delays reach each
// event, so that it prices a move by following only those that meet a changed arc.
package delay
