// Package day plans the vehicles of a whole service day, in seconds of the clock.
//
// A block is one vehicle's trips on a day. A trip may follow another of its fleet
// if it leaves no earlier than the other's arrival, plus the turnaround, plus the
// empty run between them. [Blocks] finds the fewest blocks, and [Savings] shifts
// routes by whole minutes to need fewer. Both check their result before they
// return it. Package format reads a [Service] from a GTFS feed, and writes the
// blocks back into that feed.
package day
