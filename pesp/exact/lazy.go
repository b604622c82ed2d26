package exact

// Lazy literals spare the search the decisions that do not matter. Each has a
// default, and a solution may leave it open; Holds is then false of it and of its
// negation. That is right only if the defaults keep every clause that is not
// yet true. So a clause may have at most one lazy literal that is false by
// default, as those of a counter do: unit propagation then sets that one in time.

// NewConsequence adds a lazy literal that is false by default. The search never
// decides on it: only clauses and assumptions give it a value.
func (s *Solver) NewConsequence() Lit {
	l := s.newVariable(none, 0)
	s.variables[l.variable()].lazy = true
	return l
}

// NewCondition adds a lazy literal that is true by default. When it is true, the
// gaps ahead hold, and when it is false, those behind. The search decides on it
// only when the times break a gap ahead, or while it takes part in conflicts.
// The solver keeps the slices.
func (s *Solver) NewCondition(ahead, behind []Gap) Lit {
	if !s.accepts(nil, ahead...) || !s.accepts(nil, behind...) {
		return s.NewConsequence()
	}
	id := s.addWindow(window{when: Always, ahead: ahead, behind: behind})
	l := s.side(id, 0)
	s.variables[l.variable()].lazy = true
	return l
}

// pickCondition returns the value that the present times give a condition, or Always to leave it open.
func (s *Solver) pickCondition(l Lit) Lit {
	w := &s.windows.all[s.variables[l.variable()].window]
	switch {
	case s.room(w.ahead) < 0:
		return l.Not()
	case s.Activity(l) >= 1:
		return l
	}
	return Always
}
