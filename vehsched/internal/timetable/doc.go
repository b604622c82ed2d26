// Package timetable states timetabling problems for the exact solver.
//
//   - [Any] is the windows, with turns only at terminals that have conditions.
//     Elsewhere a turn may take any time, so without a rule this decides whether a plan
//     exists.
//   - [Cycles] has given circulations. Time is unrolled along each, and its vehicles
//     are one gap from its end to its start, under an assumption. A failure names the
//     circulations to blame.
//   - [Free] lets each arrival choose a departure. Its cost is all time beyond the
//     least runs, dwells and turnarounds, which fixes the fleet. Turns that break the
//     rule are forbidden as they appear.
//   - [Stocks] counts the vehicles that each terminal needs, and names turns only under
//     a rule or a condition. A failure names the terminals to blame.
//
// Stocks say something only once it is settled in which period each trip runs. A limit
// on shifts settles that for [Timetabler.Near]. [Timetabler.Anywhere] fixes the offsets
// along a spanning tree of narrow windows instead, which loses no timetable. Neither is
// stated above 1,500,000 clauses, and Anywhere not above 3,000 nodes, or 1,500 with
// symmetry.
//
// For symmetry each time gets a twin that stands for its negative, and each gap is
// stated twice. Half the difference of the twins is then a solution. A window of period
// 2 makes it whole where it is not.
//
// Platforms are checked on solutions. Of too many stands that overlap, some two must
// not, and that is added as a clause.
package timetable
