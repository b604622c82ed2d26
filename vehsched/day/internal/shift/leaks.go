package shift

import (
	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/day/internal/flow"
)

// seal is a start or an end through which listed turns can lead into a cut. Its literal holds unless one does.
type seal struct {
	lit      exact.Lit
	leaksNow bool
}

// sealedCover returns starts and ends that cover every leak which any shifts open into the present cut
// of a zone. A vehicle passes each at most once, so each that leaks takes one from what the cut demands.
func (m *model) sealedCover(zone int32) (seals []seal) {
	index := map[flow.Pair]int{}
	var clauses [][]exact.Lit
	for _, turn := range m.turnsOfZone[zone] {
		leaks, possible := m.leak(turn)
		if !possible {
			continue
		}
		cover := m.fleet.Cover(turn)
		at, known := index[cover]
		if !known {
			at = len(seals)
			index[cover] = at
			seals = append(seals, seal{lit: m.NewLit()})
			clauses = append(clauses, []exact.Lit{seals[at].lit})
		}
		clauses[at] = append(clauses[at], leaks)
		seals[at].leaksNow = seals[at].leaksNow || m.fleet.Leaks(turn, 0, 0)
	}
	for _, clause := range clauses {
		m.Clause(clause...)
	}
	return seals
}

// leak returns a literal that can hold just where the shifts make a turn leak, and whether any do.
func (m *model) leak(turn flow.Turn) (lit exact.Lit, possible bool) {
	from, to := m.waysOf(turn)
	ends, starts := m.Ways[from], m.Ways[to]
	moved := func(way, shift int) int { return minute * (shift - m.shifts[way]) }
	m.fleet.Steps += 4
	if m.fleet.HoldsEnd(turn.From, moved(from, ends.Most)) || !m.fleet.HoldsStart(turn.To, moved(to, starts.Least)) {
		return lit, false
	}
	// For each shift of the end, those of the start that leak form a range.
	ranges := make([]Way, 0, ends.Most-ends.Least+1)
	for end := ends.Least; end <= ends.Most; end++ {
		leaking := Way{Least: starts.Most + 1, Most: starts.Least - 1}
		for start := starts.Least; start <= starts.Most; start++ {
			if (from != to || start == end) && m.fleet.Leaks(turn, moved(from, end), moved(to, start)) {
				leaking.Least = min(leaking.Least, start)
				leaking.Most = start
				possible = true
			}
		}
		ranges = append(ranges, leaking)
		m.fleet.Steps += int64(starts.Most - starts.Least + 1)
	}
	if !possible {
		return lit, false
	}
	lit = m.NewLit()
	for i, leaking := range ranges {
		below, above := m.atLeast(from, ends.Least+i).Not(), m.atLeast(from, ends.Least+i+1)
		m.Clause(lit.Not(), below, above, m.atLeast(to, leaking.Least))
		if leaking.Least <= leaking.Most {
			m.Clause(lit.Not(), below, above, m.atLeast(to, leaking.Most+1).Not())
		}
	}
	return lit, true
}
