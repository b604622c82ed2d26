package savings

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/staircase"
)

// Step is a valid schedule, and how far it lies from today's times.
type Step struct {
	Schedule *model.Schedule
	Vehicles int
	model.Distance
	// Proven says that no fewer changed lines reach its fleet.
	Proven bool
}

// Counts returns the fleet and the changed lines.
func (s Step) Counts() (vehicles, changed int) { return s.Vehicles, s.Changed }

// Nearer prefers the smaller largest shift, and then the smaller total.
func (s Step) Nearer(other Step) bool { return s.Less(other.Distance) }

// Core is items of which every plan has at least one.
type Core []int

// ledger is what the workers know.
type ledger struct {
	staircase.Ledger[Step]
	// today is the fleet to beat.
	today      int
	cores      []Core
	infeasible bool
	// age is the work that each thread has done.
	age int64

	coresBefore int // in a fork: how many it began with
}

// Fork returns a copy for one worker's turn.
func (l *ledger) Fork() *ledger {
	return &ledger{Ledger: l.Clone(), today: l.today, cores: slices.Clip(l.cores), infeasible: l.infeasible, coresBefore: len(l.cores)}
}

// Merge adds what a fork has learnt.
func (l *ledger) Merge(fork *ledger) {
	l.Absorb(&fork.Ledger)
	l.cores = append(l.cores, fork.cores[fork.coresBefore:]...)
	l.infeasible = l.infeasible || fork.infeasible
}

// Done reports whether every fleet below today's is settled.
func (l *ledger) Done() bool {
	return l.infeasible || l.Open(l.today) == nil
}

// fleetOpen reports whether a fleet below the smallest one reached may still be possible.
func (l *ledger) fleetOpen() bool {
	return l.Bound < l.Smallest(l.today)
}

func (l *ledger) result() Result {
	r := Result{Bound: min(l.Bound, l.Smallest(l.today)), Infeasible: l.infeasible}
	for _, step := range l.Steps {
		if step.Vehicles < l.today {
			step.Proven = l.Proven(step)
			r.Steps = append(r.Steps, step)
		}
	}
	return r
}
