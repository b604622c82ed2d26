// Package conflict says in a planner's words why a line plan has no timetable.
//
// A track, stop, interval or set of platforms with more trips than fit the period is
// found by counting. Any other conflict is narrowed by dropping requirements, lines,
// tracks and stops while the rest stays infeasible. Each end of each range in it is
// then widened by bisection, to name the least change that allows a timetable. The work
// of both steps is bounded.
package conflict
