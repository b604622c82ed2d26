package exact

import (
	"cmp"
	"slices"
)

// reason says why a literal is true: a clause's index, or one of the below.
type reason int32

const decided reason = -1

// impliedBy is the reason for a literal that follows from one false literal.
func impliedBy(other Lit) reason { return -2 - reason(other) }

type clause struct {
	lits []Lit // the first two are watched; nil once deleted
	glue int32 // the number of levels when it was learnt; zero for the problem's own
	used int64 // the number of conflicts when it last took part in one
}

type watch struct {
	clause  reason // decided for a clause of two literals, which is stored in its watches alone
	blocker Lit
}

type clauseStore struct {
	all       []clause
	free      []reason
	learnt    int
	reduction int
}

func (s *Solver) assign(l Lit, why reason) {
	v := &s.variables[l.variable()]
	v.level, v.reason = int32(len(s.levels)), why
	s.truth[l], s.truth[l.Not()] = 1, -1
	s.trail = append(s.trail, l)
}

// addClause adds one of the problem's own clauses, at the root.
func (s *Solver) addClause(given []Lit) {
	lits := slices.Clone(given)
	slices.Sort(lits)
	lits = slices.DeleteFunc(slices.Compact(lits), func(l Lit) bool { return s.truth[l] < 0 })
	for i, l := range lits {
		if s.truth[l] > 0 || i > 0 && lits[i-1] == l.Not() {
			return
		}
	}
	switch len(lits) {
	case 0:
		s.refuted = true
	case 1:
		s.assign(lits[0], decided)
	default:
		s.attach(lits, 0)
	}
}

// attach watches a clause and returns it as the reason for its first literal.
func (s *Solver) attach(lits []Lit, glue int32) reason {
	store, id, why := &s.clauses, decided, impliedBy(lits[1])
	if len(lits) > 2 {
		if last := len(store.free) - 1; last >= 0 {
			id, store.free = store.free[last], store.free[:last]
		} else {
			id, store.all = reason(len(store.all)), append(store.all, clause{})
		}
		store.all[id], why = clause{lits, glue, s.conflicts}, id
		store.learnt++
	}
	s.watch(lits[0], watch{id, lits[1]})
	s.watch(lits[1], watch{id, lits[0]})
	return why
}

func (s *Solver) watch(l Lit, w watch) {
	list := &s.literals[l.Not()].watches
	*list = append(*list, w)
}

// propagate draws all conclusions, the cheap ones from clauses first. On
// failure s.conflict holds a clause whose literals are all false.
func (s *Solver) propagate() bool {
	for {
		for ; s.propagated < len(s.trail); s.propagated++ {
			if l := s.trail[s.propagated]; !s.propagateChoices(l) || !s.propagateClauses(l) {
				return false
			}
		}
		if s.applied == len(s.trail) {
			return true
		}
		s.applied++
		if !s.apply(s.trail[s.applied-1]) {
			return false
		}
	}
}

func (s *Solver) propagateChoices(l Lit) bool {
	for _, id := range s.literals[l].choices {
		s.work += int64(len(s.choices[id]))
		for _, other := range s.choices[id] {
			switch {
			case other == l:
			case s.truth[other] == 0:
				s.assign(other.Not(), impliedBy(l.Not()))
			case s.truth[other] > 0:
				s.conflict = append(s.conflict[:0], l.Not(), other.Not())
				return false
			}
		}
	}
	return true
}

func (s *Solver) propagateClauses(l Lit) bool {
	watches, falsified := s.literals[l].watches, l.Not()
	s.work += int64(len(watches)) + 6
	kept := 0
	for i, w := range watches {
		if s.truth[w.blocker] <= 0 && w.clause != decided && s.rewatch(&w, falsified) {
			continue
		}
		watches[kept] = w
		kept++
		switch {
		case s.truth[w.blocker] > 0:
		case s.truth[w.blocker] == 0 && w.clause == decided:
			s.assign(w.blocker, impliedBy(falsified))
		case s.truth[w.blocker] == 0:
			s.assign(w.blocker, w.clause)
		default:
			s.conflict = append(s.conflict[:0], w.blocker, falsified)
			if w.clause != decided {
				s.conflict = append(s.conflict[:0], s.clauses.all[w.clause].lits...)
			}
			s.literals[l].watches = append(watches[:kept], watches[i+1:]...)
			return false
		}
	}
	s.literals[l].watches = watches[:kept]
	return true
}

// rewatch moves a watch off a false literal if it can. Either way the blocker
// becomes the clause's other watched literal.
func (s *Solver) rewatch(w *watch, falsified Lit) bool {
	lits := s.clauses.all[w.clause].lits
	if lits[0] == falsified {
		lits[0], lits[1] = lits[1], falsified
	}
	s.work += 4
	if w.blocker = lits[0]; s.truth[w.blocker] > 0 {
		return false
	}
	for i := 2; i < len(lits); i++ {
		if s.truth[lits[i]] >= 0 {
			lits[1], lits[i] = lits[i], falsified
			s.watch(lits[1], *w)
			s.work += int64(i) / 2
			return true
		}
	}
	s.work += int64(len(lits)) / 2
	return false
}

const (
	firstReduction = 3000 // clauses kept before any is dropped
	reductionStep  = 200
	keptGlue       = 3 // clauses this tight are never dropped
)

// reduce drops the less useful half of the learnt clauses, at the root.
func (s *Solver) reduce() {
	store := &s.clauses
	if store.learnt < firstReduction+store.reduction {
		return
	}
	var candidates []reason
	for id, c := range store.all {
		if c.lits != nil && c.glue > keptGlue {
			candidates = append(candidates, reason(id))
		}
	}
	// A level of glue weighs as much as this many conflicts without use.
	const glueWeight = 100
	score := func(id reason) int64 { return store.all[id].used - glueWeight*int64(store.all[id].glue) }
	slices.SortStableFunc(candidates, func(a, b reason) int { return cmp.Compare(score(a), score(b)) })
	for _, id := range candidates[:len(candidates)/2] {
		store.all[id].lits = nil
		store.free = append(store.free, id)
	}
	store.learnt = len(candidates) - len(candidates)/2
	store.reduction += reductionStep
	for l := range s.literals {
		s.literals[l].watches = slices.DeleteFunc(s.literals[l].watches, func(w watch) bool {
			return w.clause != decided && store.all[w.clause].lits == nil
		})
	}
	s.work += int64(20*len(store.all) + len(s.literals))
}
