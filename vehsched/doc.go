// Package vehsched finds vehicle circulations and a periodic timetable that
// need the fewest vehicles for a line plan, and proves it.
//
// [Solve] is the main job. [Circulations] and [Timetable] are the two steps of
// the sequential method of Bouman, Schiewe and Schiewe (ATMOS 2020), [Sweep]
// compares limits on the circulations, [Count] finds the fleet of an existing
// timetable, and [TradeOff] sets the fleet against travel time.
//
// Line plans are in package lineplan, results in package plan, and planners'
// file formats in package format. Every plan returned has passed [plan.Verify].
// An error means bad input; a line plan with no timetable, and a search that
// ran out of time, are statuses of the plan.
//
// # How Sweep spends its work
//
// Covers and counts come first. Each row is then solved by the sequential and the
// default method, the latter from the best plan so far. Rows far from their bound get
// more time, and time left over goes to rows without a proof. Plans pass up to larger
// limits, and bounds down to smaller ones. A row with the same circulations as the one
// before is copied. Counts stop at 1,000,000 and are then marked.
//
// The default range starts at 1 line or 2 trips. It ends when the fleet meets the Euler
// bound, 2 lines or 4 trips after LinToVeh does, when the limit stops mattering, or
// after 12 rows of lines or 24 of trips.
package vehsched
