package spacing

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// branch returns placings of which some solution has one. Two arguments give such a
// set, and the smaller makes the smaller search: each arc has some offset, and
// some arc has a tight one.
func (w *waiting) branch(meter *effort.Meter) []placing {
	if w.spare < 0 {
		return nil
	}
	repeat := w.repeat()
	w.unplaced = w.candidates(w.unplaced)
	ofOneArc := w.narrowestArc(repeat, meter)
	if len(ofOneArc) <= 1 {
		return ofOneArc
	}
	if tight, usable := w.tightPlacings(repeat, len(ofOneArc), meter); usable {
		return tight
	}
	return ofOneArc
}

// comparePerTrip compares two arcs' numbers of offsets, each divided by its
// frequency. An arc of many trips settles more, so it may have more offsets.
func comparePerTrip(a *choice, offsetsOfA int, b *choice, offsetsOfB int) int {
	return cmp.Compare(offsetsOfA*b.frequency, offsetsOfB*a.frequency)
}

// narrowestArc returns the placings of the arc that has the fewest for each of its trips.
func (w *waiting) narrowestArc(repeat int, meter *effort.Meter) []placing {
	// With the likely winners first, the others can be given up after a few offsets.
	slices.SortStableFunc(w.unplaced, func(i, k int) int {
		a := &w.choices[i]
		b := &w.choices[k]
		return comparePerTrip(a, a.open, b, b.open)
	})
	var best, placings []placing
	for _, arc := range w.unplaced {
		most := w.choices[arc].cycle
		if best != nil {
			// The most placings with which this arc still has fewer for each trip than the best.
			most = (len(best)*w.choices[arc].frequency - 1) / w.choices[best[0].arc].frequency
		}
		placings = w.placingsOf(arc, repeat, most, placings[:0], meter)
		if len(placings) > most {
			continue
		}
		if len(placings) <= 1 {
			// A dead end or a forced placing cannot be bettered.
			return placings
		}
		best, placings = placings, best
	}
	return best
}

// placingsOf appends an arc's possible placings, and stops once they are more than most.
// Turning the clock by repeat keeps the placed arcs, so later offsets are only copies.
func (w *waiting) placingsOf(arc, repeat, most int, placings []placing, meter *effort.Meter) []placing {
	c := &w.choices[arc]
	w.prepare(arc)
	meter.Work += int64(len(w.choices) / 2)
	distinct := model.GCD(repeat, c.cycle)
	// From the back, since try moves an offset that it closes behind the open ones.
	for at := c.open - 1; at >= 0 && len(placings) <= most; at-- {
		if offset := int(c.offsets[at]); offset < distinct {
			placings = w.try(placings, arc, offset, meter)
		}
	}
	return placings
}

// tightPlacings returns those in which a vehicle is ready just when a placed arc
// leaves; tightOffsets says why they suffice. They are usable if the placed arcs
// leave from such a terminal at all, and if they are no more than most.
func (w *waiting) tightPlacings(repeat, most int, meter *effort.Meter) (placings []placing, usable bool) {
	for _, arc := range w.unplaced {
		c := &w.choices[arc]
		w.needed = w.needed[:0]
		for _, e := range w.terminals[c.to].events {
			if e.change < 0 && int(e.time) < repeat {
				w.needed = append(w.needed, int(e.time))
				usable = true
			}
		}
		w.tight = c.tightOffsets(w.needed, w.tight, meter)
		for _, offset := range w.tight {
			placings = w.try(placings, arc, offset, meter)
			if len(placings) > most {
				return nil, false
			}
		}
	}
	return placings, usable
}

// The work of bounding a terminal's idle time.
const (
	workPerTry       = 6
	workPerTwoEvents = 3
)

// try appends a placing, or closes its offset if it forces more idle time than is spare.
func (w *waiting) try(placings []placing, arc, offset int, meter *effort.Meter) []placing {
	waste := 0
	for i := range w.ends[arc] {
		if meter.Past(effort.Unlimited) {
			// It is cancelled. Keeping the placing unseen ends a long step soon, and loses no solution.
			break
		}
		e := &w.ends[arc][i]
		t := w.after(e, offset)
		meter.Work += int64(workPerTry + workPerTwoEvents*len(t.events)/2)
		// The other end cannot lower its terminal's least idle time, so one end may be enough to rule it out.
		waste += t.idle - w.terminals[e.terminal].idle
		if waste > w.spare {
			w.choices[arc].close(offset)
			return placings
		}
	}
	return append(placings, placing{arc: arc, offset: offset, waste: waste})
}
