// Package search solves the integrated problem, the paper's LinToTimVeh.
//
// # Tasks
//
// Tasks share plans and bounds on a board, and take turns as package rounds gives them.
//
//   - The opener finds a first plan, or infeasibility. It asks the timetabler with no
//     limit on the fleet.
//   - The drafter makes a good start: LinToVeh with each frequency f kept apart, as a
//     problem of period T/f. Even spacing forces no waits there.
//   - The spacer gives bounds and drafts for each component of mixed frequencies, with
//     nothing but its even spacing.
//   - The cover loop matters most under a rule. LinToVeh proposes circulations, and the
//     timetabler tries them at their cost, with the order and the repetitions free.
//     Those that fail together become a cut. A cut raises the bound only if every order
//     was ruled out. Otherwise it only steers, and a cover that comes back gets twice
//     the work. Under a rule, a cover that stays undecided goes to the local search.
//   - The local search repairs a draft, or the best plan with vehicles taken away, and
//     gives some back if that takes too long. A component that stalls also starts from
//     a fresh draft, whose short circulations move more freely, or from the cover
//     loop's. Each component and kind of start gets work by how close its failures
//     came.
//     Where it lacks only a minute or two, the stocks look for a plan near its times.
//   - The prover names every turn. It asks of each component whether it can do with its
//     bound, and of the whole plan whether it can do with a vehicle less. It sees the
//     waits that headways force, and it knows the rule.
//   - The stock provers run the hitting sets of package savings, for the whole plan and
//     for each component alone. They give the bounds under requirements. Without any
//     they start late.
//   - Under a limit on change, [Unlimited] runs all the others without that limit, and
//     lends its bounds.
//
// # Limits
//
// The prover lists up to 200,000 turns of a component. The stock provers list turns
// only at terminals with conditions, and the spacer none. So the search is incomplete
// only where headways, a rule or requirements raise the fleet of a component that is
// too large for both kinds of prover. They rarely finish where several fleets crowd the
// same tracks, and the gap then stays open.
//
// The cover loop tries every order of up to 24 departures at a terminal. It tries every
// choice of up to 24 repetitions, or 8 where the frequency does not divide the period.
//
// # Given circulations
//
// [Fixed] is LinVehToTim. The order within each circulation is fixed. Each failure
// names the circulations to blame, and the cheapest hitting set of those conflicts is
// the bound.
//
// # Polish
//
// Among equal fleets, [Polish] tries LinToVeh's shortest circulations, then splits long
// ones where they pass a terminal twice. Last it moves spare time from runs and dwells
// to the terminals, which is all that [Hurry] does for the paper's methods. Its work is
// bounded, and it never adds a vehicle. Under a limit on change it seeks the fewest
// changed lines and then the least shifting instead.
package search
