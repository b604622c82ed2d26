package pesp

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/pesp/internal/reduced"
)

// conflictWork bounds the search for a small conflict, which is only an explanation.
const conflictWork = 300_000_000

// findConflict returns activities that cannot all be kept, in a network that
// has no timetable. Given enough work, none of them can be left out.
func (s *search) findConflict(ctx context.Context) []int {
	var conflict []int
	for i, a := range s.scaled {
		if a.Span < s.network.Period-1 {
			conflict = append(conflict, i)
		}
	}
	s.left = min(max(s.left, workPerEffort), conflictWork)
	if core, ok := s.coreOf(ctx, conflict); ok {
		conflict = core
	}
	for needed := 0; needed < len(conflict) && s.left > 0 && ctx.Err() == nil; {
		// A core keeps the order, and all that were found to be needed.
		dropped := conflict[needed]
		if core, ok := s.coreOf(ctx, slices.Delete(slices.Clone(conflict), needed, needed+1)); ok {
			conflict = core
			needed, _ = slices.BinarySearch(conflict, dropped)
		} else {
			needed++
		}
	}
	return conflict
}

// coreOf returns the activities to blame, if it proves that the given ones have no timetable.
func (s *search) coreOf(ctx context.Context, chosen []int) (core []int, ok bool) {
	if ctx.Err() != nil {
		return nil, false
	}
	number := map[int]int{} // the events in use, so that a small set makes a small model
	renumber := func(event int) int {
		if _, seen := number[event]; !seen {
			number[event] = len(number)
		}
		return number[event]
	}
	activities := make([]reduced.Activity, len(chosen))
	for i, index := range chosen {
		a := s.scaled[index]
		activities[i] = reduced.Activity{From: renumber(a.From), To: renumber(a.To), Lower: a.Lower, Span: a.Span}
	}
	switches := make([]exact.Lit, len(chosen))
	model := newExactModel(s.network.Period, len(number), activities, switches)
	status := model.Solve(ctx, max(1, s.left), switches...)
	s.left -= model.Work() + 100*int64(len(chosen)+1)
	if status != exact.Infeasible {
		return nil, false
	}
	blamed := model.Core()
	slices.Sort(blamed)
	for i, index := range chosen {
		if _, found := slices.BinarySearch(blamed, switches[i]); found {
			core = append(core, index)
		}
	}
	return core, true
}
