package spacing

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// backtracker is an exact search that places one arc after another. An offset is
// closed only when no solution has it, given the arcs that are placed. So each step
// may use its own argument for what to try.
type backtracker struct {
	choices []choice // by arc
	stack   []level
	guide   guide
}

// guide is what a backtracker knows of its problem.
type guide interface {
	// solved reports whether any offsets of the other arcs complete a solution.
	solved() bool
	// branch returns placings of which a solution has one, if there is any.
	branch(meter *effort.Meter) []placing
	// apply makes a placing, or with sign -1 takes it back.
	apply(p placing, sign int)
}

// choice is the offset of an arc.
type choice struct {
	arc
	twin   int // the first arc that is interchangeable with it
	placed bool
	chosen int

	// The open offsets are the first of these. A larger count opens them again.
	offsets, position []int32
	open              int
}

// placing gives an arc an offset. Those of least waste are tried first.
type placing struct{ arc, offset, waste int }

// level is a step of the search.
type level struct {
	placings []placing
	next     int
	open     []int // by arc
}

// The work of a level, and of each of its placings.
const (
	workPerLevel   = 20
	workPerPlacing = 5
)

// newExactSearch returns the search that suits a question.
func newExactSearch(q *question, meter *effort.Meter) search {
	b := &backtracker{}
	first := map[arc]int{}
	for i, a := range q.arcs {
		a.weight = model.Mod(a.weight, a.period)
		if _, known := first[a]; !known {
			first[a] = i
		}
		c := choice{arc: a, twin: first[a], placed: a.isInert(), open: a.cycle, offsets: make([]int32, a.cycle)}
		for offset := range c.offsets {
			c.offsets[offset] = int32(offset)
		}
		c.position = slices.Clone(c.offsets)
		b.choices = append(b.choices, c)
	}
	meter.Work += int64(q.period * len(q.arcs))
	if q.terminals == 1 {
		b.guide = newCovering(q, b)
	} else {
		b.guide = newWaiting(q, b)
	}
	return b
}

func (c *choice) isOpen(offset int) bool { return int(c.position[offset]) < c.open }

func (c *choice) close(offset int) {
	if c.isOpen(offset) {
		c.open--
		at, last := c.position[offset], c.offsets[c.open]
		c.offsets[at], c.position[last] = last, at
		c.offsets[c.open], c.position[offset] = int32(offset), int32(c.open)
	}
}

func (b *backtracker) run(meter *effort.Meter, deadline int64) (answer, []int) {
	for !b.guide.solved() {
		if meter.Past(deadline) {
			return undecided, nil
		}
		l := level{placings: b.guide.branch(meter)}
		if len(l.placings) > 0 {
			slices.SortStableFunc(l.placings, func(p, q placing) int { return cmp.Compare(p.waste, q.waste) })
			l.open = make([]int, len(b.choices))
			for i := range b.choices {
				l.open[i] = b.choices[i].open
			}
			b.stack = append(b.stack, l)
		}
		meter.Work += int64(workPerLevel + workPerPlacing*len(l.placings) + len(b.choices))
		if !b.advance() {
			return no, nil
		}
	}
	offsets := make([]int, len(b.choices))
	for i := range b.choices {
		offsets[i] = b.choices[i].chosen
	}
	return yes, offsets
}

// advance makes the next placing, at the deepest level that has one.
func (b *backtracker) advance() bool {
	for ; len(b.stack) > 0; b.stack = b.stack[:len(b.stack)-1] {
		l := &b.stack[len(b.stack)-1]
		if l.next > 0 {
			b.retract(l)
		}
		if l.next < len(l.placings) {
			p := l.placings[l.next]
			l.next++
			b.choices[p.arc].placed, b.choices[p.arc].chosen = true, p.offset
			b.guide.apply(p, 1)
			return true
		}
	}
	return false
}

// retract takes back a level's last placing. No solution has it, given the levels
// above, so none has that offset for an interchangeable arc.
func (b *backtracker) retract(l *level) {
	failed := l.placings[l.next-1]
	b.choices[failed.arc].placed = false
	b.guide.apply(failed, -1)
	for i := range b.choices {
		c := &b.choices[i]
		c.open = l.open[i]
		if c.twin == b.choices[failed.arc].twin && !c.placed {
			c.close(failed.offset)
			l.open[i] = c.open
		}
	}
}

// repeat returns the time after which the placed arcs repeat. Turning the clock by
// that makes one solution of another, so a step need look only within it.
func (b *backtracker) repeat() int {
	repeat := 1
	for i := range b.choices {
		if c := &b.choices[i]; c.placed && !c.isInert() {
			repeat = lcm(repeat, c.cycle)
		}
	}
	return repeat
}

// candidates returns the arcs to be placed, but only one of those that are interchangeable.
func (b *backtracker) candidates(buffer []int) []int {
	buffer = buffer[:0]
	for i := range b.choices {
		c := &b.choices[i]
		if !c.placed && (c.twin == i || !slices.ContainsFunc(buffer, func(k int) bool { return b.choices[k].twin == c.twin })) {
			buffer = append(buffer, i)
		}
	}
	return buffer
}

// tightOffsets returns the open offsets at which a vehicle of an arc is ready just at
// one of some times.
//
// Delay all arcs that are not placed together, on the same vehicles, for as long as no
// stock falls below zero. If one more unit is too much, one of them brings a vehicle
// just when the placed ones need it. If no delay is too much, some delay makes any
// arrival meet any such time. So if there is a tight offset at all, open or not, then
// some solution has one.
func (c *choice) tightOffsets(needed, buffer []int, meter *effort.Meter) []int {
	buffer = buffer[:0]
	delay := c.offset(c.weight)
	for repetition := range c.frequency / c.copies {
		ready := c.time(delay, repetition)
		for _, t := range needed {
			if offset := model.Mod(t-ready, c.cycle); c.isOpen(offset) {
				buffer = append(buffer, offset)
			}
		}
	}
	meter.Work += int64(2 + 2*len(needed)*c.frequency/c.copies)
	slices.Sort(buffer)
	return slices.Compact(buffer)
}
