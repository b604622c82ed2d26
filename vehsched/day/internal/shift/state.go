package shift

import (
	"cmp"
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/day/internal/flow"
)

// state is a set of shifts with the fleet that it needs. Once its context has ended, it is of no more use.
type state struct {
	*layout
	fleet            *flow.Matching
	shifts           []int // by way
	movedWays        []int // by route
	changed, minutes int
}

// change gives a way another shift.
type change struct{ way, shift int }

func newState(l *layout) *state {
	return &state{layout: l, fleet: l.unshifted.Clone(), shifts: make([]int, len(l.Ways)), movedWays: make([]int, l.Routes)}
}

// work is in the project's units of about 10 ns.
func (s *state) work() int64 { return s.fleet.Steps / 2 }

// rise returns by how much the fleet's present cut demands more of a zone, or of all, if a way has another shift.
func (s *state) rise(zone int32, c change) int {
	jobs := &s.ways[c.way]
	return s.fleet.Excess(zone, jobs.starts, jobs.ends, minute*(c.shift-s.shifts[c.way])) - s.fleet.Excess(zone, jobs.starts, jobs.ends, 0)
}

// count books a change without moving any time, and returns the one that undoes it.
func (s *state) count(c change) change {
	old, moved := s.shifts[c.way], &s.movedWays[s.Ways[c.way].Route]
	s.changed -= min(*moved, 1)
	*moved += min(abs(c.shift), 1) - min(abs(old), 1)
	s.changed += min(*moved, 1)
	s.shifts[c.way], s.minutes = c.shift, s.minutes+abs(c.shift)-abs(old)
	return change{c.way, old}
}

// apply makes changes to different ways, and turns them into those that undo them.
func (s *state) apply(ctx context.Context, changes []change) error {
	for i, c := range changes {
		s.fleet.Move(s.ways[c.way].starts, s.ways[c.way].ends, minute*(c.shift-s.shifts[c.way]))
		changes[i] = s.count(c)
	}
	return cmp.Or(s.fleet.Mend(ctx), ctx.Err())
}

// load goes to other shifts.
func (s *state) load(ctx context.Context, shifts []int) error {
	var changes []change
	for way, shift := range shifts {
		if shift != s.shifts[way] {
			changes = append(changes, change{way, shift})
		}
	}
	return s.apply(ctx, changes)
}

// record offers the present shifts, if they keep the limit.
func (s *state) record(known *knowledge) {
	for at, p := range s.parts {
		if need := p.sum(s.fleet.Needs); need < known.parts[at].fewest && s.changed <= s.MaxChanged {
			known.parts[at].merge(partKnowledge{fewest: need, shifts: slices.Clone(s.shifts)})
		}
	}
	step := Step{Vehicles: s.fleet.Vehicles, Changed: s.changed, Minutes: s.minutes}
	if s.changed <= s.MaxChanged && known.ImprovedBy(step) {
		step.Shifts = slices.Clone(s.shifts)
		known.Add(step)
	}
}
