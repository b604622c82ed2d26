package exact

import "slices"

// analysis is the working memory for learning from a conflict.
type analysis struct {
	learnt []Lit
	marked []int32 // variables whose seen flag is set
	levels []int32
}

// antecedents returns the false literals that forced a variable's value; the
// slice may also hold the variable's own literal.
func (s *Solver) antecedents(v int32, one *[1]Lit) []Lit {
	why := s.variables[v].reason
	if why >= 0 {
		s.work += int64(len(s.clauses.all[why].lits))
		return s.clauses.all[why].lits
	}
	one[0] = Lit(-2 - why)
	return one[:]
}

// mark flags a variable as seen and reports whether it is new and not a fact.
func (s *Solver) mark(v int32) bool {
	if s.variables[v].seen || s.variables[v].level == 0 {
		return false
	}
	s.variables[v].seen = true
	s.analysis.marked = append(s.analysis.marked, v)
	return true
}

func (s *Solver) unmark(keep int) {
	for _, v := range s.analysis.marked[keep:] {
		s.variables[v].seen = false
	}
	s.analysis.marked = s.analysis.marked[:keep]
}

// learn resolves the conflict down to its first unique implication point,
// jumps back, and asserts the clause.
func (s *Solver) learn() {
	var one [1]Lit
	learnt := append(s.analysis.learnt[:0], Always)
	open, position := 0, len(s.trail)
	for lits := s.conflict; ; {
		for _, l := range lits {
			if v := l.variable(); s.mark(v) {
				s.order.bump(v)
				if s.work += 8; int(s.variables[v].level) == len(s.levels) {
					open++
				} else {
					learnt = append(learnt, l)
				}
			}
		}
		position--
		for !s.variables[s.trail[position].variable()].seen {
			position--
		}
		if open--; open == 0 {
			break
		}
		v := s.trail[position].variable()
		if why := s.variables[v].reason; why >= 0 {
			s.clauses.all[why].used = s.conflicts
		}
		lits = s.antecedents(v, &one)
	}
	learnt[0] = s.trail[position].Not()
	rest := slices.DeleteFunc(learnt[1:], func(l Lit) bool { return s.implied(l.variable(), 0) })
	s.analysis.learnt = learnt[:1+len(rest)]
	s.unmark(0)
	s.order.decay()
	s.assert(slices.Clone(s.analysis.learnt))
}

// implied reports whether a variable's value follows from the marked ones.
func (s *Solver) implied(v int32, depth int) bool {
	const maxDepth = 6
	if s.variables[v].reason == decided || depth > maxDepth {
		return false
	}
	var one [1]Lit
	for _, l := range s.antecedents(v, &one) {
		u := l.variable()
		if u == v || s.variables[u].seen || s.variables[u].level == 0 {
			continue
		}
		if !s.implied(u, depth+1) {
			return false
		}
		s.mark(u)
	}
	return true
}

// assert jumps to the level at which a learnt clause forces its first literal.
func (s *Solver) assert(lits []Lit) {
	if len(lits) == 1 {
		s.backtrack(0)
		s.assign(lits[0], decided)
		return
	}
	levels, highest := s.analysis.levels[:0], 1
	for i := 1; i < len(lits); i++ {
		levels = append(levels, s.variables[lits[i].variable()].level)
		if levels[i-1] > levels[highest-1] {
			highest = i
		}
	}
	lits[1], lits[highest] = lits[highest], lits[1]
	s.backtrack(int(levels[highest-1]))
	slices.Sort(levels)
	s.analysis.levels = levels
	s.work += int64(8*len(lits)) + 40
	s.assign(lits[0], s.attach(lits, int32(len(slices.Compact(levels))+1)))
}

// findCore collects the assumptions that made another one false.
func (s *Solver) findCore(failed Lit) {
	var one [1]Lit
	s.core = append(s.core[:0], failed)
	s.mark(failed.variable())
	for _, l := range slices.Backward(s.trail) {
		switch {
		case !s.variables[l.variable()].seen:
		case s.variables[l.variable()].reason == decided:
			s.core = append(s.core, l)
		default:
			for _, cause := range s.antecedents(l.variable(), &one) {
				s.mark(cause.variable())
			}
		}
	}
	s.unmark(0)
}
