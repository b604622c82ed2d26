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
package exact
