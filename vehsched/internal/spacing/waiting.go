package spacing

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// workPerTry is the work of bounding a terminal's idle time, besides that for its events.
const workPerTry = 6

// waiting guides the search at several terminals, by the waits that the placed arcs
// force at each.
type waiting struct {
	*backtracker
	waitBound
	terminals []terminal
	ends      [][]end // by arc: one for a loop, else two
	// spare is the idle time allowed, less the least of each terminal.
	spare int
	left  int        // arcs to place
	saved []terminal // as they were before each placing

	own, merged             []event
	unplaced, needed, tight []int
}

// end is what an arc does at a terminal, at offset 0.
type end struct {
	terminal             int
	pattern              []event
	arrivals, departures int
	// turns is how much the idle time grows with the offset, but for whole periods.
	turns int
	// modulus is that of the terminal once the arc is placed, for the present step.
	modulus int
}

func newWaiting(q *question, b *backtracker) *waiting {
	w := &waiting{
		backtracker: b, waitBound: waitBound{period: int32(q.period)},
		terminals: make([]terminal, q.terminals), ends: make([][]end, len(q.arcs)), spare: q.idle,
	}
	for i, a := range q.arcs {
		if !a.isInert() {
			w.ends[i] = endsOf(a)
			w.left++
		}
		for _, e := range w.ends[i] {
			t := &w.terminals[e.terminal]
			t.arrivals, t.departures = t.arrivals+e.arrivals, t.departures+e.departures
		}
		// Waits add up to the departures less the arrivals, but for whole periods.
		w.terminals[a.to].residue -= a.weight
		for repetition := range a.frequency {
			w.terminals[a.from].residue += a.time(0, repetition)
			w.terminals[a.to].residue -= a.time(0, repetition)
		}
	}
	for index := range w.terminals {
		t := &w.terminals[index]
		t.modulus = w.modulusWithout(index, model.None)
		t.idle = w.leastIdle(t)
		w.spare -= t.idle
	}
	return w
}

func endsOf(a arc) []end {
	var departures, arrivals []event
	for repetition := range a.frequency {
		t := int32(a.time(0, repetition))
		if last := len(arrivals) - 1; last < 0 || arrivals[last].time != t {
			departures, arrivals = append(departures, event{time: t}), append(arrivals, event{time: t})
		}
		departures[len(departures)-1].change--
		arrivals[len(arrivals)-1].change++
	}
	arrivals = eventsOf(arrivals, int32(a.offset(a.weight)), int32(a.period), nil)
	if a.isLoop() {
		// Events that cancel are as good as none.
		e := end{terminal: a.from, pattern: mergeEvents(departures, arrivals, nil)}
		for _, event := range e.pattern {
			e.arrivals += int(max(event.change, 0))
		}
		e.departures = e.arrivals
		return []end{e}
	}
	return []end{
		{terminal: a.from, pattern: departures, departures: a.frequency, turns: a.frequency},
		{terminal: a.to, pattern: arrivals, arrivals: a.frequency, turns: -a.frequency},
	}
}

// modulusWithout returns the steps in which the offsets of all arcs to be placed but
// one can change a terminal's idle time.
func (w *waiting) modulusWithout(terminal, arc int) int {
	modulus := int(w.period)
	for i := range w.choices {
		if c := &w.choices[i]; i != arc && !c.placed && (c.from == terminal) != (c.to == terminal) {
			modulus = model.GCD(modulus, c.copies)
		}
	}
	return modulus
}

// after returns an end's terminal with the arc at an offset. Its events are valid
// until the next call.
func (w *waiting) after(e *end, offset int) terminal {
	t := w.terminals[e.terminal]
	w.own = eventsOf(e.pattern, int32(offset), w.period, w.own)
	w.merged = mergeEvents(t.events, w.own, w.merged)
	t.events, t.arrivals, t.departures = w.merged, t.arrivals-e.arrivals, t.departures-e.departures
	t.residue, t.modulus = t.residue+offset*e.turns, e.modulus
	t.idle = w.leastIdle(&t)
	return t
}

func (w *waiting) prepare(arc int) {
	for i := range w.ends[arc] {
		e := &w.ends[arc][i]
		e.modulus = w.modulusWithout(e.terminal, arc)
	}
}

// With every arc placed, the least idle times are the true ones.
func (w *waiting) solved() bool { return w.left == 0 && w.spare >= 0 }

func (w *waiting) apply(p placing, sign int) {
	w.left -= sign
	if sign < 0 {
		for _, e := range slices.Backward(w.ends[p.arc]) {
			w.set(e.terminal, w.saved[len(w.saved)-1])
			w.saved = w.saved[:len(w.saved)-1]
		}
		return
	}
	w.prepare(p.arc)
	for i, e := range w.ends[p.arc] {
		t := w.after(&w.ends[p.arc][i], p.offset)
		t.events, w.saved = slices.Clone(t.events), append(w.saved, w.terminals[e.terminal])
		w.set(e.terminal, t)
	}
}

func (w *waiting) set(index int, t terminal) {
	w.spare -= t.idle - w.terminals[index].idle
	w.terminals[index] = t
}

// try adds a placing to some, or closes it if it forces too much idle time.
func (w *waiting) try(placings []placing, arc, offset int, meter *effort.Meter) []placing {
	waste := 0
	// Once cancelled it keeps every placing, which ends a long step soon and loses nothing.
	for i := 0; i < len(w.ends[arc]) && !meter.Past(effort.Unlimited); i++ {
		e := &w.ends[arc][i]
		t := w.after(e, offset)
		meter.Work += int64(workPerTry + 3*len(t.events)/2)
		// A placing never lowers a terminal's least idle time.
		if waste += t.idle - w.terminals[e.terminal].idle; waste > w.spare {
			w.choices[arc].close(offset)
			return placings
		}
	}
	return append(placings, placing{arc: arc, offset: offset, waste: waste})
}

// branch returns the placings of the arc that has the fewest for its frequency, or
// the tight ones if they are fewer.
func (w *waiting) branch(meter *effort.Meter) []placing {
	if w.spare < 0 {
		return nil
	}
	repeat := w.repeat()
	w.unplaced = w.candidates(w.unplaced)
	slices.SortStableFunc(w.unplaced, func(i, k int) int {
		return w.choices[i].open*w.choices[k].frequency - w.choices[k].open*w.choices[i].frequency
	})
	var best, placings []placing
	for turn, i := range w.unplaced {
		c := &w.choices[i]
		most := c.cycle
		if turn > 0 {
			most = (len(best)*c.frequency - 1) / w.choices[best[0].arc].frequency
		}
		w.prepare(i)
		meter.Work += int64(len(w.choices) / 2)
		within := model.GCD(repeat, c.cycle)
		placings = placings[:0]
		for at := c.open - 1; at >= 0 && len(placings) <= most; at-- {
			if offset := int(c.offsets[at]); offset < within {
				placings = w.try(placings, i, offset, meter)
			}
		}
		if len(placings) <= 1 && len(placings) <= most {
			return placings
		}
		if len(placings) <= most {
			best, placings = placings, best
		}
	}
	if tight, fewer := w.tightPlacings(repeat, len(best), meter); fewer {
		return tight
	}
	return best
}

// tightPlacings returns those in which a vehicle is ready just when the placed arcs
// take one, if there are such and they are no more than most.
func (w *waiting) tightPlacings(repeat, most int, meter *effort.Meter) (placings []placing, fewer bool) {
	for _, i := range w.unplaced {
		w.needed = w.needed[:0]
		for _, e := range w.terminals[w.choices[i].to].events {
			if e.change < 0 && int(e.time) < repeat {
				w.needed = append(w.needed, int(e.time))
			}
		}
		fewer = fewer || len(w.needed) > 0
		w.tight = w.choices[i].tightOffsets(w.needed, w.tight, meter)
		for _, offset := range w.tight {
			placings = w.try(placings, i, offset, meter)
			if len(placings) > most {
				return nil, false
			}
		}
	}
	return placings, fewer
}
