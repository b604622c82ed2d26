package exact

import (
	"github.com/taktfleet/taktfleet/pesp/internal/tension"
)

// Time is an integer variable. Times are numbered from 0 in the order made.
// Passing a Solver a Time or Lit that it did not make gives the status Invalid.
type Time int

// Lit is a Boolean variable or its negation.
type Lit int32

// Always is the literal that is true.
const Always Lit = 0

// Not returns the negation.
func (l Lit) Not() Lit { return l ^ 1 }

func (l Lit) variable() int32 { return int32(l >> 1) }

// Gap says that time To minus time From is at least Min.
type Gap struct {
	From, To Time
	Min      int
}

// Status is the result of Solve.
type Status int

// The statuses.
const (
	Stopped    Status = iota // out of work or cancelled; Solve can be called again to go on
	Feasible                 // Value and Holds give a solution
	Infeasible               // Core gives the assumptions to blame
	Invalid                  // a constraint named an unknown variable or was malformed
)

// variable is what the search knows of a Boolean variable.
type variable struct {
	level   int32
	reason  reason
	window  int32 // the window that it picks a side of, or none
	offset  int64 // the k at which it does so
	phase   Lit   // its last value, or Always if it has had none
	lazy    bool  // a solution may leave it open
	seen    bool
	applied bool // its gaps are in the graph
}

// literal holds the constraints that wake up when a literal becomes true.
type literal struct {
	watches []watch
	gaps    []Gap
	windows []int32
	choices []int32
}

const none = -1

// Solver holds a problem and what has been learnt about it. Constraints can be
// added between calls to Solve. Make one with New; it is not safe for concurrent use.
type Solver struct {
	graph     *tension.Graph
	variables []variable
	literals  []literal
	truth     []int8 // by literal: 1 true, -1 false, 0 open
	choices   [][]Lit
	clauses   clauseStore
	windows   windowStore
	order     order

	trail       []Lit
	levels      []level
	propagated  int // trail entries whose clauses have been visited
	applied     int // trail entries whose gaps are in the graph
	assumptions []Lit
	conflict    []Lit
	core        []Lit
	analysis    analysis
	restarts    restarts
	conflicts   int64
	work        int64
	refuted     bool
	invalid     bool
}

type level struct {
	trail int
	graph tension.Mark
}

// New returns a solver with no variables.
func New() *Solver {
	s := &Solver{graph: tension.New(), order: order{increment: 1}}
	s.assign(s.newVariable(none, 0), decided)
	return s
}

// NewTime adds a time. The search starts from the hint and stays near it.
func (s *Solver) NewTime(hint int) Time {
	s.windows.atTime = append(s.windows.atTime, nil)
	return Time(s.graph.AddTime(int64(hint)))
}

// NewLit adds a Boolean variable. The search tries false first, unless it is part of a choice.
func (s *Solver) NewLit() Lit {
	l := s.newVariable(none, 0)
	s.order.insert(l.variable())
	return l
}

func (s *Solver) newVariable(window int32, offset int64) Lit {
	s.variables = append(s.variables, variable{window: window, offset: offset})
	s.literals = append(s.literals, literal{}, literal{})
	s.truth = append(s.truth, 0, 0)
	s.order.grow()
	return Lit(2 * (len(s.variables) - 1))
}

// accepts returns to the root and reports whether a constraint is worth adding.
func (s *Solver) accepts(lits []Lit, gaps ...Gap) bool {
	for _, l := range lits {
		s.invalid = s.invalid || l < 0 || int(l) >= len(s.literals)
	}
	for _, gap := range gaps {
		s.invalid = s.invalid || min(gap.From, gap.To) < 0 || int(max(gap.From, gap.To)) >= len(s.graph.Time)
	}
	s.backtrack(0)
	return !s.invalid && !s.refuted
}

// Require asks that a gap hold when a literal does.
func (s *Solver) Require(when Lit, gap Gap) {
	switch {
	case !s.accepts([]Lit{when}, gap):
	case s.truth[when] > 0:
		s.refuted = !s.graph.Add(int32(gap.From), int32(gap.To), int64(gap.Min), 0)
	default:
		s.literals[when].gaps = append(s.literals[when].gaps, gap)
	}
}

// Charge asks that a gap hold, and adds weight to the cost for each unit beyond its Min.
func (s *Solver) Charge(gap Gap, weight int) {
	s.invalid = s.invalid || weight < 0
	if s.accepts(nil, gap) {
		s.refuted = !s.graph.Charge(int32(gap.From), int32(gap.To), int64(gap.Min), int64(weight))
	}
}

// Limit asks that the cost be at most this. To minimise, solve and set the
// limit below Cost until the problem is infeasible.
func (s *Solver) Limit(cost int) {
	if s.accepts(nil) {
		s.graph.Limit = min(s.graph.Limit, int64(cost))
		s.refuted = s.graph.Cost > s.graph.Limit
	}
}

// Clause asks that at least one of the literals hold.
func (s *Solver) Clause(lits ...Lit) {
	if s.accepts(lits) {
		s.addClause(lits)
	}
}

// Choose asks that exactly one of some different literals hold. The search
// tries first the one whose constraints the present times are nearest to.
func (s *Solver) Choose(lits ...Lit) {
	if !s.accepts(lits) {
		return
	}
	for _, l := range lits {
		s.literals[l].choices = append(s.literals[l].choices, int32(len(s.choices)))
		if s.truth[l] > 0 {
			s.propagated = 0
		}
	}
	s.choices = append(s.choices, append([]Lit(nil), lits...))
	s.addClause(lits)
}

// Value returns a time of the solution. It is valid until the solver is next changed.
func (s *Solver) Value(t Time) int {
	if t < 0 || int(t) >= len(s.graph.Time) {
		return 0
	}
	return int(s.graph.Time[t])
}

// Holds reports whether a literal is true in the solution.
func (s *Solver) Holds(l Lit) bool {
	return l >= 0 && int(l) < len(s.truth) && s.truth[l] > 0
}

// Cost returns the cost of the solution.
func (s *Solver) Cost() int {
	return int(s.graph.Cost)
}

// Core returns assumptions that cannot hold together, after Infeasible. It is
// empty when the problem has no solution under any.
func (s *Solver) Core() []Lit {
	return append([]Lit(nil), s.core...)
}

// Activity rates how much a literal took part in recent conflicts. It is zero
// for one that never did, and otherwise serves only to compare literals.
func (s *Solver) Activity(l Lit) float64 {
	if l < 0 || int(l) >= len(s.truth) {
		return 0
	}
	return s.order.activity[l.variable()] / s.order.increment
}

// Work returns the work done so far, in units of about ten nanoseconds that do
// not depend on the clock.
func (s *Solver) Work() int64 {
	return (s.work + s.graph.Work) / stepsPerWork
}

// stepsPerWork is how many looks at an arc, gap or clause make a unit of work.
const stepsPerWork = 2
