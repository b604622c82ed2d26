package spacing

import (
	"math/rand/v2"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// repair is a local search for a question. It holds just the vehicles that the
// question allows, so some stocks fall below zero. A move gives one arc the lag with
// the least shortage, and a shortage weighs more the longer it lasts.
type repair struct {
	*question
	random    *rand.Rand
	lags      []int    // by arc: of its departures
	cells     [][]cell // by terminal and time
	shortage  int      // weighted
	fruitless int      // moves since the shortage last fell
	raises    int
}

type cell struct{ stock, weight int32 }

const workPerMove = 10

// Weights are halved after so many raises, so that old shortages are forgotten.
const raisesPerHalving = 30

func newRepair(q *question, offsets []int, random *rand.Rand, meter *effort.Meter) *repair {
	r := &repair{question: q, random: random}
	for i, a := range q.arcs {
		r.lags = append(r.lags, offsets[i]*a.frequency)
	}
	for _, stock := range q.stocks(offsets) {
		cells := make([]cell, r.period)
		for t := range cells {
			cells[t] = cell{stock: int32(stock[t]), weight: 1}
		}
		r.cells = append(r.cells, cells)
	}
	for range (q.idleAt(offsets) - q.idle) / q.period {
		cells := r.cells[random.IntN(q.terminals)]
		for t := range cells {
			cells[t].stock--
		}
	}
	r.reweigh(meter)
	meter.Work += int64(2 * q.period * q.terminals)
	return r
}

func (r *repair) run(meter *effort.Meter, deadline int64) (answer, []int) {
	for r.shortage > 0 {
		if meter.Past(deadline) {
			return undecided, nil
		}
		before := r.shortage
		r.move(r.random.IntN(len(r.arcs)), meter)
		r.fruitless++
		if r.shortage < before {
			r.fruitless = 0
		} else if r.fruitless > len(r.arcs)/2 {
			r.reweigh(meter)
		}
	}
	offsets := slices.Clone(r.lags)
	for i, a := range r.arcs {
		offsets[i] = a.offset(r.lags[i])
	}
	return yes, offsets
}

// reweigh makes every present shortage count more.
func (r *repair) reweigh(meter *effort.Meter) {
	r.raises++
	r.shortage, r.fruitless = 0, 0
	for _, cells := range r.cells {
		for t := range cells {
			c := &cells[t]
			if r.raises%raisesPerHalving == 0 {
				c.weight = (c.weight + 1) / 2
			}
			if c.stock < 0 {
				c.weight++
				r.shortage -= int(c.stock * c.weight)
			}
		}
	}
	meter.Work += int64(r.terminals*r.period) / 4
}

// move tries every offset of an arc, with each choice of where its vehicles stand.
func (r *repair) move(i int, meter *effort.Meter) {
	a := &r.arcs[i]
	steps := a.cycle
	if !a.isLoop() {
		r.slide(i, -a.cycle, nil)
		steps *= 2
	}
	best, least, ties := 0, r.shortage, 1
	r.slide(i, steps, func(step int) {
		if r.shortage < least {
			least, ties = r.shortage, 0
		}
		if r.shortage == least {
			ties++
			if r.random.IntN(ties) == 0 {
				best = step
			}
		}
	})
	r.slide(i, best-steps, nil)
	meter.Work += int64(workPerMove + steps*(1+2*a.copies))
}

// slide changes an arc's lag by so many of its smallest steps, and visits each.
func (r *repair) slide(i, steps int, visit func(step int)) {
	a := &r.arcs[i]
	from, to, inverse := r.cells[a.from], r.cells[a.to], a.inverse
	// A step takes one trip off the counts just before the new offset.
	first := r.lags[i] + a.copies
	r.lags[i] += steps * a.copies
	if steps < 0 {
		first -= a.copies
	}
	gains, loses := model.Mod(a.offset(first)-1, a.cycle), model.Mod(a.offset(first+a.weight)-1, a.cycle)
	if steps < 0 {
		from, to, gains, loses, inverse, steps = to, from, loses, gains, a.cycle-inverse, -steps
	}
	for step := 1; step <= steps; step++ {
		for t := 0; t < r.period; t += a.cycle {
			c := &from[t+gains]
			if c.stock < 0 {
				r.shortage -= int(c.weight)
			}
			c.stock++
			c = &to[t+loses]
			c.stock--
			if c.stock < 0 {
				r.shortage += int(c.weight)
			}
		}
		gains, loses = gains+inverse, loses+inverse
		if gains >= a.cycle {
			gains -= a.cycle
		}
		if loses >= a.cycle {
			loses -= a.cycle
		}
		if visit != nil {
			visit(step)
		}
	}
}
