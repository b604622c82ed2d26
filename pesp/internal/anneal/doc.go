// Package anneal looks for cheap timetables on a reduced graph.
//
// A step re-times a whole tree of nodes at once by dynamic programming, with a
// random choice that a temperature controls. Annealing runs made of such steps
// fill a pool of timetables. The pool then evolves: a member takes a cluster of
// lines from another, is annealed briefly, and is mixed with its former self by
// a minimum cut, which keeps the changes that paid and undoes the others.
//
// The trees are lines, which are the components of the tight activities, clusters of
// lines, and random induced trees. Events on a common cycle move as one. The
// temperature follows from the weights. Up to a period of 128 a step tries every time.
// In a longer period it tries about 60 and then refines, so its cost grows with the
// logarithm of the period.
//
// The pool is filled in the first 30% of the time or effort, and a larger limit gives
// both more runs and slower cooling. A member may also have a cluster forced to a
// random time. The pool shrinks towards the limit.
package anneal
