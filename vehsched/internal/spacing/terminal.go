package spacing

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// event is vehicles that become ready at a terminal, or leave it if change is negative.
type event struct{ time, change int32 }

// terminal is what is known of one while some arcs are placed.
type terminal struct {
	// events are those of the placed arcs, by time.
	events []event
	// arrivals and departures count the trips of the other arcs.
	arrivals, departures int
	// The idle time is residue plus some multiple of modulus.
	residue, modulus int
	// idle is the least that it can still be.
	idle int
}

// eventsOf returns the events of an arc's trips at an offset, by time, in a buffer.
func eventsOf(pattern []event, offset, period int32, buffer []event) []event {
	wraps := len(pattern)
	for wraps > 0 && pattern[wraps-1].time+offset >= period {
		wraps--
	}
	buffer = buffer[:0]
	for _, e := range pattern[wraps:] {
		buffer = append(buffer, event{e.time + offset - period, e.change})
	}
	for _, e := range pattern[:wraps] {
		buffer = append(buffer, event{e.time + offset, e.change})
	}
	return buffer
}

// mergeEvents adds up two lists of events in a buffer. Those that cancel are left out.
func mergeEvents(a, b, buffer []event) []event {
	buffer = buffer[:0]
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].time < b[0].time:
			buffer, a = append(buffer, a[0]), a[1:]
		case a[0].time > b[0].time:
			buffer, b = append(buffer, b[0]), b[1:]
		default:
			if change := a[0].change + b[0].change; change != 0 {
				buffer = append(buffer, event{a[0].time, change})
			}
			a, b = a[1:], b[1:]
		}
	}
	return append(append(buffer, a...), b...)
}

// waitBound holds the memory of leastIdle.
type waitBound struct {
	period                   int32
	standing, waiting, waits []int32
}

// leastIdle returns a bound on a terminal's idle time, wherever the other arcs go.
//
// Turn the known vehicles last in, first out. Taking those turns from the shortest
// up gives the cheapest matching of each size, as the two ends of the next one never
// have an unmatched event between them. Each trip still to come takes one event out
// of the matching, so the known events must make all of those turns but as many as
// there are pairs of an arrival and a departure to come.
func (w *waitBound) leastIdle(t *terminal) int {
	standing, waiting, waits := w.standing[:0], w.waiting[:0], w.waits[:0]
	for _, e := range t.events {
		for range e.change {
			standing = append(standing, e.time)
		}
		for range -e.change {
			if last := len(standing) - 1; last >= 0 {
				waits, standing = append(waits, e.time-standing[last]), standing[:last]
			} else {
				waiting = append(waiting, e.time)
			}
		}
	}
	for i := range min(len(standing), len(waiting)) {
		waits = append(waits, waiting[i]+w.period-standing[len(standing)-1-i])
	}
	w.standing, w.waiting, w.waits = standing, waiting, waits
	idle := 0
	if spared := min(t.arrivals, t.departures); spared < len(waits) {
		if spared > 0 {
			slices.Sort(waits)
		}
		for _, wait := range waits[:len(waits)-spared] {
			idle += int(wait)
		}
	}
	return idle + model.Mod(t.residue-idle, t.modulus)
}
