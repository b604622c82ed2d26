package savings

import (
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// Step is a valid schedule, and how far it lies from today's times.
type Step struct {
	Schedule *model.Schedule
	Vehicles int
	model.Distance
	// Proven says that no fewer changed lines reach its fleet.
	Proven bool
}

// ledger is what is known. Each worker has its own copy for a round, and the
// copies are then merged in a fixed order, so no result depends on timing.
type ledger struct {
	// steps have ever fewer vehicles and ever more changed lines.
	steps []Step
	cores [][]int
	// needs says, by fleet, how many lines at least must change for it or a smaller one.
	needs      map[int]int
	bound      int
	infeasible bool
}

func (l *ledger) fork() *ledger {
	fork := *l
	fork.steps, fork.cores, fork.needs = slices.Clone(l.steps), slices.Clip(l.cores), maps.Clone(l.needs)
	return &fork
}

func (l *ledger) merge(fork *ledger, knownCores int) {
	for _, step := range fork.steps {
		l.add(step)
	}
	for vehicles, lines := range fork.needs {
		l.needs[vehicles] = max(l.needs[vehicles], lines)
	}
	l.cores = append(l.cores, fork.cores[knownCores:]...)
	l.bound, l.infeasible = max(l.bound, fork.bound), l.infeasible || fork.infeasible
}

// best returns the step with the fewest changed lines among those of at most this fleet, or nil.
func (l *ledger) best(vehicles int) *Step {
	if i := slices.IndexFunc(l.steps, func(s Step) bool { return s.Vehicles <= vehicles }); i >= 0 {
		return &l.steps[i]
	}
	return nil
}

func (l *ledger) improvedBy(step Step) bool {
	known := l.best(step.Vehicles)
	return known == nil || step.Changed < known.Changed || step.Vehicles == known.Vehicles && step.Less(known.Distance)
}

func (l *ledger) add(step Step) {
	if !l.improvedBy(step) {
		return
	}
	l.steps = slices.DeleteFunc(l.steps, func(s Step) bool { return s.Vehicles >= step.Vehicles && s.Changed >= step.Changed })
	position, _ := slices.BinarySearchFunc(l.steps, step, func(a, b Step) int { return b.Vehicles - a.Vehicles })
	l.steps = slices.Insert(l.steps, position, step)
}

// fewestChanged returns how many lines are proven to change for a fleet. What a larger one needs, it needs too.
func (l *ledger) fewestChanged(vehicles int) (lines int) {
	for larger, needed := range l.needs {
		if larger >= vehicles {
			lines = max(lines, needed)
		}
	}
	return lines
}

// settled reports whether a fleet is out of reach, or reached with the fewest changed lines.
func (l *ledger) settled(vehicles int) bool {
	known := l.best(vehicles)
	return l.infeasible || vehicles < l.bound || known != nil && known.Changed <= l.fewestChanged(vehicles)
}

// smallest returns the smallest fleet reached, or the given one if that is less.
func (l *ledger) smallest(fleet int) int {
	if len(l.steps) > 0 {
		return min(fleet, l.steps[len(l.steps)-1].Vehicles)
	}
	return fleet
}
