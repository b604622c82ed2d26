// Package day plans the vehicles of a whole service day, in seconds of the clock.
//
// A block is one vehicle's trips on a day. A trip may follow another of its fleet
// if it leaves no earlier than the other's arrival, plus the turnaround, plus the
// empty run between them. [Blocks] finds the fewest blocks, and [Savings] shifts
// routes by whole minutes to need fewer. Both check their result before they
// return it. Package format reads a [Service] from a GTFS feed, and writes the
// blocks back into that feed.
//
// For all dates of a feed, each combination of services is solved alone. In order of
// time, a trip then joins the block that its most important day suggests, if that can
// run it on all its dates. Otherwise it joins the block that is already out on most of
// them.
package day
