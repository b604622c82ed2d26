package shift

import (
	"context"
	"slices"
)

// state is a set of shifts with the fleet that it needs.
type state struct {
	*fleet
	shifts           []int // by way
	movedWays        []int // by route
	changed, minutes int
	zones            []int32 // scratch
}

// change gives a way another shift.
type change struct{ way, shift int }

func newState(l *layout) *state {
	return &state{fleet: newFleet(l), shifts: make([]int, len(l.Ways)), movedWays: make([]int, l.Routes)}
}

// work is in the project's units of about 10 ns.
func (s *state) work() int64 { return s.steps / 3 }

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
func (s *state) apply(changes []change) {
	for i, c := range changes {
		s.move(c.way, c.shift-s.shifts[c.way])
		changes[i] = s.count(c)
	}
	s.zones = s.zones[:0]
	for _, c := range changes {
		s.loosen(c.way)
		for _, zone := range s.ways[c.way].zones {
			s.zones = including(s.zones, zone)
		}
	}
	for _, zone := range s.zones {
		s.mend(zone)
	}
}

// load goes to other shifts. If it fails, the state is of no more use.
func (s *state) load(ctx context.Context, shifts []int) error {
	const mostToMend = 300 // jobs; for more, a new matching is quicker
	var changes []change
	jobs := 0
	for way, shift := range shifts {
		if shift != s.shifts[way] {
			changes, jobs = append(changes, change{way, shift}), jobs+len(s.ways[way].starts)
		}
	}
	if jobs <= mostToMend {
		s.apply(changes)
		return nil
	}
	for _, c := range changes {
		s.move(c.way, c.shift-s.shifts[c.way])
		s.count(c)
	}
	by := func(way int32) int { return shifts[way] }
	before, err := s.match(ctx, by, by)
	if err == nil {
		const stepsPerJob = 300
		s.adopt(before)
		s.steps += stepsPerJob * int64(len(before))
	}
	return err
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
		f.offer(Step{Shifts: s.shifts, Vehicles: s.vehicles, Changed: s.changed, Minutes: s.minutes})
	}
}
