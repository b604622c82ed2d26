// Package ean holds what LinTim, TimPassLib and PESPlib share: files of
// semicolon-separated records, and the periodic event-activity network, which it
// turns into a line plan with today's timetable or into a plain network.
package ean
