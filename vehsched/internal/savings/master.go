package savings

import (
	"context"
	"math"

	"github.com/taktfleet/taktfleet/bnb"
	"github.com/taktfleet/taktfleet/lp"
)

// anyFleet is the target of finding the smallest fleet, however many lines change.
const anyFleet = math.MaxInt

// master is the hitting-set problem: the cheapest items that meet every demand.
//
// A plan's own items meet every demand and keep both limits, so they are a
// solution. Hence a bound on this problem is a bound on all plans.
type master struct {
	items []item
	// least is the fleet with no item taken.
	least       int
	mostChanged int
}

// demand says that every plan has at least so many of some items. A core demands one.
type demand struct {
	items []int
	least int
}

// proposal is what the master found in its work.
type proposal struct {
	// taken says, by item, whether it is in the best solution found. It is nil without one.
	taken []bool
	// bound is the least that any solution costs.
	bound int
	// impossible says that there is proven to be no solution.
	impossible bool
	work       int64
}

// propose looks for the fewest changed lines within a target fleet, or with
// anyFleet for the fewest vehicles. Known is a bound on that from elsewhere.
func (m *master) propose(ctx context.Context, demands []demand, target, known int, work int64) proposal {
	const workPerDemand = 100
	program := m.program(demands, target)
	result, err := bnb.Solve(ctx, &program.Problem, bnb.Options{Engine: lp.Sparse, WorkLimit: work, KnownBound: new(float64(known))})
	p := proposal{bound: known, work: result.Work + int64(workPerDemand*len(demands)) + 1}
	if err != nil {
		return p
	}
	// A search that stopped has no solution either, but proves no more than its bound.
	if result.Status == bnb.Infeasible {
		p.impossible = true
		return p
	}
	if result.Bound > float64(known) {
		const tolerance = 1e-6
		p.bound = int(math.Ceil(result.Bound - tolerance))
	}
	if result.Status == bnb.Optimal || result.Status == bnb.Feasible {
		p.taken = make([]bool, len(m.items))
		for column, item := range program.itemOf {
			p.taken[item] = result.X[column] > 0.5
		}
	}
	return p
}

// program has a binary column for each item that some demand names. No other is worth taking.
type program struct {
	lp.Problem
	itemOf   []int       // by column
	columnOf map[int]int // by item
}

func (m *master) program(demands []demand, target int) *program {
	p := &program{columnOf: map[int]int{}}
	for _, d := range demands {
		row := lp.Row{Lower: float64(d.least), Upper: math.Inf(1)}
		for _, item := range d.items {
			row.Terms = append(row.Terms, lp.Term{Column: p.column(m.items, item), Value: 1})
		}
		p.Rows = append(p.Rows, row)
	}

	var vehicles, lines []lp.Term
	for column, item := range p.itemOf {
		if m.items[item].line == none {
			vehicles = append(vehicles, lp.Term{Column: column, Value: 1})
		} else {
			lines = append(lines, lp.Term{Column: column, Value: 1})
		}
	}
	p.limit(lines, m.mostChanged)
	if target == anyFleet {
		p.Offset = float64(m.least)
		p.minimise(vehicles)
	} else {
		p.limit(vehicles, target-m.least)
		p.minimise(lines)
	}
	return p
}

// column returns an item's column. A vehicle at a terminal can be taken only with the one below it.
func (p *program) column(items []item, item int) int {
	column, known := p.columnOf[item]
	if known {
		return column
	}
	column = len(p.Columns)
	p.columnOf[item] = column
	p.itemOf = append(p.itemOf, item)
	p.Columns = append(p.Columns, lp.Column{Upper: 1, Integer: true})
	if below := items[item].below; below != none {
		p.limit([]lp.Term{{Column: column, Value: 1}, {Column: p.column(items, below), Value: -1}}, 0)
	}
	return column
}

func (p *program) limit(terms []lp.Term, most int) {
	p.Rows = append(p.Rows, lp.Row{Lower: math.Inf(-1), Upper: float64(most), Terms: terms})
}

func (p *program) minimise(terms []lp.Term) {
	for _, term := range terms {
		p.Columns[term.Column].Cost = term.Value
	}
}
