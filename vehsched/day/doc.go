// Package day plans the vehicles of a whole service day, in seconds of the clock.
//
// A block is one vehicle's trips on a day. A trip may follow another of its fleet and
// group if it leaves no earlier than the other's arrival, plus the turnaround and the
// reserve, plus the empty run between them. Links, stays and kept published turns are the
// exceptions. [Blocks] finds the fewest blocks. [Savings] changes turns and shifts routes
// by whole minutes to need fewer than today. Both check their result against
// that one rule before they return it. Package format reads a [Service] from a GTFS
// feed or a list of trips, and writes the blocks back.
//
// The fewest blocks are a largest matching of trip ends to trip starts, whose cut is
// the [Proof]. The staircase by changed turns starts from the published blocks and grows
// the matching along cheapest paths, so each of its steps is exact. Shifts are found by
// annealing, and proven by clauses and by means of the matching's cuts.
//
// For all dates of a feed, each combination of services is solved alone. In order of
// time, a trip then joins the block that its most important day suggests, if that can
// run it on all its dates. Otherwise it joins the block that is already out on most of them.
package day
