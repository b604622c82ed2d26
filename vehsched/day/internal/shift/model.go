package shift

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/sat"
)

// model states the shifts as clauses, with the cuts that it has learnt so far. It
// lacks others, so what it refutes is impossible, and what it allows must be checked.
type model struct {
	*exact.Solver
	*state
	clauses        int
	later, earlier []sat.Counter // by way: its minutes in each direction
	routes         []exact.Lit   // each holds if a route is changed
	extra          []sat.Counter // by zone: its vehicles above the least
}

const (
	// mostClauses keeps a model within about 200 MB.
	mostClauses   = 2_000_000
	workPerClause = 30
)

func newModel(l *layout) *model {
	m := &model{Solver: exact.New(), state: newState(l)}
	for _, way := range l.Ways {
		later, earlier := sat.NewOrdered(m, way.Most), sat.NewOrdered(m, -way.Least)
		m.Clause(later.AtMost(0), earlier.AtMost(0))
		m.later, m.earlier = append(m.later, later), append(m.earlier, earlier)
	}
	for _, r := range l.Ranges {
		for shift := l.Ways[r.From].Least; shift <= l.Ways[r.From].Most && !m.full(); shift++ {
			m.Clause(m.atLeast(r.From, shift).Not(), m.atLeast(r.To, shift+r.Least))
		}
	}
	for _, g := range l.Gaps {
		for shift := l.Ways[g.From].Least; shift <= l.Ways[g.From].Most; shift++ {
			m.Clause(m.atLeast(g.From, shift).Not(), m.atLeast(g.From, shift+1), m.atLeast(g.To, shift+g.Minutes).Not(), m.atLeast(g.To, shift+g.Minutes+1))
		}
	}
	for _, ways := range l.waysOfRoute {
		changed := m.NewLit()
		for _, way := range ways {
			m.Clause(m.later[way].AtMost(0), changed)
			m.Clause(m.earlier[way].AtMost(0), changed)
		}
		m.routes = append(m.routes, changed)
	}
	if l.MaxChanged < l.Routes {
		m.Clause(sat.Count(sums{m}, m.routes, l.MaxChanged+1).AtMost(l.MaxChanged))
	}
	for zone := range l.Zones {
		m.extra = append(m.extra, sat.NewOrdered(m, l.most[zone]-l.least[zone]))
	}
	return m
}

// Clause counts what it adds.
func (m *model) Clause(lits ...exact.Lit) {
	m.clauses++
	m.Solver.Clause(lits...)
}

// sums is a model as the formula of its counters, whose literals the solver need never decide.
type sums struct{ *model }

func (s sums) NewLit() exact.Lit { return s.NewConsequence() }

// full reports whether the model has grown too large to go on.
func (m *model) full() bool { return m.clauses > mostClauses }

func (m *model) giveUp() { m.clauses = mostClauses + 1 }

// affordable reports whether a sum takes only a share of a model's clauses.
func affordable(parts []sat.Counter, length int) bool {
	lits := 0
	for _, part := range parts {
		lits += len(part)
	}
	return lits*min(length, lits) < mostClauses/8
}

func (m *model) work() int64 { return m.Work() + m.state.work() + workPerClause*int64(m.clauses) }

// atLeast returns the literal that a way's shift is at least so many minutes.
func (m *model) atLeast(way, shift int) exact.Lit {
	if shift > 0 {
		return m.later[way].AtMost(shift - 1).Not()
	}
	return m.earlier[way].AtMost(-shift)
}

// solve looks for shifts that keep the assumptions in truth, until its work reaches a limit.
// All shifts that it checks on the way are recorded.
func (m *model) solve(ctx context.Context, until int64, known *knowledge, assumptions ...exact.Lit) exact.Status {
	for !m.full() && m.work() < until {
		if status := m.Solve(ctx, until-m.work(), assumptions...); status != exact.Feasible {
			return status
		}
		shifts, allowed := make([]int, len(m.Ways)), make([]int, len(m.Zones))
		for way := range shifts {
			shifts[way] = m.value(m.later[way]) - m.value(m.earlier[way])
		}
		for zone := range allowed {
			allowed[zone] = m.least[zone] + m.value(m.extra[zone])
		}
		if m.load(ctx, shifts) != nil {
			break
		}
		m.record(known)
		confirmed := true
		for zone, need := range m.fleet.Needs {
			if need > allowed[zone] {
				m.learnCut(int32(zone))
				confirmed = false
			}
		}
		if confirmed {
			return exact.Feasible
		}
	}
	return exact.Stopped
}

func (m *model) value(c sat.Counter) int {
	if i := slices.IndexFunc(c, func(l exact.Lit) bool { return !m.Holds(l) }); i >= 0 {
		return i
	}
	return len(c)
}

// learnCut states what the present cut demands of a zone under any shifts: what it
// demands now, plus what each way adds or takes with each minute that it moves.
func (m *model) learnCut(zone int32) {
	m.fleet.Tighten(zone)
	base := m.fleet.Needs[zone] - m.least[zone]
	var parts []sat.Counter
	for _, way := range m.waysOfZone[zone] {
		limits := m.Ways[way]
		excess := m.rise(zone, change{way, limits.Least})
		base += excess
		for shift := limits.Least + 1; shift <= limits.Most; shift++ {
			rise, lit := m.rise(zone, change{way, shift})-excess, m.atLeast(way, shift)
			if excess += rise; rise < 0 {
				base, rise, lit = base+rise, -rise, lit.Not()
			}
			if rise > 0 {
				parts = append(parts, slices.Repeat(sat.Counter{lit}, rise))
			}
		}
	}
	for _, sealed := range m.sealedCover(zone) {
		base--
		parts = append(parts, sat.Counter{sealed.lit})
		if sealed.leaksNow {
			base++
		}
	}
	extra := m.extra[zone]
	length := max(len(extra)-base, 0)
	if !affordable(parts, length) {
		m.giveUp()
		return
	}
	total := sat.Sum(sums{m}, parts, length)
	for count := max(1-base, 0); count <= len(total) && base+count <= len(extra); count++ {
		m.Clause(total.AtMost(count-1), extra[base+count-1])
	}
}
