package spacing

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// waiting guides the search in a block of several terminals.
//
// The fleet allows a certain idle time in all. The arcs that are placed force some
// at each terminal, wherever the others go, and placing one more never forces less.
// So a placing is ruled out once the terminals' least idle times exceed what is
// allowed. With every arc placed, those least times are the true ones.
type waiting struct {
	*backtracker
	waitBound
	terminals []terminal
	ends      [][]end // by arc: one for a loop, else two
	// spare is the idle time allowed, less the least of each terminal.
	spare int
	// toPlace counts the arcs that have no offset yet.
	toPlace int
	// saved holds the terminals as they were before each placing.
	saved []terminal

	// Buffers, since a search makes millions of steps.
	own, merged             []event
	unplaced, needed, tight []int
}

// end is what an arc does at one terminal.
type end struct {
	terminal int
	// pattern is its events there at offset 0.
	pattern              []event
	arrivals, departures int
	// idlePerUnit is how much the idle time grows with each unit of offset, but for whole periods.
	idlePerUnit int
	// modulus is that of the terminal once the arc is placed. See prepare.
	modulus int
}

func newWaiting(q *question, b *backtracker) *waiting {
	w := &waiting{
		backtracker: b, waitBound: waitBound{period: int32(q.period)},
		terminals: make([]terminal, q.terminals), ends: make([][]end, len(q.arcs)), spare: q.idle,
	}
	for i, a := range q.arcs {
		w.addResidues(a)
		if a.isInert() {
			continue
		}
		w.toPlace++
		w.ends[i] = endsOf(a)
		for _, e := range w.ends[i] {
			w.terminals[e.terminal].arrivals += e.arrivals
			w.terminals[e.terminal].departures += e.departures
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

// addResidues books an arc at offset 0. However a terminal's trips are matched, their
// waits add up to its departure times less its ready times, but for whole periods.
func (w *waiting) addResidues(a arc) {
	departures := 0
	for repetition := range a.frequency {
		departures += a.time(0, repetition)
	}
	w.terminals[a.from].residue += departures
	w.terminals[a.to].residue -= departures + a.weight
}

func endsOf(a arc) []end {
	departures := patternOf(a, -1)
	arrivals := eventsOf(patternOf(a, +1), int32(a.offset(a.weight)), int32(a.period), nil)
	if !a.isLoop() {
		return []end{
			{terminal: a.from, pattern: departures, departures: a.frequency, idlePerUnit: a.frequency},
			{terminal: a.to, pattern: arrivals, arrivals: a.frequency, idlePerUnit: -a.frequency},
		}
	}
	// A loop's vehicle that is ready just as its next trip leaves makes no event.
	loop := end{terminal: a.from, pattern: mergeEvents(departures, arrivals, nil)}
	for _, e := range loop.pattern {
		loop.arrivals += int(max(e.change, 0))
	}
	loop.departures = loop.arrivals
	return []end{loop}
}

// patternOf returns an event at each time of an arc's trips, with a change for each trip.
func patternOf(a arc, change int32) (events []event) {
	for repetition := range a.frequency {
		time := int32(a.time(0, repetition))
		if len(events) == 0 || events[len(events)-1].time != time {
			events = append(events, event{time: time})
		}
		events[len(events)-1].change += change
	}
	return events
}

// modulusWithout returns the steps in which the unplaced arcs, but for one, can
// still change a terminal's idle time. A loop cannot: it moves both its ends alike.
func (w *waiting) modulusWithout(terminal, arc int) int {
	modulus := int(w.period)
	for i := range w.choices {
		c := &w.choices[i]
		hasOneEndThere := (c.from == terminal) != (c.to == terminal)
		if i != arc && !c.placed && hasOneEndThere {
			modulus = model.GCD(modulus, c.copies)
		}
	}
	return modulus
}

// prepare works out what all offsets of an arc have in common. It must come before after.
func (w *waiting) prepare(arc int) {
	for i := range w.ends[arc] {
		e := &w.ends[arc][i]
		e.modulus = w.modulusWithout(e.terminal, arc)
	}
}

// after returns an end's terminal as it would be with the arc at an offset. Its
// events are valid until the next call.
func (w *waiting) after(e *end, offset int) terminal {
	t := w.terminals[e.terminal]
	w.own = eventsOf(e.pattern, int32(offset), w.period, w.own)
	w.merged = mergeEvents(t.events, w.own, w.merged)
	t.events = w.merged
	t.arrivals -= e.arrivals
	t.departures -= e.departures
	t.residue += offset * e.idlePerUnit
	t.modulus = e.modulus
	t.idle = w.leastIdle(&t)
	return t
}

func (w *waiting) solved() bool { return w.toPlace == 0 && w.spare >= 0 }

func (w *waiting) apply(p placing, sign int) {
	if sign > 0 {
		w.place(p)
	} else {
		w.takeBack(p.arc)
	}
}

func (w *waiting) place(p placing) {
	w.toPlace--
	w.prepare(p.arc)
	for i := range w.ends[p.arc] {
		e := &w.ends[p.arc][i]
		t := w.after(e, p.offset)
		t.events = slices.Clone(t.events)
		w.saved = append(w.saved, w.terminals[e.terminal])
		w.replace(e.terminal, t)
	}
}

func (w *waiting) takeBack(arc int) {
	w.toPlace++
	for _, e := range slices.Backward(w.ends[arc]) {
		last := len(w.saved) - 1
		w.replace(e.terminal, w.saved[last])
		w.saved = w.saved[:last]
	}
}

func (w *waiting) replace(index int, t terminal) {
	w.spare -= t.idle - w.terminals[index].idle
	w.terminals[index] = t
}
