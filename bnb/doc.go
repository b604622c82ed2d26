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
// The search uses one core, and is deterministic unless the clock ends it.
package bnb
