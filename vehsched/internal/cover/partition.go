package cover

import (
	"math"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// rows are the routes that a set-partitioning model covers.
type rows struct {
	routes []int
	index  map[int]int
}

func newRows(routes []int) rows {
	r := rows{routes: routes, index: make(map[int]int, len(routes))}
	for row, route := range routes {
		r.index[route] = row
	}
	return r
}

func (r rows) problem(m *model.Model) *lp.Problem {
	problem := &lp.Problem{Name: "circulations"}
	for _, route := range r.routes {
		frequency := float64(m.Routes[route].Frequency)
		problem.Rows = append(problem.Rows, lp.Row{Name: "route" + strconv.Itoa(route), Lower: frequency, Upper: frequency})
	}
	return problem
}

// entries returns a circulation's column.
func (r rows) entries(routes []int) (indices []int, values []float64) {
	for route, count := range runs(routes) {
		if row, has := r.index[route]; has {
			indices, values = append(indices, row), append(values, float64(count))
		}
	}
	return indices, values
}

// partition is the paper's set-partitioning model: how often to choose each
// circulation. Its columns come first in the problem.
type partition struct {
	m       *model.Model
	rows    rows
	problem *lp.Problem
	columns []Circulation
	byKey   map[setKey][]int
}

func newPartition(m *model.Model, routes []int) *partition {
	r := newRows(routes)
	return &partition{m: m, rows: r, problem: r.problem(m), byKey: map[setKey][]int{}}
}

func (p *partition) add(c Circulation) {
	column, key := len(p.columns), keyOf(c.Routes)
	p.columns, p.byKey[key] = append(p.columns, c), append(p.byKey[key], column)
	p.problem.Columns = append(p.problem.Columns, lp.Column{
		Cost: float64(c.Vehicles), Upper: float64(mostCopies(p.m, c.Routes)), Integer: true,
	})
	indices, values := p.rows.entries(c.Routes)
	for i, row := range indices {
		p.problem.Rows[row].Terms = append(p.problem.Rows[row].Terms, lp.Term{Column: column, Value: values[i]})
	}
}

func mostCopies(m *model.Model, routes []int) int {
	most := math.MaxInt
	for route, count := range runs(routes) {
		most = min(most, m.Routes[route].Frequency/count)
	}
	return most
}

// requireVehicles says that the columns from first on cost at least so much.
func (p *partition) requireVehicles(first, vehicles int) {
	row := lp.Row{Lower: float64(vehicles), Upper: math.Inf(1)}
	for column := first; column < len(p.columns); column++ {
		row.Terms = append(row.Terms, lp.Term{Column: column, Value: float64(p.columns[column].Vehicles)})
	}
	p.problem.Rows = append(p.problem.Rows, row)
}

// forbid adds a cut, after all circulations.
func (p *partition) forbid(c *cut) {
	matching := make([][]lp.Term, len(c.conditions))
	for i, condition := range c.conditions {
		for _, column := range p.byKey[condition.key] {
			if p.columns[column].Vehicles <= condition.Vehicles && slices.Equal(p.columns[column].Routes, condition.Routes) {
				matching[i] = append(matching[i], lp.Term{Column: column, Value: 1})
			}
		}
		if matching[i] == nil || condition.count > mostCopies(p.m, condition.Routes) {
			return
		}
	}
	row := lp.Row{Lower: math.Inf(-1), Upper: float64(len(c.conditions) - 1)}
	for i, condition := range c.conditions {
		most := mostCopies(p.m, condition.Routes)
		if most == 1 {
			row.Terms = append(row.Terms, matching[i]...)
			continue
		}
		// A switch must be on for count or more copies.
		on := len(p.problem.Columns)
		p.problem.Columns = append(p.problem.Columns, lp.Column{Upper: 1, Integer: true})
		p.problem.Rows = append(p.problem.Rows, lp.Row{
			Lower: math.Inf(-1), Upper: float64(condition.count - 1),
			Terms: append(matching[i], lp.Term{Column: on, Value: float64(condition.count - 1 - most)}),
		})
		row.Terms = append(row.Terms, lp.Term{Column: on, Value: 1})
	}
	p.problem.Rows = append(p.problem.Rows, row)
}

// unserved returns a route that no column runs, or model.None.
func (p *partition) unserved() int {
	for row, route := range p.rows.routes {
		if len(p.problem.Rows[row].Terms) == 0 {
			return route
		}
	}
	return model.None
}

// chosen reads a solution. It returns nil unless that serves each trip once.
func (p *partition) chosen(x []float64) []Circulation {
	if len(x) < len(p.columns) {
		return nil
	}
	var circulations []Circulation
	served := map[int]int{}
	for column, c := range p.columns {
		for range int(math.Round(x[column])) {
			circulations = append(circulations, c)
			for _, route := range c.Routes {
				served[route]++
			}
		}
	}
	for _, route := range p.rows.routes {
		if served[route] != p.m.Routes[route].Frequency {
			return nil
		}
	}
	return circulations
}
