// Package sat has what the provers share on top of the exact solver: numbers in
// unary with their sums, and the shrinking of an unsatisfiable core.
package sat
