package pesp

import "time"

// Method names a way to solve a network.
type Method string

// The methods. The empty string means Auto.
const (
	Auto          Method = "auto"    // annealing, with an exact search beside it
	ModuloSimplex Method = "simplex" // the modulo network simplex with cut moves
	MILP          Method = "milp"    // the cycle model on branch-and-bound
)

// Options steer Solve. The zero value uses all cores and stops at a proof, or
// after an Effort of 200.
type Options struct {
	Method Method
	// Start is a timetable to start from. If it passes Check, the result is
	// never worse; if not, it is repaired.
	Start []int

	// TimeLimit ends the search, as cancelling the context does: the best
	// result so far is returned, with no error. Zero means no limit.
	TimeLimit time.Duration
	// Effort limits the work without reading the clock, so that equal runs give
	// equal results. A unit takes about a tenth of a second. Zero means no limit.
	Effort  int
	Threads int // zero means all cores
	Seed    uint64

	// Progress, if set, is called when the result improves, never twice at once.
	Progress func(Progress)
}

// Progress is the state of a running call that has a timetable.
type Progress struct {
	WeightedSlack float64
	LowerBound    float64
}

// Status says what a result proves.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"    // no timetable has less weighted slack
	Feasible   Status = "feasible"   // there is a timetable, and a better one may exist
	Infeasible Status = "infeasible" // no timetable exists
	Unknown    Status = "unknown"    // stopped with neither a timetable nor a proof
)

// Result is the outcome of Solve.
type Result struct {
	Status Status
	// Times has a time in [0, Period) for each event, if Optimal or Feasible.
	Times         []int
	WeightedSlack float64
	// LowerBound is a weighted slack that no timetable can go below.
	LowerBound float64
	// Conflict lists, if Infeasible, activities that cannot all be kept.
	Conflict []int
}
