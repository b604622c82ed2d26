package delay

import "slices"

// findAffected brings the arcs up to date with the move, and lists the delays that meet one that has changed.
func (t *Tracker) findAffected() {
	for _, old := range t.oldTurns {
		t.soil(t.first[old.trip+1] - 1)
	}
	for _, old := range t.oldEvents {
		e := &t.events[old.event]
		if e.took != old.took {
			t.affect(old.event, max(0, old.took-e.least), max(0, e.took-e.least))
		}
		if e.clock != old.clock {
			t.soilAround(old)
		}
	}

	for _, from := range t.dirty {
		t.oldArcs = append(t.oldArcs[:0], t.events[from].arcs...)
		t.findArcs(from)
		t.compare(from, t.oldArcs, t.events[from].arcs)
	}
}

// soilAround marks a moved event, and those that it follows closely before or after the move. One of
// those that has moved as well is marked in its own right.
func (t *Tracker) soilAround(old oldEvent) {
	if len(t.leads[old.event]) > 0 {
		t.soil(old.event)
	}
	clock := t.events[old.event].clock
	for _, h := range t.follows[old.event] {
		for _, from := range h.ahead {
			ahead := t.events[from].clock
			if min(t.headwaySlack(h, ahead, clock, false), t.headwaySlack(h, ahead, old.clock, false)) < t.absorbs {
				t.soil(from)
			}
		}
		t.work += int64(1 + len(h.ahead)/2)
	}
}

func (t *Tracker) soil(event int32) {
	if t.dirtyAt[event] != t.stamp {
		t.dirtyAt[event] = t.stamp
		t.dirty = append(t.dirty, event)
	}
}

// compare takes each arc that is gone for one that gains slack, and each new one for one that loses it.
func (t *Tracker) compare(from int32, before, after []arc) {
	for _, a := range before {
		kept := slices.ContainsFunc(after, func(b arc) bool { return b.to == a.to && b.slack <= a.slack && b.length-b.slack == a.length-a.slack })
		if !kept {
			t.affect(from, a.slack, t.absorbs)
		}
	}
	for _, a := range after {
		if !slices.Contains(before, a) {
			t.affect(from, t.absorbs, a.slack)
		}
	}
}

// affect lists the delays that pass an arc from an event, with the slack that it had or has.
func (t *Tracker) affect(from, before, after int32) {
	for _, r := range t.reached[from] {
		if t.stale(r) || r.used+min(before, after) >= t.absorbs {
			continue
		}
		place := t.placeOf[r.trip]
		if place >= len(t.affected) || t.affected[place].trip != r.trip {
			place = len(t.affected)
			t.placeOf[r.trip] = place
			t.affected = append(t.affected, outcome{trip: r.trip})
		}
		t.affected[place].mayShrink = t.affected[place].mayShrink || after > before
	}
	t.work += int64(1 + len(t.reached[from])/4)
}
