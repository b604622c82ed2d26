// Package exact decides periodic scheduling problems by clause learning.
//
// A problem has integer times, literals, and constraints on them: gaps between
// two times, periodic windows, clauses, and a limit on a linear cost. Times are
// unrolled and unbounded, so the work does not grow with the period. The solver
// always holds times that keep the gaps at the least cost. It branches where
// they break a window, on which side of it to be, and learns a clause from each
// cycle of gaps that cannot hold.
//
// A window is the same in every period, so the search is sure to end only when
// the times that windows join are a bounded distance apart. Tie them with gaps
// in both directions: along a spanning tree of the activities, or by confining
// one time of each connected group to a single period.
//
// Times and gaps must stay below 2^40, and costs below 2^60.
//
// # Method
//
// This is not a SAT solver on an order encoding, whose size grows with the period. A
// new gap pushes on the times that must move, forwards or backwards, whichever moves
// fewer. A push that comes back to its start is a cycle, and the decisions on it make
// the clause. With a cost, the times are the potentials of a minimum-cost flow. The
// flow is a bound on the cost, and its dearest cycles explain why a limit is exceeded.
//
// A large count would take a decision for each of its literals, though few of them
// matter. [Solver.NewCondition] and [Solver.NewConsequence] make literals that are left
// open instead.
package exact
