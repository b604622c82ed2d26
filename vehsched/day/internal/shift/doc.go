// Package shift moves groups of trips by whole minutes, so that a day needs fewer
// vehicles. It finds, for each fleet, the shifts that change the fewest routes.
//
// Walkers anneal on a largest matching that they mend after each move. Provers
// state the problem as clauses, and learn its cuts as they go: whatever shifts
// they propose, the matching either confirms their fleet or yields a cut that
// refutes it. One prover raises the bound on the fleet, and one on the changed routes.
//
// A walker moves one direction or one route. Any cut bounds the fleet under all shifts,
// which rejects most bad moves unseen. The provers have the shifts in unary, and a
// cardinality constraint for each cut. The bound on the fleet starts from that of trips
// shortened by the largest shift, and unsatisfiable cores raise it.
// Where that stalls, a weighted mean of many cuts raises it further.
// A repairer then also looks for shifts that no known cut refutes.
package shift
