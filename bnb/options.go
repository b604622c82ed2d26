package bnb

import (
	"fmt"
	"time"

	"github.com/taktfleet/taktfleet/lp"
)

// Options steer a search. The zero value asks for a proof, with no limit.
type Options struct {
	Engine lp.Engine
	// Start is a solution to begin with, a value for each column. It is ignored
	// if it breaks a constraint or is not below the cutoff.
	Start []float64

	// The search ends at the first of these limits, as it does when the context
	// is cancelled, with the best result so far and no error. Zero means none.
	TimeLimit time.Duration
	NodeLimit int
	WorkLimit int64 // in the units of lp.Solution.Work

	// KnownBound is a lower bound from elsewhere. A solution that meets it is optimal.
	KnownBound *float64
	// Cutoff asks only for solutions strictly below it. If there are none, the
	// status is Infeasible and the bound is at least the cutoff.
	Cutoff *float64

	// Progress, if set, is called when the solution or the bound improves.
	Progress func(Progress)
	// Interrupt, if set, is called between relaxations with the work so far. It may wait,
	// to let other work go on. Once it returns true, it must keep doing so, and the search ends.
	Interrupt func(work int64) bool
}

// Progress is the state of a running search, with the meanings of Result.
type Progress struct {
	Objective, Bound, Gap float64
	Nodes                 int
	Work                  int64
}

// Status says what a search has established.
type Status int

// The statuses.
const (
	Optimal    Status = iota
	Feasible          // a solution, not proven optimal
	Infeasible        // proven to have no solution
	Unbounded         // has solutions of any low cost
	Unknown           // no solution and no proof
)

func (s Status) String() string {
	names := [...]string{"optimal", "feasible", "infeasible", "unbounded", "unknown"}
	if s < 0 || int(s) >= len(names) {
		return fmt.Sprintf("Status(%d)", int(s))
	}
	return names[s]
}

// Result is the outcome of a search.
type Result struct {
	Status Status
	// X is the best solution, or nil. Its integer columns are whole numbers.
	X []float64
	// Objective is the cost of X with the offset, or +Inf without a solution.
	Objective float64
	// Bound is a lower bound on every solution; it may be infinite either way.
	Bound float64
	// Gap is (Objective − Bound) / max(1, |Objective|), or +Inf without a solution.
	Gap   float64
	Nodes int
	Work  int64
}
