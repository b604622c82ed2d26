package partition

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Model is the paper's set-partitioning model: how often to choose each
// circulation. Its columns come first in the problem.
type Model struct {
	m       *model.Model
	rows    Rows
	Problem *lp.Problem
	Columns []circulation.Circulation
	cuts    []*circulation.Cut
	byKey   map[circulation.Key][]int
}

// New returns a model that covers the routes, with no column yet.
func New(m *model.Model, routes []int) *Model {
	r := NewRows(routes)
	return &Model{m: m, rows: r, Problem: r.Problem(m), byKey: map[circulation.Key][]int{}}
}

// Add makes a circulation a column.
func (p *Model) Add(c circulation.Circulation) {
	column, key := len(p.Columns), circulation.KeyOf(c.Routes)
	p.Columns, p.byKey[key] = append(p.Columns, c), append(p.byKey[key], column)
	p.Problem.Columns = append(p.Problem.Columns, lp.Column{
		Cost: float64(c.Vehicles), Upper: float64(mostCopies(p.m, c.Routes)), Integer: true,
	})
	indices, values := p.rows.Entries(c.Routes)
	for i, row := range indices {
		p.Problem.Rows[row].Terms = append(p.Problem.Rows[row].Terms, lp.Term{Column: column, Value: values[i]})
	}
}

func mostCopies(m *model.Model, routes []int) int {
	most := math.MaxInt
	for route, count := range circulation.Runs(routes) {
		most = min(most, m.Routes[route].Frequency/count)
	}
	return most
}

// RequireVehicles says that the columns from first on cost at least so much.
func (p *Model) RequireVehicles(first, vehicles int) {
	row := lp.Row{Lower: float64(vehicles), Upper: math.Inf(1)}
	for column := first; column < len(p.Columns); column++ {
		row.Terms = append(row.Terms, lp.Term{Column: column, Value: float64(p.Columns[column].Vehicles)})
	}
	p.Problem.Rows = append(p.Problem.Rows, row)
}

// Forbid adds a cut, after all circulations. It is left out if the columns cannot
// meet one of its conditions, since every cover then keeps it.
func (p *Model) Forbid(c *circulation.Cut) {
	p.cuts = append(p.cuts, c)
	matching := make([][]lp.Term, len(c.Conditions))
	for i, condition := range c.Conditions {
		for _, column := range p.byKey[condition.Key] {
			if p.Columns[column].Vehicles <= condition.Vehicles && slices.Equal(p.Columns[column].Routes, condition.Routes) {
				matching[i] = append(matching[i], lp.Term{Column: column, Value: 1})
			}
		}
		if matching[i] == nil || condition.Count > mostCopies(p.m, condition.Routes) {
			return
		}
	}
	row := lp.Row{Lower: math.Inf(-1), Upper: float64(len(c.Conditions) - 1)}
	for i, condition := range c.Conditions {
		most := mostCopies(p.m, condition.Routes)
		if most == 1 {
			row.Terms = append(row.Terms, matching[i]...)
			continue
		}
		// A switch must be on for count or more copies.
		on := len(p.Problem.Columns)
		p.Problem.Columns = append(p.Problem.Columns, lp.Column{Upper: 1, Integer: true})
		p.Problem.Rows = append(p.Problem.Rows, lp.Row{
			Lower: math.Inf(-1), Upper: float64(condition.Count - 1),
			Terms: append(matching[i], lp.Term{Column: on, Value: float64(condition.Count - 1 - most)}),
		})
		row.Terms = append(row.Terms, lp.Term{Column: on, Value: 1})
	}
	p.Problem.Rows = append(p.Problem.Rows, row)
}

// Unserved returns a route that no column runs, or model.None.
func (p *Model) Unserved() int {
	for row, route := range p.rows.Routes {
		if len(p.Problem.Rows[row].Terms) == 0 {
			return route
		}
	}
	return model.None
}

// chosen reads a solution. It returns nil unless that serves each trip once.
func (p *Model) chosen(x []float64) []circulation.Circulation {
	if len(x) < len(p.Columns) {
		return nil
	}
	var circulations []circulation.Circulation
	served := map[int]int{}
	for column, c := range p.Columns {
		for range int(math.Round(x[column])) {
			circulations = append(circulations, c)
			for _, route := range c.Routes {
				served[route]++
			}
		}
	}
	for _, route := range p.rows.Routes {
		if served[route] != p.m.Routes[route].Frequency {
			return nil
		}
	}
	return circulations
}
