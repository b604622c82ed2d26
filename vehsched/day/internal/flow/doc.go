// Package flow chains a day's jobs into the fewest blocks.
//
// A block is a path of jobs, so the fewest blocks are the jobs less a largest
// matching of ends to starts. No pair of jobs is ever listed: the ends at a
// place form a time line, and a start may take any end up to some moment on it.
//
// Solve first finds a largest [Matching], and with it a cut through the day. Ends
// are scarce before the cut and starts after it, so each side is an assignment
// in which one kind is served in full. Both are then solved at least cost by one
// piece of code, which sees the early side with time running backwards.
//
// A search for an augmenting path follows only the latest start at each place. What the
// failed searches met is the cut: a moment at each place, before which starts outnumber
// ends by the fleet. The jobs that cross it are the proof. Jobs that cross it backwards
// weaken the proof, so the cut is moved past them where it can be.
//
// The assignment has a time line for each place, and for each route there. Successive
// shortest paths keep prices that never fall. So a start needs to know only its few
// cheapest empty runs, and a bound on all others. It looks further when a search passes
// that bound. A long search goes past several free vehicles, and a last pass restores
// the optimum where one of them stayed free.
package flow
