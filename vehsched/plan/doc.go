// Package plan is the result of the planner: a periodic timetable and the
// circulations that run it. It reads and writes the JSON format
// taktfleet-plan/1, and [Verify] checks a plan without any code of the solvers.
package plan
