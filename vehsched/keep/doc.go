// Package keep defines what can be kept of today's timetable, for one period and
// for a whole day: the qualities, the times that they go by, and how a loss is told.
package keep
