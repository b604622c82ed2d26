package sparse

import (
	"cmp"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp/internal/linear"
)

// batch is how many columns join the working set at a time.
func (e *Engine) batch() int {
	return 100 + len(e.basic)
}

// wide reports whether there are enough columns for sifting to pay.
func (e *Engine) wide() bool {
	return len(e.ofColumn) > 8*e.batch()
}

// prepareWorkingSet makes sure that the basis is in the working set, and in a
// narrow program everything else too.
func (e *Engine) prepareWorkingSet() {
	stale := len(e.working) == 0
	if stale && e.wide() && !slices.ContainsFunc(e.ofColumn, func(v int32) bool { return e.inUse[v] }) {
		e.seedWorkingSet()
	}
	if stale && !e.wide() {
		for v := range e.inUse {
			e.inUse[v] = true
		}
	}
	if stale {
		e.rebuildRows()
	}
	for _, v := range e.basic {
		e.admit(v)
	}
}

// seedWorkingSet takes for each row a few columns of low cost per entry, and a
// few short ones, which make it easier to be feasible.
func (e *Engine) seedWorkingSet() {
	const kinds = 4
	type pick struct {
		variable int32
		score    float64
	}
	picks := slices.Repeat([]pick{{none, math.Inf(1)}}, kinds*len(e.basic))
	for j, v := range e.ofColumn {
		if e.direction[v] == stuck {
			continue
		}
		length := float64(len(e.columns[v]))
		kind, score := 1+j%(kinds-1), e.cost[v]/length*(1+0.01*e.random.Float64())
		for _, entry := range e.columns[v] {
			row := picks[kinds*int(entry.Index):]
			if length < row[0].score {
				row[0] = pick{v, length}
			}
			if score < row[kind].score {
				row[kind] = pick{v, score}
			}
		}
	}
	for _, p := range picks {
		if p.variable != none {
			e.inUse[p.variable] = true
		}
	}
}

func (e *Engine) rebuildRows() {
	e.working = e.working[:0]
	for i := range e.rows {
		e.rows[i] = e.rows[i][:0]
	}
	for v, used := range e.inUse {
		if used {
			e.inUse[v] = false
			e.admit(int32(v))
		}
	}
}

func (e *Engine) admit(v int32) {
	if e.inUse[v] {
		return
	}
	e.inUse[v], e.working = true, append(e.working, v)
	for _, entry := range e.columns[v] {
		e.rows[entry.Index] = append(e.rows[entry.Index], linear.Entry{Index: v, Value: entry.Value})
	}
	e.ops += int64(4 * len(e.columns[v]))
}

// admitImproving brings in the columns with the best reduced costs, and reports
// whether there were any. It needs the duals.
func (e *Engine) admitImproving() bool {
	if len(e.working) == len(e.x) {
		return false
	}
	var offers []linear.Entry
	for _, v := range e.ofColumn {
		if !e.inUse[v] && e.direction[v] != stuck {
			if e.price(v); e.gain(v) > e.dualTolerance {
				offers = append(offers, linear.Entry{Index: v, Value: -e.gain(v) / math.Sqrt(float64(1+len(e.columns[v])))})
			}
		}
	}
	if len(offers) == 0 {
		return false
	}
	e.shrinkWorkingSet()
	for _, offer := range e.lowest(offers, e.batch()) {
		e.admit(offer.Index)
	}
	return true
}

// admitBlocking brings in the columns that end the dual ray along rho soonest,
// and reports whether there were any.
func (e *Engine) admitBlocking(sign float64) bool {
	if len(e.working) == len(e.x) {
		return false
	}
	e.computeDuals()
	var offers []linear.Entry
	for _, v := range e.ofColumn {
		if e.inUse[v] || e.direction[v] == stuck {
			continue
		}
		rate := sign * linear.Dot(e.columns[v], e.rho)
		if math.Abs(rate) > zeroTolerance && (e.direction[v] == anyWay || rate*float64(e.direction[v]) > 0) {
			e.price(v)
			offers = append(offers, linear.Entry{Index: v, Value: -e.gain(v) / math.Abs(rate)})
		}
	}
	for _, offer := range e.lowest(offers, e.batch()/4) {
		e.admit(offer.Index)
	}
	e.restoreDualFeasibility()
	return len(offers) > 0
}

// shrinkWorkingSet drops the least promising columns once there are many. It
// does so only after progress, so that sifting cannot cycle.
func (e *Engine) shrinkWorkingSet() {
	if len(e.working) < 6*e.batch() || e.shrunk && e.objective > e.shrunkAt-1e-7*(1+math.Abs(e.shrunkAt)) {
		return
	}
	e.shrunk, e.shrunkAt = true, e.objective
	var idle []linear.Entry
	for _, v := range e.ofColumn {
		if e.inUse[v] && !e.isBasic[v] {
			if e.inUse[v] = false; e.direction[v] != stuck {
				idle = append(idle, linear.Entry{Index: v, Value: math.Abs(e.reduced[v])})
			}
		}
	}
	for _, entry := range e.lowest(idle, 2*e.batch()) {
		e.inUse[entry.Index] = true
	}
	e.rebuildRows()
}

// lowest returns up to count entries of least value. Ties are broken at random,
// since neighbouring columns tend to be alike.
func (e *Engine) lowest(entries []linear.Entry, count int) []linear.Entry {
	if len(entries) <= count {
		return entries
	}
	for k := range entries {
		entries[k].Value += e.dualTolerance * e.random.Float64()
	}
	byValue := func(a, b linear.Entry) int { return cmp.Compare(a.Value, b.Value) }
	if stride := len(entries) / 256; len(entries) > 4*count && stride > 1 {
		var sample []linear.Entry
		for k := 0; k < len(entries); k += stride {
			sample = append(sample, entries[k])
		}
		slices.SortFunc(sample, byValue)
		limit := sample[min(len(sample)-1, 2*count/stride+2)].Value
		entries = slices.DeleteFunc(entries, func(entry linear.Entry) bool { return entry.Value > limit })
	}
	slices.SortFunc(entries, byValue)
	e.ops += int64(60 * len(entries))
	return entries[:min(count, len(entries))]
}
