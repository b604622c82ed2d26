package spacing

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// covering guides the search at a single terminal, where every arc is a loop.
//
// On vehicles of its own, a loop leaves one of them standing at some times: its
// spare times. The terminal saves k vehicles if the loops have offsets at which
// their spare times cover the clock k times over.
type covering struct {
	*backtracker
	loops []loop // by arc
	need  []int  // by time: how many more spare vehicles must stand then

	needy                  []int32 // how many of some times lie before each time, twice round the clock
	unplaced, rises, tight []int
}

type loop struct {
	spare []span // at offset 0
	size  int    // of the spare times
	// overlaps has, by offset, how many of the times in question it covers.
	overlaps []int32
	best     int32
}

// span is the times from start up to, but not at, end.
type span struct{ start, end int }

func newCovering(q *question, b *backtracker) *covering {
	c := &covering{backtracker: b, needy: make([]int32, 2*q.period+1)}
	spare := 0
	for _, a := range q.arcs {
		l := newLoop(a)
		c.loops, spare = append(c.loops, l), spare+l.size
	}
	c.need = slices.Repeat([]int{(spare - q.idle) / q.period}, q.period)
	return c
}

func newLoop(a arc) loop {
	l, vehicles := loop{overlaps: make([]int32, a.cycle)}, model.CeilDiv(a.weight, a.period)
	for t := range a.period {
		if running := a.count(t, 0) - a.count(t, a.weight); running == vehicles {
			continue
		}
		l.size++
		if last := len(l.spare) - 1; last >= 0 && l.spare[last].end == t {
			l.spare[last].end++
		} else {
			l.spare = append(l.spare, span{t, t + 1})
		}
	}
	return l
}

func (c *covering) solved() bool { return slices.Max(c.need) <= 0 }

func (c *covering) apply(p placing, sign int) {
	for _, s := range c.loops[p.arc].spare {
		for t := s.start + p.offset; t < s.end+p.offset; t++ {
			if t < len(c.need) {
				c.need[t] -= sign
			} else {
				c.need[t-len(c.need)] -= sign
			}
		}
	}
}

func (c *covering) branch(meter *effort.Meter) []placing {
	meter.Work += int64(len(c.need) / 2)
	for least := slices.Max(c.need); least > 0; least-- {
		if !c.narrow(least, meter) {
			return nil
		}
	}
	repeat := c.repeat()
	c.unplaced = c.candidates(c.unplaced)
	placings := c.placingsOf(c.mostTelling(repeat), repeat)
	if tight, fewer := c.tightPlacings(repeat, len(placings), meter); fewer {
		return tight
	}
	return placings
}

// narrow looks at the times with at least some need. The loops to be placed must
// meet the sum of those needs, and each meets at most its best overlap with them. It
// closes the offsets that fall too far short of that, and reports whether any are left.
func (c *covering) narrow(least int, meter *effort.Meter) bool {
	period, surplus := len(c.need), 0
	for t, need := range c.need {
		c.needy[t+1] = c.needy[t]
		if need >= least {
			c.needy[t+1]++
			surplus -= need
		}
	}
	for t := 1; t <= period; t++ {
		c.needy[period+t] = c.needy[period] + c.needy[t]
	}
	meter.Work += int64(period / 4)
	for i := range c.loops {
		if !c.choices[i].placed {
			surplus += c.measure(&c.loops[i], &c.choices[i], meter)
		}
	}
	if surplus < 0 {
		return false
	}
	for i := range c.loops {
		l, choice := &c.loops[i], &c.choices[i]
		for at := choice.open - 1; at >= 0 && !choice.placed; at-- {
			if offset := choice.offsets[at]; int(l.best-l.overlaps[offset]) > surplus {
				choice.close(int(offset))
			}
		}
	}
	return true
}

// measure sets a loop's overlaps with the needy times, and returns the best.
func (c *covering) measure(l *loop, choice *choice, meter *effort.Meter) int {
	l.best = 0
	for _, offset := range choice.offsets[:choice.open] {
		overlap, needy := int32(0), c.needy[offset:]
		for _, s := range l.spare {
			overlap += needy[s.end] - needy[s.start]
		}
		l.overlaps[offset], l.best = overlap, max(l.best, overlap)
	}
	meter.Work += int64(1 + choice.open*(2+len(l.spare))/6)
	return int(l.best)
}

// mostTelling returns the loop with the fewest offsets for how much it changes the need.
func (c *covering) mostTelling(repeat int) int {
	best, bestCount, bestEffect := model.None, 0, 0
	for _, i := range c.unplaced {
		l, choice := &c.loops[i], &c.choices[i]
		count := model.CeilDiv(choice.open*model.GCD(repeat, choice.cycle), choice.cycle)
		effect := min(l.size, len(c.need)-l.size) * (1 + len(l.spare))
		if best == model.None || count*bestEffect < bestCount*effect {
			best, bestCount, bestEffect = i, count, effect
		}
	}
	return best
}

func (c *covering) placingsOf(i, repeat int) []placing {
	choice := &c.choices[i]
	within := model.GCD(repeat, choice.cycle)
	placings := make([]placing, 0, min(choice.open, within))
	for _, offset := range choice.offsets[:choice.open] {
		if int(offset) < within {
			placings = append(placings, c.placing(i, int(offset)))
		}
	}
	return placings
}

func (c *covering) placing(i, offset int) placing {
	return placing{arc: i, offset: offset, waste: c.loops[i].size - int(c.loops[i].overlaps[offset])}
}

// tightPlacings returns those in which a spare time starts just when the need rises,
// if there are such times and the placings are no more than most.
func (c *covering) tightPlacings(repeat, most int, meter *effort.Meter) (placings []placing, fewer bool) {
	c.rises = c.rises[:0]
	before := c.need[len(c.need)-1]
	for t, need := range c.need[:repeat] {
		if need > max(before, 0) {
			c.rises = append(c.rises, t)
		}
		before = need
	}
	for _, i := range c.unplaced {
		c.tight = c.choices[i].tightOffsets(c.rises, c.tight, meter)
		if len(placings)+len(c.tight) > most {
			return nil, false
		}
		for _, offset := range c.tight {
			placings = append(placings, c.placing(i, offset))
		}
	}
	return placings, len(c.rises) > 0
}
