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

// Step is shifts, by way, with what they need and change. Minutes is the sum of their sizes.
type Step struct {
	Shifts                     []int
	Vehicles, Changed, Minutes int
	// Proven says that no shifts of fewer routes need as few vehicles.
	Proven bool

	tidy bool // no way can move back on its own
}

// front is the steps that no other beats, by falling fleet. The first has no shifts.
type front []Step

func (s Step) lighter(other Step) bool {
	return s.Changed < other.Changed || s.Changed == other.Changed && s.Minutes < other.Minutes
}

// at returns the lightest step with at most so many vehicles, or nil.
func (f front) at(vehicles int) *Step {
	if i, _ := slices.BinarySearchFunc(f, vehicles, func(s Step, v int) int { return v - s.Vehicles }); i < len(f) {
		return &f[i]
	}
	return nil
}

func (f front) best() Step { return f[len(f)-1] }

// offer adds a copy of a step, unless it is beaten. A smaller fleet beats a larger with as many changed routes.
func (f *front) offer(s Step) {
	rival := f.at(s.Vehicles)
	if rival != nil && rival.Vehicles == s.Vehicles && !s.lighter(*rival) {
		rival.tidy = rival.tidy || s.tidy && slices.Equal(s.Shifts, rival.Shifts)
		return
	}
	if rival != nil && rival.Vehicles < s.Vehicles && rival.Changed <= s.Changed {
		return
	}
	s.Shifts = slices.Clone(s.Shifts)
	*f = append(slices.DeleteFunc(*f, func(other Step) bool { return other.Vehicles >= s.Vehicles && other.Changed >= s.Changed }), s)
	slices.SortFunc(*f, func(a, b Step) int { return b.Vehicles - a.Vehicles })
}

// record offers the present shifts, if they keep the limit.
func (s *state) record(f *front) {
	if s.changed <= s.MaxChanged {
		f.offer(Step{Shifts: s.shifts, Vehicles: s.fleet.Vehicles, Changed: s.changed, Minutes: s.minutes})
	}
}
