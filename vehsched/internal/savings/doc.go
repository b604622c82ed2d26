// Package savings finds the timetables near today's that save vehicles: for
// each fleet the fewest changed lines, and then the least shifting.
//
// Its proofs are by implicit hitting sets. An item is a vehicle more at a
// terminal, or a changed line. The exact timetabler is asked to do without some
// items, and answers with a timetable or with a core: items of which every plan
// has at least one. The cheapest items that meet all cores so far are a bound,
// and the next question. Cores hold for every fleet, so all steps share them.
package savings
