// Package lp solves linear programs with bounds and sparse rows, in pure Go.
//
// [Solve] solves a [Problem] once. A [Solver] keeps its basis, so that solving
// again after a change of bounds, or with more rows or columns, is quick.
//
// There are two engines. [Sparse] is a bounded dual simplex on sparse factors,
// for up to some ten thousand rows and several hundred thousand columns. [Gonum]
// is gonum's dense simplex, for up to about a hundred rows. Both work in floating
// point: a solution keeps its rows to a relative 1e-6, and Infeasible is reported
// only with a checked certificate.
//
// # Engines
//
// The sparse engine has steepest-edge pricing, a bound-flipping ratio test, cost
// perturbation and scaling, on a Markowitz LU with Forrest-Tomlin updates. A primal
// simplex removes perturbations and takes in new columns. Wide problems are sifted:
// pivots see a working set of columns, which grows until no other column helps.
//
// gonum's simplex starts from scratch each time, and is refused above 30 million matrix
// entries. It needs full row rank, has no bounds or duals, and cannot be cancelled. So
// every row gets a slack or a penalised artificial column, and the right-hand side is
// nudged at random against stalling. The last basis is solved again for the true
// right-hand side and the duals. The matrix that gonum reads ends its loop on
// cancellation, at a limit, or after too many iterations. The caller returns at once,
// and the call ends with its current iteration.
//
// Both engines check a solution against the original rows, and gonum's optima also need
// a matching dual bound. An answer that fails its check is [Failed].
//
// [Auto] uses the sparse engine, which is the faster at every size. Up to 128 rows it
// asks gonum if the sparse engine fails.
package lp
