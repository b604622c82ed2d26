// Package spacing finds the fewest vehicles for one component of the trip graph
// when only even spacing binds the times: no headways, no rule, no requirements.
// That is a bound for the real problem, and it sees the waits that mixed
// frequencies force, which LinToVeh does not.
//
// No turn is ever named. A vehicle gains nothing by running slowly, so a route is
// just an offset, and the waiting at a terminal is the area under its stock of
// vehicles. Time is summed over all vehicles of one period throughout, so a fleet
// of n has n periods of it.
//
// A part of the graph that one route enters and one leaves acts on the rest like a
// single longer route. So the graph falls into a tree of blocks, most of them one
// terminal, and each passes one number to its parent.
package spacing
