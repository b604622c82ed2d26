// Package gtfs finds the clock-face service in a GTFS feed and makes a line
// plan of it, and writes a plan as a feed with one block a vehicle.
package gtfs
