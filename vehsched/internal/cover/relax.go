package cover

import (
	"cmp"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

const (
	// tolerance is the reduced cost below zero at which a column is worth adding.
	tolerance = 1e-6
	// columnsPerLink is how many of its best columns a link adds in a round.
	columnsPerLink = 4
	// glanceWork is what a link may take in a round that need not be complete.
	glanceWork = 20_000
)

// gain is a trip's price less its time in periods, for each direction of a link.
// Best is the most that all the link's trips can gain.
type gain struct{ forward, backward, best float64 }

// prices prove that every cover costs at least floor, and at least floor plus the
// reduced cost of any circulation in it. Nil gains price each trip at its time.
type prices struct {
	gains []gain
	floor float64
}

// relaxation is the linear relaxation of a component's set partitioning, over the
// circulations with at most maxSlack, solved by column generation.
type relaxation struct {
	*network
	rows     rows
	maxSlack int
	periods  float64 // the time of all trips
	trips    int

	solver *lp.Solver
	pool   [][]int // the routes of the columns
	pooled map[setKey]bool
	best   prices
	done   bool
}

// priced is a circulation with its reduced cost.
type priced struct {
	routes      []int
	reducedCost float64
}

func byReducedCost(a, b priced) int { return cmp.Compare(a.reducedCost, b.reducedCost) }

func newRelaxation(n *network, whole *piece, maxSlack int) *relaxation {
	periods := float64(whole.time) / float64(n.m.Period)
	return &relaxation{
		network: n, rows: newRows(n.rowRoutes()), maxSlack: maxSlack, periods: periods, trips: len(whole.Routes),
		pooled: map[setKey]bool{}, best: prices{floor: periods},
	}
}

// open starts the linear program with a column that leaves a trip unserved at a
// penalty, for each row. Any penalty gives true bounds; a low one steadies the prices.
func (r *relaxation) open(penalty float64) {
	problem := r.rows.problem(r.m)
	for row, route := range r.rows.routes {
		time := r.m.Routes[route].MinTime
		if hasReturn(r.m, route) {
			time += r.m.Routes[r.m.Routes[route].Opposite].MinTime
		}
		problem.Rows[row].Terms = []lp.Term{{Column: row, Value: 1}}
		problem.Columns = append(problem.Columns, lp.Column{Cost: float64(time)/float64(r.m.Period) + penalty, Upper: math.Inf(1)})
	}
	var err error
	r.solver, err = lp.NewSolver(problem, lp.Sparse)
	r.done = err != nil
}

// add reports whether the circulation is a new column.
func (r *relaxation) add(routes []int) bool {
	time, key := timeOf(r.m, routes), keyOf(routes)
	if r.pooled[key] || model.Mod(-time, r.m.Period) > r.maxSlack {
		return false
	}
	r.pooled[key], r.pool = true, append(r.pool, routes)
	rows, values := r.rows.entries(routes)
	r.solver.AddColumn(lp.Column{Cost: float64(model.CeilDiv(time, r.m.Period)), Upper: math.Inf(1)}, rows, values)
	return true
}

// solve generates columns until none is left, the floor exceeds enough, or the
// deadline. A later call goes on from there.
func (r *relaxation) solve(meter *meter, enough float64, deadline int64) {
	for !r.done && r.best.floor <= enough && !meter.past(deadline) {
		r.solver.SetLimits(lp.Limits{Work: deadline - meter.work})
		solution, err := r.solver.Solve(meter.ctx)
		meter.work += solution.Work + 50*int64(len(r.links))
		if err != nil || solution.Status != lp.Optimal {
			r.done = err != nil || solution.Status != lp.Stopped
			return
		}
		gains := r.gainsOf(solution.Duals)
		added, complete := r.price(gains, meter, glanceWork, deadline)
		if !added && !complete {
			added, complete = r.price(gains, meter, unlimited, deadline)
		}
		r.done = complete && !added
	}
}

// price adds the best columns of each link. Only a complete round raises the
// floor: no cover has more circulations than trips, and none of them lies below
// the least reduced cost.
func (r *relaxation) price(gains []gain, meter *meter, linkWork, deadline int64) (added, complete bool) {
	var found []priced
	l := newLister(r.network, gains, meter)
	l.maxSlack = r.maxSlack
	l.visit = func(reducedCost float64) {
		column := priced{l.routes(), reducedCost}
		place, _ := slices.BinarySearchFunc(found, column, byReducedCost)
		if found = slices.Insert(found, place, column); len(found) >= columnsPerLink {
			found = found[:columnsPerLink]
			l.limit = found[columnsPerLink-1].reducedCost - 1e-9
		}
	}
	least := -tolerance
	complete = true
	for place := range r.links {
		found, l.limit, l.deadline = found[:0], -tolerance, min(deadline, meter.work+linkWork)
		complete = l.listFrom(place) && complete
		for _, column := range found {
			least = min(least, column.reducedCost)
			added = r.add(column.routes) || added
		}
	}
	if complete {
		floor := r.periods + float64(r.trips)*(least-1e-8)
		for i, link := range r.links {
			floor += float64(r.m.Routes[link.forward].Frequency) * (gains[i].forward + gains[i].backward)
		}
		if floor > r.best.floor {
			r.best = prices{gains, floor}
		}
	}
	return added, complete
}

func (r *relaxation) gainsOf(duals []float64) []gain {
	of := func(route int) float64 {
		if route == model.None {
			return 0
		}
		price := 0.0
		if row, has := r.rows.index[route]; has {
			price = duals[row]
		}
		return price - float64(r.m.Routes[route].MinTime)/float64(r.m.Period)
	}
	gains := make([]gain, len(r.links))
	for i, link := range r.links {
		g := gain{forward: of(link.forward), backward: of(link.backward)}
		if link.paired {
			g.forward = (g.forward + g.backward) / 2
			g.backward = g.forward
		}
		gains[i] = g
	}
	r.level(gains)
	for i, link := range r.links {
		gains[i].best = float64(r.m.Routes[link.forward].Frequency) * (max(gains[i].forward, 0) + max(gains[i].backward, 0))
	}
	return gains
}

// level moves gain from the trips that leave a terminal to those that reach it.
// No balanced set notices, and the lister prunes better when gains are small.
func (r *relaxation) level(gains []gain) {
	const sweeps = 10
	for range sweeps {
		for terminal := range r.touching {
			sum, count := 0.0, 0.0
			r.eachEnd(terminal, gains, func(value *float64, sign float64) { sum, count = sum+sign**value, count+1 })
			r.eachEnd(terminal, gains, func(value *float64, sign float64) { *value -= sign * sum / count })
		}
	}
}

// eachEnd visits the gains of the unpaired routes that leave (1) or reach (-1) a terminal.
func (r *relaxation) eachEnd(terminal int, gains []gain, visit func(value *float64, sign float64)) {
	for _, i := range r.touching[terminal] {
		link, sign := &r.links[i], 1.0
		if link.paired || link.from == link.to {
			continue
		}
		if link.to == terminal {
			sign = -1
		}
		visit(&gains[i].forward, sign)
		if link.backward != model.None {
			visit(&gains[i].backward, -sign)
		}
	}
}

// pricesOf returns the best prices by row. The row of a paired link stands for both routes.
func (r *relaxation) pricesOf(rows rows) []float64 {
	prices := make([]float64, len(rows.routes))
	for i, link := range r.links {
		var g gain
		if r.best.gains != nil {
			g = r.best.gains[i]
		}
		row := rows.index[link.forward]
		prices[row] += float64(r.m.Routes[link.forward].MinTime)/float64(r.m.Period) + g.forward
		if link.backward == model.None {
			continue
		}
		if !link.paired {
			row = rows.index[link.backward]
		}
		prices[row] += float64(r.m.Routes[link.backward].MinTime)/float64(r.m.Period) + g.backward
	}
	return prices
}
