// Package savings finds the timetables near today's that save vehicles: for each fleet
// the fewest changed lines, and then the least shifting. Its [Descent] finds the
// smallest fleet alone, also where there is no limit on change.
//
// Its proofs are by implicit hitting sets. An item is a vehicle more in a terminal's
// stock, or a changed line. A core is items of which every plan has at least one. A
// pass has three steps:
//
//   - The master finds the fewest lines that, within a fleet, meet every core known.
//     That is a bound for the fleet's step.
//   - The timetabler tries to do with those items alone. If it fails, it returns a
//     core.
//   - An item of the core is added and it tries again, until there is a timetable. That
//     is a candidate for some step.
//
// A question that stays undecided proves nothing. The pass then takes the item that was
// in the most conflicts, and goes on.
//
// Cores hold for every fleet, so all steps and threads share them. The local search
// adds plans, which matters under a rule and with wide shifts. Last, each step is given
// the smallest largest shift and then the least total shift, with bounded work. Where
// the stocks are too large to state, only the local search finds steps, and none is
// proven.
package savings
