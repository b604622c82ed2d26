// Package anneal looks for cheap timetables on a reduced graph.
//
// A step re-times a whole tree of nodes at once by dynamic programming, with a
// random choice that a temperature controls. Annealing runs made of such steps
// fill a pool of timetables. The pool then evolves: a member takes a cluster of
// lines from another, is annealed briefly, and is mixed with its former self by
// a minimum cut, which keeps the changes that paid and undoes the others.
package anneal
