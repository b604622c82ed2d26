// Package partition is the set-partitioning model of LinToVeh, with cuts, and
// solves it by branch-and-bound.
package partition
