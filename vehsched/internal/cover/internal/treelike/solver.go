package treelike

import (
	"cmp"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/colgen"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
)

// The work of each step.
const (
	workPerOption = 50
	workPerSplit  = 15
	workPerPart   = 6
)

const (
	// priceUnit is a vehicle in the whole-number prices, which make pruning exact.
	priceUnit = 1 << 24
	// maxRemembered keeps the memory of a solver near 100 MB.
	maxRemembered = 1_500_000
	impossible    = math.MaxInt >> 20
)

// Solver solves set partitioning by divide and conquer. It serves the top row of a
// Hierarchy with each of its columns in turn, solves the parts that come loose on
// their own, and remembers them.
//
// Each part rounds its bound up for itself. So the gaps that a relaxation leaves
// in far-apart places add up here, where in branch-and-bound they multiply.
type Solver struct {
	*Hierarchy
	meter    *effort.Meter
	deadline int64
	stopped  bool

	columns [][]option // by top row, by rising reduced cost
	left    []int      // by row: trips not yet served
	waiting []int      // by row: the ancestors that touch its subtree and have trips left
	unit    []content  // by row: of one trip
	content []content  // by row: of the trips left in its subtree, but for loose parts
	loose   []int      // a stack of the top rows of parts
	known   map[circulation.Key]finding

	// For cuts. The epoch changes with the columns' vehicles or the favourites.
	epoch      int32
	places     map[circulation.Key]place
	favourites [][]int // by top row: options to try first
	absorbed   int
	trials     int // how many raises are to be taken back, with the revisions since
	revisions  []revision
}

// content identifies some trips, and prices them.
type content struct {
	key   circulation.Key
	price int64
}

// option is a column of a solver.
type option struct {
	circulation.Circulation
	entries     []entry
	reducedCost int64
}

type entry struct{ row, count int }

// finding is a bound on a part's vehicles. In the solver's present epoch it is the
// optimum, which the option reaches.
type finding struct {
	vehicles      int
	option, epoch int32
}

// New takes any prices of the rows; good ones prune more.
func New(m *model.Model, h *Hierarchy, prices []float64, columns []colgen.Priced, meter *effort.Meter) *Solver {
	size := len(h.Routes)
	d := &Solver{
		Hierarchy: h, meter: meter, columns: make([][]option, size), left: make([]int, size), waiting: make([]int, size),
		unit: make([]content, size), content: make([]content, size), known: map[circulation.Key]finding{},
		epoch: 1, places: make(map[circulation.Key]place, len(columns)), favourites: make([][]int, size),
	}
	for row, route := range h.Routes {
		d.unit[row] = content{circulation.KeyOf([]int{route}), int64(math.Floor(prices[row] * priceUnit))}
		d.left[row] = m.Routes[route].Frequency
		for _, below := range h.touched[row] {
			d.waiting[below]++
		}
	}
	for _, column := range columns {
		o, top := option{Circulation: circulation.Circulation{Routes: column.Routes, Vehicles: model.CeilDiv(tripgraph.TimeOf(m, column.Routes), m.Period)}}, 0
		for route, count := range circulation.Runs(column.Routes) {
			if row, has := h.Index[route]; has {
				o.entries, top = append(o.entries, entry{row, count}), max(top, row)
			}
		}
		d.columns[top] = append(d.columns[top], o)
	}
	d.priceColumns()
	for row := range size {
		d.add(row, size-1, d.unit[row], d.left[row])
	}
	meter.Work += workPerOption * int64(len(columns))
	return d
}

// priceColumns lowers prices until no reduced cost is negative, and sorts by those.
func (d *Solver) priceColumns() {
	reducedCost := func(o *option) int64 {
		cost := int64(o.Vehicles) * priceUnit
		for _, e := range o.entries {
			cost -= int64(e.count) * d.unit[e.row].price
		}
		return cost
	}
	for row, options := range d.columns {
		for i := range options {
			d.unit[row].price += min(reducedCost(&options[i]), 0)
		}
	}
	for top, options := range d.columns {
		for i := range options {
			options[i].reducedCost = reducedCost(&options[i])
		}
		slices.SortStableFunc(options, func(a, b option) int { return cmp.Compare(a.reducedCost, b.reducedCost) })
		for i := range options {
			d.places[circulation.KeyOf(options[i].Routes)] = place{top, i}
		}
	}
}

// add changes the content of a row's subtree and of those above it, up to top.
func (d *Solver) add(row, top int, c content, times int) {
	key, price := c.key*circulation.Key(times), c.price*int64(times)
	for ; row != model.None && row <= top; row = d.parent[row] {
		d.content[row].key += key
		d.content[row].price += price
	}
}

// finding returns what is known of the part under a row. No reduced cost is
// negative, so the part costs at least the prices of its trips, rounded up.
func (d *Solver) finding(top int) finding {
	if known, has := d.known[d.content[top].key]; has {
		return known
	}
	return finding{vehicles: int(max((d.content[top].price+priceUnit-1)/priceUnit, 0))}
}

// Least returns the fewest vehicles of a cover by the columns if they are at most
// most, else a larger bound. If it is not solved, it returns just a bound.
func (d *Solver) Least(most int) (vehicles int, solved bool) {
	vehicles = d.solve(len(d.Routes)-1, most)
	return vehicles, !d.stopped
}

// solve returns the fewest vehicles for the part under a row if they are at most
// most, else a larger bound. Once stopped, it returns just a bound.
func (d *Solver) solve(top, most int) int {
	f := d.finding(top)
	if f.epoch == d.epoch || f.vehicles > most {
		return f.vehicles
	}
	for f.epoch != d.epoch && f.vehicles <= most && !d.stopped {
		f = d.seek(top, f.vehicles)
	}
	d.remember(d.content[top].key, f)
	return f.vehicles
}

// seek finds an option that serves the part on so many vehicles, which are a bound.
// If there is none, it returns a higher bound.
func (d *Solver) seek(top, vehicles int) finding {
	options, favourites := d.columns[top], d.favourites[top]
	price, bound := d.content[top].price, impossible
	for turn := range len(favourites) + len(options) {
		i := turn - len(favourites)
		if i < 0 {
			i = favourites[turn]
		}
		cost := int((price + options[i].reducedCost + priceUnit - 1) / priceUnit)
		// The options come by rising reduced cost, so no later one does better.
		if cost > vehicles && turn >= len(favourites) {
			return finding{vehicles: min(bound, cost)}
		}
		d.meter.Work++
		if !d.fits(&options[i]) {
			continue
		}
		if cost <= vehicles {
			cost = d.costWith(top, &options[i], vehicles)
		}
		if d.stopped {
			return finding{vehicles: vehicles}
		}
		if cost <= vehicles {
			return finding{vehicles: cost, option: int32(i), epoch: d.epoch}
		}
		bound = min(bound, cost)
	}
	return finding{vehicles: bound}
}

// costWith is solve for a part whose top row is served by this option.
func (d *Solver) costWith(top int, o *option, most int) int {
	if d.stopped = d.meter.Past(d.deadline) || len(d.known)+len(d.revisions) > maxRemembered; d.stopped {
		return 0
	}
	mark := d.choose(top, o)
	cost := o.Vehicles + d.solveParts(mark, most-o.Vehicles)
	d.unchoose(top, o, mark)
	return cost
}

func (d *Solver) fits(o *option) bool {
	for _, e := range o.entries {
		if d.left[e.row] < e.count {
			return false
		}
	}
	return true
}

// solveParts is solve for all loose parts from mark on.
func (d *Solver) solveParts(mark, most int) int {
	total, end := 0, len(d.loose)
	for _, top := range d.loose[mark:] {
		total += d.finding(top).vehicles
	}
	for i := mark; i < end && total <= most && !d.stopped; i++ {
		others := total - d.finding(d.loose[i]).vehicles
		total = others + d.solve(d.loose[i], most-others)
	}
	d.meter.Work += workPerSplit + workPerPart*int64(end-mark)
	return total
}
