package netzgrafik

import (
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// bestOffset returns the offset with which the editor puts the most directions
// in their planned hour. The present one wins a tie.
func (w *writer) bestOffset(c *chain, planned timing) int {
	right := func(offset int) (count int) {
		shown := w.inEditor(c, planned, offset)
		for _, direction := range c.served() {
			if c.sameTrains(planned[direction], shown[direction]) {
				count++
			}
		}
		return count
	}
	best, interval := int(c.frequency.Offset), int(c.frequency.Interval)
	for hours := range interval / model.GCD(interval, hour) {
		if right(hours*hour) > right(best) {
			best = hours * hour
		}
	}
	return best
}

// setOffset moves a trainrun to the frequency with the same interval and the
// given offset, which is added if the file has none.
func (w *writer) setOffset(c *chain, offset int) {
	if offset == int(c.frequency.Offset) {
		return
	}
	wanted := frequency{Interval: c.frequency.Interval, Offset: seconds(offset)}
	known := w.Metadata.Frequencies
	if i := slices.IndexFunc(known, func(f frequency) bool { return f.Interval == wanted.Interval && f.Offset == wanted.Offset }); i >= 0 {
		wanted = known[i]
	} else {
		wanted.ID = slices.MaxFunc(known, func(a, b frequency) int { return int(a.ID - b.ID) }).ID + 1
		w.addFrequency(wanted, w.frequencyList[slices.IndexFunc(known, func(f frequency) bool { return f.ID == c.frequency.ID })])
	}
	w.changes.set(w.trainruns[c.index].children(), "frequencyId", wanted.ID.String())
}

func (w *writer) addFrequency(f frequency, like value) {
	name := strconv.Quote(minutes(int(f.Interval)) + "+" + minutes(int(f.Offset)))
	members := like.children()
	var changes splices
	changes.set(members, "id", f.ID.String())
	changes.set(members, "offset", minutes(int(f.Offset)))
	changes.set(members, "name", name)
	changes.set(members, "shortName", name)
	w.changes.add(w.frequencyList, string(changes.apply(like)))
	w.Metadata.Frequencies = append(w.Metadata.Frequencies, f)
}
