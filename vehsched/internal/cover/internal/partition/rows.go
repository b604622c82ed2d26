package partition

import (
	"strconv"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Rows are the routes that a set-partitioning model covers.
type Rows struct {
	Routes []int
	Index  map[int]int
}

// NewRows numbers the routes in the order given.
func NewRows(routes []int) Rows {
	r := Rows{Routes: routes, Index: make(map[int]int, len(routes))}
	for row, route := range routes {
		r.Index[route] = row
	}
	return r
}

// Problem returns the rows, with no column yet.
func (r Rows) Problem(m *model.Model) *lp.Problem {
	problem := &lp.Problem{Name: "circulations"}
	for _, route := range r.Routes {
		frequency := float64(m.Routes[route].Frequency)
		problem.Rows = append(problem.Rows, lp.Row{Name: "route" + strconv.Itoa(route), Lower: frequency, Upper: frequency})
	}
	return problem
}

// Entries returns a circulation's column.
func (r Rows) Entries(routes []int) (indices []int, values []float64) {
	for route, count := range circulation.Runs(routes) {
		if row, has := r.Index[route]; has {
			indices, values = append(indices, row), append(values, float64(count))
		}
	}
	return indices, values
}
