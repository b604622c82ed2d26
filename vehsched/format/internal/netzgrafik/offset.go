package netzgrafik

import (
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// drawing is one way to draw a planned line: the repetition of each direction
// whose minutes stand in the file, and the offset of its frequency.
type drawing struct {
	times  timing
	offset int
	// flaws counts, worst first: directions that the editor puts in another hour,
	// minutes that do not mirror, locked minutes that change, another offset, and
	// how far the first departures move.
	flaws [5]int
}

// bestDrawing tries all offsets, unless another part of the trainrun has settled it.
func (w *writer) bestDrawing(c *chain, planned timing) drawing {
	interval := int(c.frequency.Interval)
	offset, settled := w.offsets[c.trainrun]
	offsets := []int{offset}
	if !settled {
		offsets[0] = int(c.frequency.Offset)
		for hours := range interval / model.GCD(interval, hour) {
			offsets = append(offsets, hours*hour)
		}
	}
	var best drawing
	repetitions := hour / model.GCD(interval, hour) // those with different minutes
	for there := range repetitions {
		times := timing{shifted(planned[forward], there*interval)}
		for back := range repetitions {
			if times[backward] = shifted(planned[backward], back*interval); c.oneWay() {
				times[backward] = mirrored(times[forward])
			}
			for _, offset := range offsets {
				if d := w.judge(c, times, offset); best.times[forward] == nil || slices.Compare(d.flaws[:], best.flaws[:]) < 0 {
					best = d
				}
			}
		}
	}
	return best
}

func (w *writer) judge(c *chain, times timing, offset int) drawing {
	const hours, symmetry, locks, otherOffset, distance = 0, 1, 2, 3, 4
	d, shown, steps := drawing{times: times, offset: offset}, w.inEditor(c, times, offset), c.directions()
	count := func(flaw int, present bool) {
		if present {
			d.flaws[flaw]++
		}
	}
	count(symmetry, !mirrors(times))
	count(otherOffset, offset != int(c.frequency.Offset))
	for _, direction := range c.served() {
		count(hours, !c.sameTrains(times[direction], shown[direction]))
		for i, s := range steps[direction] {
			for j, m := range []moment{s.departure(), s.arrival()} {
				count(locks, m.Lock && (times[direction][2*i+j]-int(*m.Time))%hour != 0)
			}
		}
		later := model.Mod(times[direction][0]-int(*steps[direction][0].departure().Time), hour)
		d.flaws[distance] += min(later, hour-later)
	}
	return d
}

// setOffset moves a trainrun to the frequency with the same interval and the
// given offset, which is added if the file has none.
func (w *writer) setOffset(c *chain, offset int) {
	if offset == int(c.frequency.Offset) {
		return
	}
	wanted := frequency{Interval: c.frequency.Interval, Offset: seconds(offset)}
	known := w.frequencyList
	if i := slices.IndexFunc(known, func(f frequency) bool { return f.Interval == wanted.Interval && f.Offset == wanted.Offset }); i >= 0 {
		wanted = known[i]
	} else {
		wanted.ID = slices.MaxFunc(known, func(a, b frequency) int { return int(a.ID - b.ID) }).ID + 1
		w.addFrequency(wanted, w.rawFrequencies[slices.IndexFunc(known, func(f frequency) bool { return f.ID == c.frequency.ID })])
	}
	w.changes.set(w.rawTrainruns[c.index].children(), "frequencyId", wanted.ID.String())
}

func (w *writer) addFrequency(f frequency, like value) {
	name := strconv.Quote(minutes(int(f.Interval)) + "+" + minutes(int(f.Offset)))
	members := like.children()
	var changes splices
	changes.set(members, "id", f.ID.String())
	changes.set(members, "offset", minutes(int(f.Offset)))
	changes.set(members, "name", name)
	changes.set(members, "shortName", name)
	w.changes.add(w.rawFrequencies, string(changes.apply(like)))
	w.frequencyList = append(w.frequencyList, f)
}
