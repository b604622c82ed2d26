// Package format reads line plans and timetables from the files that planners
// and researchers have, and writes results back: our own JSON, spreadsheets,
// LinTim and TimPassLib folders, GTFS feeds and Netzgrafik-Editor files.
//
// [Read] recognises the format from the content, never from the name. [Write]
// returns files in memory and touches no disk.
package format
