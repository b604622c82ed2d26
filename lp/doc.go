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
package lp
