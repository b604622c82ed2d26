// Package report writes a plan as one HTML file for planners and their boards.
//
// The file holds its own styles, script and data, so it works offline and makes
// no request. It shows the fleet, the circulations, the network, time-distance
// diagrams, the turns at each terminal, timetables, departures, and the results
// of a sweep or a trade-off. Equal content gives equal bytes.
package report
