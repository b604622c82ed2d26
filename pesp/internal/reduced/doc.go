// Package reduced shrinks a periodic network without losing its optimum and
// states what is left as a simple graph with a cost on each link.
//
// Fixed activities are contracted, bridges and activities that cost nothing are
// dropped, chains through events of degree two become one arc, and parallel arcs
// become one link. Times are divided by the greatest common divisor of the data.
package reduced
