// Package cover solves the paper's LinToVeh: serve every trip once with
// circulations that keep a rule, on the fewest vehicles, before any timetable
// is known.
//
// Any connected set of trips that is balanced at every terminal has a tour, and
// all its tours take the same time. So a circulation is a multiset of routes
// here, and Tours orders it last.
//
// Master gives turns to the packages below. It finds covers with heuristic, and
// proves them with the prices and columns of colgen: by treelike where the trip
// graph is close to a tree, and else by partition. It also takes cuts from a timetabler.
//
// # Steps
//
// Each component of the trip graph is solved apart, starting from its Euler bound.
// Without a limit on lines or trips, the Euler tour is the optimum.
//
//   - The first cover comes from annealing. A move pools one to five neighbouring
//     circulations, takes them apart into simple cycles, joins those into a random tree
//     and cuts it. Slack gathered in few circulations is rewarded, as that is what
//     sheds a vehicle.
//   - The bound comes from column generation on the sparse simplex. Pricing lists
//     connected balanced multisets and prunes by the prices. Only a complete round of
//     pricing raises the bound, by a Lagrangian bound that holds for any prices.
//   - A proof takes the columns whose reduced cost and slack fit the target fleet.
//     Beyond 200,000 in a component the cheapest are kept. They can give a cover, and
//     prove only as far as they are complete.
//   - With tree width up to 5 and up to 64 lines at a terminal, the proof is by divide
//     and conquer on the set-partitioning model. Parts that come loose are solved
//     alone, round their own bounds up, and are remembered, up to 1.5 million.
//   - Under cuts, with up to 32 routes, it is by plain backtracking over the columns,
//     within the slack that the fleet leaves.
//   - Otherwise it is the set-partitioning model on package bnb. Naming an LP engine
//     always chooses this way, and gonum's also skips pricing and filters columns by
//     slack alone.
//   - Ties go to short circulations, to slack in each, and to whole classes of one
//     frequency.
//
// Annealing and proving take turns with doubling work, so there is always a cover and a
// true bound. On dense networks with high frequencies and large limits the gap can stay
// open.
//
// # Cuts
//
// A proven cut says that some circulations cannot all run on given numbers of vehicles.
// It can raise the bound, and joins the components that it names. A guess only steers,
// and old guesses are dropped when nothing else helps. After a cut, annealing near the
// conflict and then divide and conquer look for a tie, and circulations that need not
// change are restored. Without a limit in the rule, cuts raise the bound only where a
// component has at most 3,000 candidate circulations.
package cover
