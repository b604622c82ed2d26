// Package advice puts the staircase of [vehsched.Savings] in terms that a planner can act
// on: what to move in each step and what follows from it, which changes work
// independently of each other, and what stands in the way of one more vehicle.
//
// Times are in the line plan's units, and a shift is negative if it is earlier.
// Stops and lines are named by ID, except in a Text.
package advice
