package lineplan

// Marks are what an input says is good about today's timetable, without
// requiring it. They become requirements only when they are kept.
type Marks struct {
	// Connections are drawn in a Netzgrafik or timed in a feed. Wait runs from
	// the least time that the change takes to the longest that the input allows,
	// which is the least again where it names none.
	Connections []Connection
	// Walks are such connections from one stop to another, with Time for Wait.
	Walks []Activity
	// Layovers are the shortest turns that the operator's own vehicles make, by stop.
	Layovers map[string]int
	// LineLayovers refine them for the trips of a line in one direction, named as in a requirement.
	LineLayovers map[string]int
	// RoadLines run where any two vehicles can pass each other.
	RoadLines map[string]bool
	// LockedTimes may not move. LockedRuns are the arrivals that end the runs
	// which may not change their length.
	LockedTimes, LockedRuns []Event
	// Headways are wanted between trips, though today's may not all keep them.
	Headways []StopHeadway
	// Symmetry is the axis about which the input means a line to be symmetric, by line.
	Symmetry map[string]float64
	// Hours are ranges of the clock, so without From, that events must stay in for
	// the input's program to derive their hour. They are kept with symmetry.
	Hours []Activity
	// Platforms are counts by stop.
	Platforms map[string]int
	// TurnaroundGiven says that the default turnaround was chosen, even if it is 0.
	TurnaroundGiven bool
}

// StopHeadway is the time for which a line's trips keep other trips from
// leaving a stop onto the same track, or arriving there from it.
type StopHeadway struct {
	Stop, Line string
	Time       int
}
