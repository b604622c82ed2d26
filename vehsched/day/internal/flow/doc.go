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
package flow
