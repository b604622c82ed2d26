// Package inspect says what was read from an input, and finds the times in it
// that are more likely a slip than a plan. A proof about such a time is worth nothing.
//
// [Period] inspects a line plan and [Day] a service day. Both are checked as trips
// with times in seconds, and each run or stay is held against the others at the same
// place. The usual time there is the lower median, which half of the trips may be wrong
// without moving, since most slips make a time longer.
//
// Finding suspects takes one or two passes over the trips, so readers always do it.
// Counting the vehicles that hang on one takes a count of the fleet with the likely
// time in its place, and is left to Report.
package inspect
