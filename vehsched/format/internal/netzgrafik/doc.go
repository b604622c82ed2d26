// Package netzgrafik reads the JSON files of the Netzgrafik-Editor, and writes
// new times back into them.
//
// In the editor a trainrun is made of sections between nodes, joined by
// transitions. Each section holds the minutes past the hour of both directions.
package netzgrafik
