package colgen

import (
	"cmp"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/listing"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/partition"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
)

const workPerPricedLink = 50

const (
	// Tolerance is the reduced cost below zero at which a column is worth adding.
	Tolerance = 1e-6
	// columnsPerLink is how many of its best columns a link adds in a round.
	columnsPerLink = 4
	// glanceWork is what a link may take in a round that need not be complete.
	glanceWork = 20_000
)

// Relaxation is the linear relaxation of a component's set partitioning, over the
// circulations with at most maxSlack, solved by column generation.
type Relaxation struct {
	*listing.Graph
	rows     partition.Rows
	maxSlack int
	periods  float64 // the time of all trips
	trips    int

	solver *lp.Solver
	pool   [][]int // the routes of the columns
	pooled map[circulation.Key]bool
	best   prices
	done   bool
}

// Priced is a circulation with its reduced cost.
type Priced struct {
	Routes      []int
	ReducedCost float64
}

func byReducedCost(a, b Priced) int { return cmp.Compare(a.ReducedCost, b.ReducedCost) }

// New prices each trip at its time, and goes no further until it is seeded.
func New(n *listing.Graph, whole *circulation.Rated, maxSlack int) *Relaxation {
	periods := float64(whole.Time) / float64(n.M.Period)
	return &Relaxation{
		Graph: n, rows: partition.NewRows(n.RowRoutes()), maxSlack: maxSlack, periods: periods, trips: len(whole.Routes),
		pooled: map[circulation.Key]bool{}, best: prices{floor: periods}, done: true,
	}
}

// Seed starts the column generation from a cover, which may break the rule.
func (r *Relaxation) Seed(rated []*circulation.Rated) {
	penalty := 1.5
	if !circulation.KeepRule(rated) {
		penalty = 10 * float64(r.trips)
	}
	r.open(penalty)
	for _, p := range rated {
		if p.Excess == 0 && !r.done {
			r.add(p.Routes)
		}
	}
}

// Floor returns a bound on the vehicles of every cover within the relaxation's slack.
func (r *Relaxation) Floor() float64 { return r.best.floor }

// open starts the linear program with a column that leaves a trip unserved at a
// penalty, for each row. Any penalty gives true bounds; a low one steadies the prices.
func (r *Relaxation) open(penalty float64) {
	problem := r.rows.Problem(r.M)
	for row, route := range r.rows.Routes {
		time := r.M.Routes[route].MinTime
		if tripgraph.HasReturn(r.M, route) {
			time += r.M.Routes[r.M.Routes[route].Opposite].MinTime
		}
		problem.Rows[row].Terms = []lp.Term{{Column: row, Value: 1}}
		problem.Columns = append(problem.Columns, lp.Column{Cost: float64(time)/float64(r.M.Period) + penalty, Upper: math.Inf(1)})
	}
	var err error
	r.solver, err = lp.NewSolver(problem, lp.Sparse)
	r.done = err != nil
}

// add reports whether the circulation is a new column.
func (r *Relaxation) add(routes []int) bool {
	time, key := tripgraph.TimeOf(r.M, routes), circulation.KeyOf(routes)
	if r.pooled[key] || model.Mod(-time, r.M.Period) > r.maxSlack {
		return false
	}
	r.pooled[key], r.pool = true, append(r.pool, routes)
	rows, values := r.rows.Entries(routes)
	r.solver.AddColumn(lp.Column{Cost: float64(model.CeilDiv(time, r.M.Period)), Upper: math.Inf(1)}, rows, values)
	return true
}

// Solve generates columns until none is left, the floor exceeds enough, or the
// deadline. A later call goes on from there.
func (r *Relaxation) Solve(meter *effort.Meter, enough float64, deadline int64) {
	for !r.done && r.best.floor <= enough && !meter.Past(deadline) {
		r.solver.SetLimits(lp.Limits{Work: deadline - meter.Work})
		solution, err := r.solver.Solve(meter.Context())
		meter.Work += solution.Work + workPerPricedLink*int64(len(r.Links))
		if err != nil || solution.Status != lp.Optimal {
			r.done = err != nil || solution.Status != lp.Stopped
			return
		}
		gains := r.gainsOf(solution.Duals)
		added, complete := r.price(gains, meter, glanceWork, deadline)
		if !added && !complete {
			added, complete = r.price(gains, meter, effort.Unlimited, deadline)
		}
		r.done = complete && !added
	}
}

// price adds the best columns of each link. Only a complete round raises the
// floor. A cover costs the prices of all trips plus the reduced costs of its
// circulations; it has no more circulations than trips, and none of them lies
// below the least reduced cost.
func (r *Relaxation) price(gains []listing.Gain, meter *effort.Meter, linkWork, deadline int64) (added, complete bool) {
	var found []Priced
	l := listing.New(r.Graph, gains, meter)
	l.MaxSlack = r.maxSlack
	l.Visit = func(reducedCost float64) {
		column := Priced{l.Routes(), reducedCost}
		place, _ := slices.BinarySearchFunc(found, column, byReducedCost)
		if found = slices.Insert(found, place, column); len(found) >= columnsPerLink {
			found = found[:columnsPerLink]
			l.Limit = found[columnsPerLink-1].ReducedCost - 1e-9
		}
	}
	least := -Tolerance
	complete = true
	for place := range r.Links {
		found, l.Limit, l.Deadline = found[:0], -Tolerance, min(deadline, meter.Work+linkWork)
		complete = l.ListFrom(place) && complete
		for _, column := range found {
			least = min(least, column.ReducedCost)
			added = r.add(column.Routes) || added
		}
	}
	if complete {
		floor := r.periods + float64(r.trips)*(least-1e-8)
		for i, link := range r.Links {
			floor += float64(r.M.Routes[link.Forward].Frequency) * (gains[i].Forward + gains[i].Backward)
		}
		if floor > r.best.floor {
			r.best = prices{gains, floor}
		}
	}
	return added, complete
}
