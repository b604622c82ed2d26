// Package network is the one place where a line plan's constraints are stated
// for the solvers: as windows on times, and as conditions at terminals. Only
// the verifier has a reading of its own.
//
// The network is shrunk to what a timetabler has to decide. The repetitions of
// an evenly spaced route share one chain of nodes. Events a fixed time apart
// share a node, events that no constraint touches have none, and the headways
// along a corridor where two trips cannot change order form one window. Times
// are unrolled: they count on along a trip and never wrap.
//
// A schedule is valid exactly when Holds says so: its nodes keep the chains'
// steps, all Windows, one option of each of the Choices and the limit on changed
// lines, its turns are permitted (model.Permits), and no Station is crowded.
//
// Every kind of headway is a [Window]. Between even routes of frequencies f and g, all
// pairs of trips are one window of period T/lcm(f, g). No run or dwell needs a whole
// period more than its least, so larger maxima are cut down. Requirements become the
// following:
//
//   - An interval is a headway among the selected departures.
//   - A fixed time, connection or activity is a window, from the clock's zero for a
//     fixed time. With free spacing, or a stop visited twice, it is a [Choice] among
//     windows.
//   - Symmetry is a mirrored window, on sums of times. With free spacing it is a choice
//     for each forward trip.
//   - A largest shift or a frozen line is a window from the clock's zero over all
//     events of a chain.
//   - Changed lines are counted by the windows that pin each line to today.
//   - Limits on turns are conditions of a [Terminal].
//   - Platforms are the dwells and turns that stand at a [Station]. The turns that wait
//     least also leave the fewest vehicles standing at every moment.
//
// A requirement that names one repetition, and any limit on change, stops a route's
// repetitions from being interchangeable.
package network
