// Package flow chains a day's jobs into the fewest blocks.
//
// A block is a path of jobs, so the fewest blocks are the jobs less a largest
// matching of ends to starts. An end supplies a vehicle, and a start demands one.
// The supplies at a place form a time line, and a demand may take any of them up
// to some moment on it. Only the few turns that break this order are listed as pairs.
//
// Solve first finds a largest [Matching], and with it a cut through the day. Ends
// are scarce before the cut and starts after it, so each side is an assignment
// in which one kind is served in full. Both are then solved at least cost by one
// piece of code. It sees the early side with time running backwards, so that there
// the starts supply and the ends demand.
//
// A search for an augmenting path follows only the latest start at each place. What the
// failed searches met is the cut: a moment at each place, before which starts outnumber
// ends by the fleet. The jobs that cross it are the proof. Jobs that cross it backwards
// weaken the proof, so the cut is moved past them where it can be.
//
// The assignment has a time line for each place, and for each route there. Successive
// shortest paths keep potentials that never fall. So a demand needs to know only its few
// cheapest arcs, and a bound on all others. More are priced in when a search passes
// that bound. A long search goes past several free supplies, and a last pass restores
// the optimum where one of them stayed free. The costs after the empty running are
// exact for up to 131,071 demands of a side.
//
// Where the published turns are to be kept, Solve starts from the published
// blocks instead, and saves one vehicle after another along a cheapest path.
package flow
