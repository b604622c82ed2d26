// Package turns chooses, for a fixed timetable, which arriving trip forms which
// departing one.
//
// With fixed times, the fleet is the time of all trips, turnarounds and waits over the
// period. Only the waits are left to choose, and they are independent at each terminal.
// [Match] sorts a terminal's ready times and departures round the clock, starts where
// the fewest vehicles stand, and sends them out first in, first out. No vehicle then
// stands at that moment, so no matching waits less. Where that breaks a limit on turns,
// the terminal gets the cheapest permitted assignment. [Shorten] cuts circulations in
// two wherever swapping two turns adds no waiting.
//
// Empty runs that were added to balance the terminals have no times yet. [Complete]
// gives them theirs by an assignment of arrivals to departures, over chains of empty
// runs. That is exact when the empty runs are freely spaced, form no cycle between
// terminals, and link at most 1,000 arrivals. Otherwise each is moved in turn until
// none can save a vehicle. That work is bounded, so with many hundreds of trips at a
// terminal the count is an estimate from above. The headways of empty runs are not
// looked at.
//
// Under a rule, [MatchRule] makes a short local search over swaps, which may miss the
// smallest fleet.
package turns
