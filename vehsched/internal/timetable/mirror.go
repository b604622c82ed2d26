package timetable

import "github.com/taktfleet/taktfleet/pesp/exact"

// solver is the exact solver, extended to the sums of times that symmetry needs.
//
// The exact solver knows only differences. So where there are sums, each time
// gets a twin that stands for its negative, and each gap is stated again between
// the twins. Any true solution gives one of the doubled problem, so what that
// rules out is ruled out. Conversely, half the difference of a time and its twin
// keeps every gap, and is a whole number once makeWhole has asked for that.
type solver struct {
	*exact.Solver
	doubled bool
	times   int
	// zero is the time that is its own twin. It is 0 if there is none, as the first time is a trip's.
	zero exact.Time
}

// negated names the negative of a time in a gap.
func negated(t exact.Time) exact.Time { return ^t }

// exactTimes returns how many times the exact solver has.
func (s *solver) exactTimes() int {
	if s.doubled {
		return 2 * s.times
	}
	return s.times
}

// index returns the exact solver's time for a time, or for its negative.
func (s *solver) index(t exact.Time) exact.Time {
	switch {
	case !s.doubled:
		return t
	case t >= 0:
		return 2 * t
	case s.zero != 0 && negated(t) == s.zero:
		return 2 * s.zero
	}
	return 2*negated(t) + 1
}

func (s *solver) double(gaps []exact.Gap) []exact.Gap {
	if !s.doubled {
		return gaps
	}
	doubled := make([]exact.Gap, 0, 2*len(gaps))
	for _, gap := range gaps {
		own := exact.Gap{From: s.index(gap.From), To: s.index(gap.To), Min: gap.Min}
		twin := exact.Gap{From: s.index(negated(gap.To)), To: s.index(negated(gap.From)), Min: gap.Min}
		doubled = append(doubled, own, twin)
	}
	return doubled
}

// scale is how many times the exact solver counts each cost.
func (s *solver) scale() int {
	if s.doubled {
		return 2
	}
	return 1
}

func (s *solver) NewTime(hint int) exact.Time {
	if s.Solver.NewTime(hint); s.doubled {
		s.Solver.NewTime(-hint)
	}
	s.times++
	return exact.Time(s.times - 1)
}

func (s *solver) Require(when exact.Lit, gap exact.Gap) {
	for _, g := range s.double([]exact.Gap{gap}) {
		s.Solver.Require(when, g)
	}
}

func (s *solver) Charge(gap exact.Gap, weight int) {
	for _, g := range s.double([]exact.Gap{gap}) {
		s.Solver.Charge(g, weight)
	}
}

func (s *solver) Window(when exact.Lit, period int, ahead, behind []exact.Gap) {
	s.Solver.Window(when, period, s.double(ahead), s.double(behind))
}

func (s *solver) Limit(cost int) { s.Solver.Limit(s.scale() * cost) }

func (s *solver) Cost() int { return s.Solver.Cost() / s.scale() }

func (s *solver) Value(t exact.Time) int {
	switch {
	case t < 0:
		return -s.Value(negated(t))
	case s.doubled:
		return s.twiceValue(t) >> 1
	}
	return s.Solver.Value(t)
}

func (s *solver) twiceValue(t exact.Time) int {
	return s.Solver.Value(s.index(t)) - s.Solver.Value(s.index(negated(t)))
}

// makeWhole asks that the times which lie between two whole numbers do not, and
// reports whether there were any. An even difference is a window of period 2.
func (s *solver) makeWhole() bool {
	var halves []exact.Time
	for t := exact.Time(0); s.doubled && int(t) < s.times; t++ {
		if s.twiceValue(t)&1 != 0 {
			halves = append(halves, 2*t)
		}
	}
	for _, t := range halves {
		s.Solver.Window(exact.Always, 2, []exact.Gap{{From: t + 1, To: t}}, []exact.Gap{{From: t, To: t + 1}})
	}
	return halves != nil
}
