// Package staircase keeps what is known of the trade between vehicles and
// change: the best step found for each fleet, and what is proven about it. What
// counts as a change, such as a line, a route or a turn, is the caller's matter.
package staircase

import (
	"maps"
	"slices"
)

// Step is a valid plan.
type Step[S any] interface {
	// Counts returns its fleet and its number of changes.
	Counts() (vehicles, changed int)
	// Nearer breaks the tie with a step of the same counts.
	Nearer(other S) bool
}

// Ledger holds the steps and their proofs. The zero value knows nothing.
type Ledger[S Step[S]] struct {
	// Steps have ever fewer vehicles and ever more changes. Only Add may change their counts.
	Steps []S
	// Bound is a fleet that no plan goes below.
	Bound int
	// needs says, by fleet, how many changes at least it takes to reach that or a smaller one.
	needs map[int]int
}

// Clone returns a copy that shares only what the steps point to.
func (l *Ledger[S]) Clone() Ledger[S] {
	return Ledger[S]{Steps: slices.Clone(l.Steps), Bound: l.Bound, needs: maps.Clone(l.needs)}
}

// Absorb adds the steps and proofs of another ledger.
func (l *Ledger[S]) Absorb(other *Ledger[S]) {
	for _, step := range other.Steps {
		l.Add(step)
	}
	for vehicles, changed := range other.needs {
		l.Prove(vehicles, changed)
	}
	l.Bound = max(l.Bound, other.Bound)
}

// At returns the step with the fewest changes among those of at most this fleet, or nil.
func (l *Ledger[S]) At(vehicles int) *S {
	i := l.position(vehicles)
	if i == len(l.Steps) {
		return nil
	}
	return &l.Steps[i]
}

// position returns the index of the first step of at most this fleet.
func (l *Ledger[S]) position(vehicles int) int {
	i, _ := slices.BinarySearchFunc(l.Steps, vehicles, func(s S, vehicles int) int {
		own, _ := s.Counts()
		return vehicles - own
	})
	return i
}

// Smallest returns the smallest fleet reached, or the given one if that is less.
func (l *Ledger[S]) Smallest(fleet int) int {
	if len(l.Steps) == 0 {
		return fleet
	}
	vehicles, _ := l.Steps[len(l.Steps)-1].Counts()
	return min(fleet, vehicles)
}

// ImprovedBy reports whether Add would take a step. A smaller fleet beats a larger with as many changes.
func (l *Ledger[S]) ImprovedBy(step S) bool {
	vehicles, changed := step.Counts()
	rival := l.At(vehicles)
	if rival == nil {
		return true
	}
	rivalVehicles, rivalChanged := (*rival).Counts()
	if vehicles == rivalVehicles && changed == rivalChanged {
		return step.Nearer(*rival)
	}
	return changed < rivalChanged
}

// Add takes a step unless another beats it, and drops those that it beats.
func (l *Ledger[S]) Add(step S) {
	if !l.ImprovedBy(step) {
		return
	}
	vehicles, changed := step.Counts()
	l.Steps = slices.DeleteFunc(l.Steps, func(other S) bool {
		otherVehicles, otherChanged := other.Counts()
		return otherVehicles >= vehicles && otherChanged >= changed
	})
	l.Steps = slices.Insert(l.Steps, l.position(vehicles), step)
}

// Prove records that every plan of at most this fleet has at least so many changes.
func (l *Ledger[S]) Prove(vehicles, changed int) {
	if l.needs == nil {
		l.needs = map[int]int{}
	}
	l.needs[vehicles] = max(l.needs[vehicles], changed)
}

// Needs returns how many changes a fleet is proven to take. What a larger one takes, it takes too.
func (l *Ledger[S]) Needs(vehicles int) (changed int) {
	for larger, needed := range l.needs {
		if larger >= vehicles {
			changed = max(changed, needed)
		}
	}
	return changed
}

// Proven reports whether no fewer changes reach a step's fleet.
func (l *Ledger[S]) Proven(step S) bool {
	vehicles, changed := step.Counts()
	return changed <= l.Needs(vehicles)
}

// Settled reports whether a fleet is out of reach, or reached with the fewest changes.
func (l *Ledger[S]) Settled(vehicles int) bool {
	if vehicles < l.Bound {
		return true
	}
	best := l.At(vehicles)
	if best == nil {
		return false
	}
	_, changed := (*best).Counts()
	return changed <= l.Needs(vehicles)
}

// Open returns the fleets below today's that are not settled, from the largest
// down to the first that no step reaches. The staircase is complete when there is none.
func (l *Ledger[S]) Open(today int) (fleets []int) {
	for vehicles := today - 1; vehicles >= l.Smallest(today)-1; vehicles-- {
		if !l.Settled(vehicles) {
			fleets = append(fleets, vehicles)
		}
	}
	return fleets
}
