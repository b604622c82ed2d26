// Package pesp solves the periodic event scheduling problem: it gives each event
// of a [Network] a time within the period, so that every activity keeps its
// bounds and the weighted slack is least.
//
// [Solve] finds good timetables for networks of many thousand events, proves
// that a network has none, and proves optimality on small networks. [Check] and
// [WeightedSlack] judge a timetable from any source. [CycleModel] states the
// problem for a mixed-integer solver.
package pesp
