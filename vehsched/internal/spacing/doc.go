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
//
// # Steps
//
//   - A free route that alone leaves or reaches its terminal is added to the routes
//     before or after it. Any other counts as single trips.
//   - At one terminal, each line leaves a vehicle standing at some times. The terminal
//     saves k vehicles if those times can cover the clock k times. Backtracking prunes
//     by how much of the remaining need each line can still meet.
//   - At several terminals it backtracks over offsets. The known arrivals and
//     departures at a terminal, matched last in, first out, bound its waiting. Each
//     pair still to come spares at most one of those waits.
//   - Offsets are tried only within the time after which the placed routes repeat, and
//     equal routes only once. Where that is fewer, only those are tried at which a
//     vehicle is ready just when it is needed.
//   - For plans, a local search moves one route at a time to its best offset, with
//     rising weights on shortages.
//
// Every block keeps a range for its time, so there is a bound and a plan at any stop.
// The gap can stay open in a block of dozens of routes. A component is left out if its
// routes times the period exceed four million, or its trips times their offsets 33
// million.
package spacing
