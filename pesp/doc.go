// Package pesp solves the periodic event scheduling problem: it gives each event
// of a [Network] a time within the period, so that every activity keeps its
// bounds and the weighted slack is least.
//
// [Solve] finds good timetables for networks of many thousand events, proves
// that a network has none, and proves optimality on small networks. [Check] and
// [WeightedSlack] judge a timetable from any source. [CycleModel] states the
// problem for a mixed-integer solver.
//
// Every method begins with a reduction that keeps the optimum, and with a first
// timetable by greedy re-timing of lines. If that fails, annealing on the number of
// broken activities runs beside clause learning, which can also prove that there is
// none. With fewer than about 150 independent cycles, one thread of the default method
// tries for a proof, by clause learning and the cycle model in turns.
//
// The cycle model has a slack for each activity, and an integer for each fundamental
// cycle of a spanning tree of least slack, within Odijk's bounds. It is limited to 5
// million terms.
package pesp
