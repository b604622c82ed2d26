// Package report writes a plan as one HTML file for planners and their boards.
//
// The file holds its own styles, script and data, so it works offline and makes
// no request. It shows the fleet, the circulations, the network, time-distance
// diagrams, the turns at each terminal, timetables, departures, and the results
// of a sweep or a trade-off. Equal content gives equal bytes.
//
// The packages under internal work out the figures: view for a period, and
// dayview for a whole day. The scripts under assets draw them: script for a
// period, day for a whole day, and shared for both. The tests drive Chromium if it
// is on the PATH and -short is not given. docs/report-picture.sh retakes the manual's picture.
package report
