// Package format reads line plans and timetables from the files that planners
// and researchers have, and writes results back: our own JSON, spreadsheets,
// LinTim and TimPassLib folders, GTFS feeds and Netzgrafik-Editor files.
//
// A [Source] is a path, bytes or a name in a file system. Reading it recognises the
// format from the content, never from the name. [Write] and [WriteDay] return files
// in memory, touch no disk, and leave the input as it was.
package format
