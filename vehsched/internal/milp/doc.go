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
package milp
