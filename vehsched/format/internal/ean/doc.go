// Package ean holds what LinTim, TimPassLib and PESPlib share: files of
// semicolon-separated records, and the periodic event-activity network, which it
// turns into a line plan with today's timetable or into a plain network.
//
// Where the repetitions of a line differ, the line gets the widest bounds, and the
// narrower ones become requirements. A requirement names whole routes where it holds
// for all their repetitions alike. A track whose trips keep its headway at their arrivals
// too has no overtaking, unless a run can gain twice the headway.
//
// LinTim ties only the departures of repetitions. Their arrivals are spaced evenly as well,
// unless another activity binds them. That costs no vehicle and no travel time, since each
// can be as early as the earliest. Today's arrivals are made even if its fleet stays the
// same. Otherwise the line is tied as LinTim ties it.
package ean
