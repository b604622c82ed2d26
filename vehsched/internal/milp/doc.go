// Package milp writes the paper's timetabling models as mixed-integer programs
// and solves them by branch-and-bound: LinVehToTim for given circulations, and
// LinToTimVeh as in its Appendix A.
//
// Both use the fundamental cycle basis of a spanning tree, with one bounded
// integer for each cycle. A cycle's row does not list the tensions along the
// tree: a column for each node holds their sum from the root, which gives the
// same relaxation with three terms a row.
//
// The paper's circulations are sequences of trips. Here they are sets, and a
// turn may be used only inside a chosen set. That leaves the order free, so the
// model's bound holds for every plan within the rule.
//
// Requirements that no cycle of the tree can state get integers and switches of their own.
//
// There is a binary switch for each option and unchanged line, and two integers for
// each pair of stands at a station. The models also differ from Appendix A in these
// ways:
//
//   - The constraints of no overtaking and single track share one cycle variable for
//     each pair of trips.
//   - The fleet is rounded up for each circulation in LinVehToTim, and for each
//     connected part in LinToTimVeh. The upper bound on w is left out, since the
//     objective implies it.
//   - Under a rule, z chooses sets of trips, and constraint (2) says that a turn needs
//     a chosen set with both its trips. For linked circulations, order variables make
//     each set one cycle. Lemma 11 is a row.
//
// A model is not built above 300,000 pairs of trips that share a track, stop or
// terminal, 200,000 sets of trips, or 3 million terms for the rule.
package milp
