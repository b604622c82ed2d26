// Package linear holds what the engines share: a linear program stored by
// columns, the result of solving it, and the checks that certify a result.
package linear

// Entry is a nonzero of a sparse vector.
type Entry struct {
	Index int32
	Value float64
}

// Program minimises Cost·x with x and the row activities within their bounds.
// Between solves its bounds may change, and columns and rows may be appended;
// the entries of a new row go to the end of their columns.
type Program struct {
	Cost, Lower, Upper []float64
	Columns            [][]Entry
	RowLower, RowUpper []float64
}

// Status says how a solve ended. Package lp describes the values.
type Status int

// The statuses.
const (
	Optimal Status = iota
	Infeasible
	Unbounded
	Stopped
	Failed
	CutOff
)

// Limits end a solve early.
type Limits struct {
	Work       int64   // zero means no limit
	Iterations int     // zero means no limit
	Cutoff     float64 // stop once the optimum is proven to be at least this
}

// Result is the outcome of a solve. X and Duals are set when it is Optimal.
type Result struct {
	Status     Status
	Objective  float64
	X, Duals   []float64
	Iterations int
	Work       int64
}

// Dot returns the product of a sparse and a dense vector.
func Dot(sparse []Entry, dense []float64) float64 {
	sum := 0.0
	for _, e := range sparse {
		sum += e.Value * dense[e.Index]
	}
	return sum
}

// AddScaled adds a multiple of a sparse vector to a dense one.
func AddScaled(dense []float64, factor float64, sparse []Entry) {
	for _, e := range sparse {
		dense[e.Index] += factor * e.Value
	}
}
