package lp

import "fmt"

// Status says how a solve ended.
type Status int

// The statuses.
const (
	Optimal    Status = iota
	Infeasible        // proven to have no solution
	Unbounded         // has solutions of any low cost
	Stopped           // cancelled, or at a limit of work or iterations
	Failed            // numerical trouble: nothing is known
	CutOff            // proven to have no solution below Limits.Cutoff
)

func (s Status) String() string {
	names := [...]string{"optimal", "infeasible", "unbounded", "stopped", "failed", "cut off"}
	if s < 0 || int(s) >= len(names) {
		return fmt.Sprintf("Status(%d)", int(s))
	}
	return names[s]
}

// Solution is the outcome of a solve.
type Solution struct {
	Status Status
	// Objective is the optimum, with the offset. With CutOff it is a lower bound;
	// with Stopped it is an estimate that proves nothing.
	Objective float64
	// X and Duals are set when the status is Optimal. A column's reduced cost is
	// its cost less the sum of its coefficients times the duals of their rows.
	X, Duals   []float64
	Iterations int
	// Work measures the effort without a clock; a unit is roughly 10 ns.
	Work int64
}

// Limits end a solve early. The zero value sets none.
type Limits struct {
	Work       int64
	Iterations int
	// Cutoff lets the engine stop once no solution can cost less than this.
	Cutoff *float64
}
