// Package depot finds blocks for several kinds of vehicle, each a type at a depot, under
// capacities and limits on range and hours.
//
// # The model
//
// A block is a path in its depot's time-space network. A vehicle may wait at a stop only so
// long, so it can take a stretch of the departures there, and a binary tree over them covers any
// stretch with a few arcs. The arcs of direct turns are made when asked for, and a search
// keeps only some dozens for each job. So memory grows with the jobs, not with their pairs.
//
// # The relaxation
//
// The linear program has a column for each block, and a row for each job and capacity. It is
// large and degenerate, so it is smoothed by entropy: at a temperature, a block has the mass
// exp(-reduced cost / temperature). One pass each way over the networks adds up the masses of all
// blocks through every job, and scaling each job's mass to 1 is an exact step of coordinate ascent in the dual.
// Range and hours are followed in buckets. Most sweeps run on a core, a sample of the arcs that carry mass.
// Cooling step by step leads to prices near an optimum of the program's dual.
//
// # Plans
//
// The first plan is greedy, and keeps what it can of the blocks that it is offered. Then these workers take turns:
//
//   - steer cools the whole day, shares the prices as a guide, and dives: it fixes the heaviest
//     blocks, lets the prices settle, and takes back a block that costs a vehicle.
//   - improve solves the jobs of some nearby blocks anew, by a dive or by branching.
//   - exchange hands the tails of blocks to other vehicles, to save one or to run less empty.
//   - recombine picks the best plan from the blocks of recent dives.
//
// Every block is judged exactly by [Problem.Block] before it counts, and plans are compared by the aims themselves.
//
// # Bounds
//
// No bound rests on the smoothing, the buckets or the sample. They only propose weights. A search
// over the whole network then finds at least the weight of the heaviest block, and any weights give a true bound with that.
//
//   - prove does so for the fleet, which is the [Proof], and for the capacities, which is the [Shortfall].
//   - A cold guide does so for the empty running.
//   - branch unfolds a small day into a graph whose paths are exactly its blocks, and proves
//     one aim after the other on package bnb. On a larger day it leaves out the blocks whose reduced cost exceeds the gap.
package depot
