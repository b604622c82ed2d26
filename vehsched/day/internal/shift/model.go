package shift

import (
	"context"
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
)

// model states the shifts as clauses, with the cuts that it has learnt so far. It
// lacks others, so what it refutes is impossible, and what it allows must be checked.
type model struct {
	formula
	*state
	later, earlier []counter   // by way: its minutes in each direction
	routes         []exact.Lit // each holds if a route is changed
	extra          []counter   // by zone: its vehicles above the least
}

const (
	// mostClauses keeps a model within about 200 MB.
	mostClauses   = 2_000_000
	workPerClause = 30
)

func newModel(l *layout) *model {
	m := &model{formula: formula{Solver: exact.New()}, state: newState(l)}
	for _, way := range l.Ways {
		later, earlier := m.newOrdered(way.Most), m.newOrdered(-way.Least)
		m.add(later.atMost(0), earlier.atMost(0))
		m.later, m.earlier = append(m.later, later), append(m.earlier, earlier)
	}
	for _, r := range l.Ranges {
		for shift := l.Ways[r.From].Least; shift <= l.Ways[r.From].Most && !m.full(); shift++ {
			m.add(m.atLeast(r.From, shift).Not(), m.atLeast(r.To, shift+r.Least))
		}
	}
	for _, g := range l.Gaps {
		for shift := l.Ways[g.From].Least; shift <= l.Ways[g.From].Most; shift++ {
			m.add(m.atLeast(g.From, shift).Not(), m.atLeast(g.From, shift+1), m.atLeast(g.To, shift+g.Minutes).Not(), m.atLeast(g.To, shift+g.Minutes+1))
		}
	}
	for _, ways := range l.waysOfRoute {
		changed := m.NewLit()
		for _, way := range ways {
			m.add(m.later[way].atMost(0), changed)
			m.add(m.earlier[way].atMost(0), changed)
		}
		m.routes = append(m.routes, changed)
	}
	if l.MaxChanged < l.Routes {
		m.add(m.sum(singles(m.routes), l.MaxChanged+1).atMost(l.MaxChanged))
	}
	for zone := range l.Zones {
		m.extra = append(m.extra, m.newOrdered(l.most[zone]-l.least[zone]))
	}
	return m
}

func (m *model) newOrdered(length int) counter {
	c := m.newCounter(length)
	for i := 1; i < length; i++ {
		m.add(c[i].Not(), c[i-1])
	}
	return c
}

// full reports whether the model has grown too large to go on.
func (m *model) full() bool { return m.clauses > mostClauses }

func (m *model) giveUp() { m.clauses = mostClauses + 1 }

// affordable reports whether a sum takes only a share of a model's clauses.
func affordable(parts []counter, length int) bool {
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
		return m.later[way].atMost(shift - 1).Not()
	}
	return m.earlier[way].atMost(-shift)
}

// solve looks for shifts that keep the assumptions in truth, until its work reaches a limit.
// All shifts that it checks on the way are offered to the front.
func (m *model) solve(ctx context.Context, until int64, f *front, assumptions ...exact.Lit) exact.Status {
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
		m.record(f)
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

func (m *model) value(c counter) int {
	if i := slices.IndexFunc(c, func(l exact.Lit) bool { return !m.Holds(l) }); i >= 0 {
		return i
	}
	return len(c)
}

// learnCut states what the present cut demands of a zone under any shifts: what it
// demands now, plus what each way adds or takes with each minute that it moves.
func (m *model) learnCut(zone int32) {
	base := m.fleet.Needs[zone] - m.least[zone]
	var parts []counter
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
				parts = append(parts, slices.Repeat(counter{lit}, rise))
			}
		}
	}
	for _, sealed := range m.sealedCover(zone) {
		base--
		parts = append(parts, counter{sealed.lit})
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
	total := m.sum(parts, length)
	for count := max(1-base, 0); count <= len(total) && base+count <= len(extra); count++ {
		m.add(total.atMost(count-1), extra[base+count-1])
	}
}
