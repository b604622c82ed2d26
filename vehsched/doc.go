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
package vehsched
