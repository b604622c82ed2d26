// Package lineplan is the input of the planner: lines with their calls and
// frequencies, and the stops and tracks that constrain them. It reads, checks
// and writes the JSON format taktfleet-lineplan/1.
package lineplan
