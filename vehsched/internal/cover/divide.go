package cover

import (
	"cmp"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

const (
	// priceUnit is a vehicle in the whole-number prices, which make pruning exact.
	priceUnit = 1 << 24
	// maxRemembered keeps the memory of a divider near 100 MB.
	maxRemembered = 1_500_000
	impossible    = math.MaxInt >> 20
)

// divider solves set partitioning by divide and conquer. It serves the top row of a
// hierarchy with each of its columns in turn, solves the parts that come loose on
// their own, and remembers them.
//
// Each part rounds its bound up for itself. So the gaps that a relaxation leaves
// in far-apart places add up here, where in branch-and-bound they multiply.
type divider struct {
	*hierarchy
	meter    *meter
	deadline int64
	stopped  bool

	columns [][]option // by top row, by rising reduced cost
	left    []int      // by row: trips not yet served
	waiting []int      // by row: the ancestors that touch its subtree and have trips left
	unit    []content  // by row: of one trip
	content []content  // by row: of the trips left in its subtree, but for loose parts
	loose   []int      // a stack of the top rows of parts
	known   map[setKey]finding

	// For cuts. The epoch changes with the columns' vehicles or the favourites.
	epoch      int32
	places     map[setKey]place
	favourites [][]int // by top row: options to try first
	absorbed   int
	trials     int // how many raises are to be taken back, with the revisions since
	revisions  []revision
}

// content identifies some trips, and prices them.
type content struct {
	key   setKey
	price int64
}

// option is a column of a divider.
type option struct {
	Circulation
	entries     []entry
	reducedCost int64
}

type entry struct{ row, count int }

// finding is a bound on a part's vehicles. In the divider's present epoch it is the
// optimum, which the option reaches.
type finding struct {
	vehicles      int
	option, epoch int32
}

// newDivider takes any prices of the rows; good ones prune more.
func newDivider(m *model.Model, h *hierarchy, prices []float64, columns []priced, meter *meter) *divider {
	size := len(h.routes)
	d := &divider{
		hierarchy: h, meter: meter, columns: make([][]option, size), left: make([]int, size), waiting: make([]int, size),
		unit: make([]content, size), content: make([]content, size), known: map[setKey]finding{},
		epoch: 1, places: make(map[setKey]place, len(columns)), favourites: make([][]int, size),
	}
	for row, route := range h.routes {
		d.unit[row] = content{keyOf([]int{route}), int64(math.Floor(prices[row] * priceUnit))}
		d.left[row] = m.Routes[route].Frequency
		for _, below := range h.touched[row] {
			d.waiting[below]++
		}
	}
	for _, column := range columns {
		o, top := option{Circulation: Circulation{column.routes, model.CeilDiv(timeOf(m, column.routes), m.Period)}}, 0
		for route, count := range runs(column.routes) {
			if row, has := h.index[route]; has {
				o.entries, top = append(o.entries, entry{row, count}), max(top, row)
			}
		}
		d.columns[top] = append(d.columns[top], o)
	}
	d.priceColumns()
	for row := range size {
		d.add(row, size-1, d.unit[row], d.left[row])
	}
	meter.work += 50 * int64(len(columns))
	return d
}

// priceColumns lowers prices until no reduced cost is negative, and sorts by those.
func (d *divider) priceColumns() {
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
			d.places[keyOf(options[i].Routes)] = place{top, i}
		}
	}
}

// add changes the content of a row's subtree and of those above it, up to top.
func (d *divider) add(row, top int, c content, times int) {
	key, price := c.key*setKey(times), c.price*int64(times)
	for ; row != model.None && row <= top; row = d.parent[row] {
		d.content[row].key += key
		d.content[row].price += price
	}
}

// finding returns what is known of the part under a row.
func (d *divider) finding(top int) finding {
	if known, has := d.known[d.content[top].key]; has {
		return known
	}
	return finding{vehicles: int(max((d.content[top].price+priceUnit-1)/priceUnit, 0))}
}

// solve returns the fewest vehicles for the part under a row if they are at most
// most, else a larger bound. Once stopped, it returns just a bound.
func (d *divider) solve(top, most int) int {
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
func (d *divider) seek(top, vehicles int) finding {
	options, favourites := d.columns[top], d.favourites[top]
	price, bound := d.content[top].price, impossible
	for turn := range len(favourites) + len(options) {
		i := turn - len(favourites)
		if i < 0 {
			i = favourites[turn]
		}
		cost := int((price + options[i].reducedCost + priceUnit - 1) / priceUnit)
		if cost > vehicles && turn >= len(favourites) {
			return finding{vehicles: min(bound, cost)}
		}
		if d.meter.work++; !d.fits(&options[i]) {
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
func (d *divider) costWith(top int, o *option, most int) int {
	if d.stopped = d.meter.past(d.deadline) || len(d.known)+len(d.revisions) > maxRemembered; d.stopped {
		return 0
	}
	mark := d.choose(top, o)
	cost := o.Vehicles + d.solveParts(mark, most-o.Vehicles)
	d.unchoose(top, o, mark)
	return cost
}

func (d *divider) fits(o *option) bool {
	for _, e := range o.entries {
		if d.left[e.row] < e.count {
			return false
		}
	}
	return true
}

// solveParts is solve for all loose parts from mark on.
func (d *divider) solveParts(mark, most int) int {
	total, end := 0, len(d.loose)
	for _, top := range d.loose[mark:] {
		total += d.finding(top).vehicles
	}
	for i := mark; i < end && total <= most && !d.stopped; i++ {
		others := total - d.finding(d.loose[i]).vehicles
		total = others + d.solve(d.loose[i], most-others)
	}
	d.meter.work += 15 + 6*int64(end-mark)
	return total
}

// choose takes an option's trips and stacks the parts that are left, from mark on.
func (d *divider) choose(top int, o *option) (mark int) {
	mark = len(d.loose)
	for _, e := range o.entries {
		d.left[e.row] -= e.count
		d.add(e.row, top, d.unit[e.row], -e.count)
	}
	for _, e := range o.entries {
		if d.left[e.row] > 0 {
			continue
		}
		for _, below := range d.touched[e.row] {
			if d.waiting[below]--; d.waiting[below] == 0 && d.left[below] > 0 {
				d.loose = append(d.loose, below)
			}
		}
	}
	if d.left[top] > 0 {
		d.loose = append(d.loose, top)
	}
	slices.Sort(d.loose[mark:])
	for _, part := range d.loose[mark:] {
		d.add(d.parent[part], top, d.content[part], -1)
	}
	return mark
}

func (d *divider) unchoose(top int, o *option, mark int) {
	for _, part := range slices.Backward(d.loose[mark:]) {
		d.add(d.parent[part], top, d.content[part], 1)
	}
	d.loose = d.loose[:mark]
	for _, e := range o.entries {
		if d.left[e.row] == 0 {
			for _, below := range d.touched[e.row] {
				d.waiting[below]++
			}
		}
		d.left[e.row] += e.count
		d.add(e.row, top, d.unit[e.row], e.count)
	}
}

// collect adds the circulations of a part that is solved.
func (d *divider) collect(top int, circulations []Circulation) []Circulation {
	o := &d.columns[top][d.finding(top).option]
	circulations = append(circulations, o.Circulation)
	mark := d.choose(top, o)
	for i, end := mark, len(d.loose); i < end; i++ {
		circulations = d.collect(d.loose[i], circulations)
	}
	d.unchoose(top, o, mark)
	return circulations
}
