// Package bnb solves mixed-integer linear programs by branch-and-bound over
// package lp.
//
// It takes the node with the best bound and dives from it. Set-partitioning
// problems are branched on pairs of rows (Ryan and Foster), others by
// pseudo-costs that strong branching starts off. Bounds are propagated through
// the rows, tightened by reduced costs, and rounded up where the objective is
// integer. However the search ends, [Result.Bound] is a true lower bound: a node
// whose relaxation cannot be solved is split or kept, never dropped.
//
// It works in floating point. Objective values within 1e-7, plus a relative 1e-9,
// count as equal, so scale the costs to be near 1 or above and within a factor
// of 1e9 of each other.
//
// The search uses one core, and is deterministic unless the clock ends it.
//
// Between dives from the best node it makes rounding dives from the root. It tightens
// coefficients, and starts again once over half of the columns are fixed. It has no
// cutting planes.
package bnb
