// Package netzgrafik reads the JSON files of the Netzgrafik-Editor, and writes
// new times back into them.
//
// In the editor a trainrun is made of sections between nodes, joined by
// transitions. Each section holds the minutes past the hour of both directions.
//
// The reader follows what the editor does when it opens a file. Without ports, each section
// is joined to those before it, never into a ring, and non-stop where arrival and departure
// are equal. A one-way trainrun runs from source to target of whichever end section comes
// first. A ring starts at its first section, or at the last stop before that.
//
// Of several trains an hour, the minutes that are written are those that mirror each other,
// keep the locks and lie nearest to the old ones. An asymmetric trainrun keeps its hours in
// consecutiveTime, which the reader follows and the editor does not.
package netzgrafik
