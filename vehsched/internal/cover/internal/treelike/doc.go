// Package treelike solves set partitioning by divide and conquer, where the trip
// graph has a small tree width.
package treelike
