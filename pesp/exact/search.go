package exact

import (
	"context"
	"math"
	"math/bits"
	"slices"
)

// restarts paces the returns to the root by the Luby sequence.
type restarts struct {
	count uint64
	due   int64 // the number of conflicts at which the next one comes
}

const restartUnit = 128 // conflicts

func luby(i uint64) int64 {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len64(i)-1) - 1
	}
	return int64(i+1) / 2
}

// Solve searches for a solution in which the assumptions hold, for at most
// work more units, or with no limit if work is zero.
func (s *Solver) Solve(ctx context.Context, work int64, assumptions ...Lit) Status {
	s.core = s.core[:0]
	if !slices.Equal(assumptions, s.assumptions) {
		s.accepts(assumptions)
		s.assumptions = append(s.assumptions[:0], assumptions...)
	}
	if s.invalid {
		return Invalid
	}
	const pollEvery = 50_000
	start := s.Work()
	for poll := start; !s.refuted; {
		if len(s.levels) == 0 {
			s.graph.Settle()
		}
		if !s.propagate() {
			s.recover()
			continue
		}
		now := s.Work()
		if work > 0 && now-start >= work {
			return Stopped
		}
		if now >= poll {
			if poll = now + pollEvery; ctx.Err() != nil {
				return Stopped
			}
		}
		if status := s.decide(); status != Stopped {
			return status
		}
	}
	return Infeasible
}

// recover learns from a conflict, and restarts when that is due.
func (s *Solver) recover() {
	if s.refuted = len(s.levels) == 0; s.refuted {
		return
	}
	s.conflicts++
	s.learn()
	if s.conflicts >= s.restarts.due {
		s.restarts.count++
		s.restarts.due = s.conflicts + restartUnit*luby(s.restarts.count)
		s.backtrack(0)
		s.reduce()
	}
}

// decide opens a level, or returns the answer if there is nothing to decide.
func (s *Solver) decide() Status {
	var next Lit
	if len(s.levels) < len(s.assumptions) {
		if next = s.assumptions[len(s.levels)]; s.truth[next] < 0 {
			s.findCore(next)
			return Infeasible
		}
	} else if next = s.pick(); next == Always {
		return Feasible
	}
	if len(s.levels) == 0 {
		s.graph.Settle()
	}
	s.levels = append(s.levels, level{len(s.trail), s.graph.Mark()})
	if s.truth[next] == 0 {
		s.assign(next, decided)
	}
	return Stopped
}

// pick returns the literal to try next, or Always if the times are a solution.
func (s *Solver) pick() Lit {
	s.queueBreaches()
	for len(s.order.heap) > 0 {
		v := s.order.pop()
		s.work += 12
		switch l := Lit(2 * v); {
		case s.truth[l] != 0:
		case s.variables[v].lazy && s.variables[v].window != none:
			if value := s.pickCondition(l); value != Always {
				return value
			}
		case s.variables[v].lazy:
		case s.variables[v].window == none:
			s.order.insert(v)
			return s.pickOption(l)
		default:
			if side := s.pickSide(l); side != Always {
				return side
			}
		}
	}
	return Always
}

// pickSide returns the nearer side of a window, or Always to leave it open.
// A window that holds is left open, so that its times stay free to move,
// unless it was in recent conflicts: those clauses need it to have a value.
func (s *Solver) pickSide(l Lit) Lit {
	v := &s.variables[l.variable()]
	w := &s.windows.all[v.window]
	if s.truth[w.when] <= 0 {
		return Always
	}
	ahead, behind := s.shortfalls(w, v.offset)
	if min(ahead, behind) <= 0 && s.Activity(l) < 1 {
		return Always
	}
	if ahead <= behind {
		return l
	}
	return l.Not()
}

// pickOption returns a literal that settles the choice that l is part of.
func (s *Solver) pickOption(l Lit) Lit {
	if len(s.literals[l].choices) == 0 {
		if phase := s.variables[l.variable()].phase; phase != Always {
			return phase
		}
		return l.Not()
	}
	best, nearest := l, int64(math.MaxInt64)
	for _, option := range s.choices[s.literals[l].choices[0]] {
		if s.truth[option] != 0 {
			continue
		}
		if s.variables[option.variable()].phase == option {
			return option
		}
		if distance := s.distance(option); distance < nearest {
			best, nearest = option, distance
		}
	}
	return best
}

// distance returns how far the times are from what a literal asks for.
func (s *Solver) distance(l Lit) int64 {
	total := max(0, -s.room(s.literals[l].gaps))
	for _, id := range s.literals[l].windows {
		_, distance := s.breach(&s.windows.all[id])
		total += max(0, distance)
	}
	return total
}

func (s *Solver) backtrack(to int) {
	if len(s.levels) <= to {
		return
	}
	target := s.levels[to]
	for _, l := range s.trail[target.trail:] {
		v := &s.variables[l.variable()]
		v.phase, v.applied = l, false
		s.truth[l], s.truth[l.Not()] = 0, 0
		s.order.insert(l.variable())
	}
	s.work += int64(4 * (len(s.trail) - target.trail))
	s.graph.Undo(target.graph)
	s.trail, s.levels = s.trail[:target.trail], s.levels[:to]
	s.propagated, s.applied = target.trail, target.trail
}
