package savings

import (
	"context"
	"math"

	"github.com/taktfleet/taktfleet/bnb"
	"github.com/taktfleet/taktfleet/lp"
)

// anyFleet is the target of finding the smallest fleet, however many lines change.
const anyFleet = math.MaxInt

// proposal is a set of items that meets all cores, or nil, and a bound on the cost of any such set.
type proposal struct {
	taken []bool
	bound int // math.MaxInt if there is none
	work  int64
}

// propose solves the hitting-set problem: the fewest lines for a fleet, or for
// anyFleet the fewest vehicles. Every plan's own items are a solution of it, since
// they meet every core. So its bound is one on all plans.
func (h *hitter) propose(ctx context.Context, cores [][]int, target, known int, work int64) proposal {
	var problem lp.Problem
	column, items := map[int]int{}, []int(nil)
	var use func(item int) lp.Term
	use = func(item int) lp.Term {
		if _, used := column[item]; !used {
			column[item], items = len(items), append(items, item)
			problem.Columns = append(problem.Columns, lp.Column{Upper: 1, Integer: true})
			if below := h.items[item].below; below != none {
				terms := []lp.Term{use(below), {Column: column[item], Value: -1}}
				problem.Rows = append(problem.Rows, lp.Row{Upper: math.Inf(1), Terms: terms})
			}
		}
		return lp.Term{Column: column[item], Value: 1}
	}
	for _, core := range cores {
		row := lp.Row{Lower: 1, Upper: math.Inf(1)}
		for _, item := range core {
			row.Terms = append(row.Terms, use(item))
		}
		problem.Rows = append(problem.Rows, row)
	}
	vehicles := lp.Row{Lower: math.Inf(-1), Upper: float64(target - h.least)}
	lines := lp.Row{Lower: math.Inf(-1), Upper: float64(h.net.MostChanged)}
	for index, item := range items {
		row := &vehicles
		if h.items[item].line != none {
			row = &lines
		}
		if row.Terms = append(row.Terms, lp.Term{Column: index, Value: 1}); (row == &vehicles) == (target == anyFleet) {
			problem.Columns[index].Cost = 1
		}
	}
	if problem.Rows = append(problem.Rows, lines); target == anyFleet {
		problem.Offset = float64(h.least)
	} else {
		problem.Rows = append(problem.Rows, vehicles)
	}
	result, err := bnb.Solve(ctx, &problem, bnb.Options{Engine: lp.Sparse, WorkLimit: work, KnownBound: new(float64(known))})
	p := proposal{bound: known, work: result.Work + int64(workPerCore*len(cores))}
	switch {
	case err != nil:
		return p
	case result.Status == bnb.Infeasible:
		p.bound = math.MaxInt
		return p
	case result.Bound > float64(known):
		p.bound = int(math.Ceil(result.Bound - 1e-6))
	}
	if result.X != nil || len(items) == 0 {
		p.taken = make([]bool, len(h.items))
		for index, item := range items {
			p.taken[item] = result.X[index] > 0.5
		}
	}
	return p
}

const workPerCore = 100
