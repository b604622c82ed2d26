// Package anneal is the local search over timetables.
//
// A Search holds one timetable with a fixed number of vehicles. Bounds on runs
// and dwells, spacing and the rule always hold. All that the network states
// besides is soft: a fault has an excess, the time by which it is broken, and
// so has a terminal where departures come before their vehicles. A move shifts
// or reshapes some chains, and the Metropolis rule decides on it by the weighted
// excesses and the objectives that are plugged in.
//
// There are two ways to run it. Repair raises the weights of what stays broken
// until nothing is, and so finds a timetable for a given fleet. Searching the
// other way round, among valid plans for a smaller fleet, fails because a
// vehicle is saved only when a whole period of scattered waiting gathers in one
// turn. Cooling keeps near the valid timetables and lowers an objective: the
// travel time in ServePassengers, the knock-on delay in Steady, and the
// distance from today in Closer.
//
// # Stands
//
// Vehicles are counted at stands. A stand is a whole terminal, whose turns are always
// the best for the times, or a single turn where a rule or a requirement limits them.
// One that can spare a vehicle passes it to one that is short. A fixed time or a limit
// on shifts is never left once it holds.
//
// # Moves
//
//   - A shift moves a chain, and drags or pushes some of the trips that its vehicles
//     run before or after it.
//   - A reshaping moves some events of a chain, at random or just far enough to keep a
//     window. The others give way as their bounds allow.
//   - A reordering runs three stretches of a vehicle's way, A M B, as B M A. No turn
//     gets longer, so it works with no slack at all.
//   - A rotation puts a short circulation where its windows cost least.
//   - A swap exchanges two turns, or four, where turns are single.
//   - A pass takes a missing vehicle from another stand.
//   - A restoring gives a line today's times again.
//
// A chain that is rigidly tied to a moved one always follows, so a symmetric line moves
// as a mirrored pair. A move may also carry along the chains whose connections and
// headways it breaks, or whose busy changes it lengthens.
//
// In a repair, slow running has a price that follows the weights of each component's
// stands. So time is dear where vehicles are short, and cheap where it can buy
// headways. Closer repairs with one changed line fewer for as long as that works, and
// then cools on the total shift.
//
// For travel time, a move may also leave a busy change no time to spare, and take along the lines
// whose changes it would lengthen. About a ninth of the work goes on routing afresh. Rounds grow until
// they suit the plan's size, and each all but starts afresh. The better results are then annealed one
// region of related lines at a time. Today's timetable is a further start if it is better for
// passengers, even with too many vehicles. Only timetables that break nothing are kept, and a search
// that cannot mend one goes back.
package anneal
