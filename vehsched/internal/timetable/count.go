package timetable

import (
	"github.com/taktfleet/taktfleet/pesp/exact"
	"github.com/taktfleet/taktfleet/vehsched/internal/sat"
)

// metered is a builder for counters: their literals are lazy, and each clause counts as work.
type metered struct{ *builder }

func (m metered) NewLit() exact.Lit { return m.NewConsequence() }

func (m metered) Clause(lits ...exact.Lit) {
	m.setup += workPerClause
	m.builder.Clause(lits...)
}

// count returns the number of true literals, cut at a length.
func (b *builder) count(lits []exact.Lit, length int) sat.Counter {
	return sat.Count(metered{b}, lits, length)
}

// atMost asks that no more than so many of the literals hold.
func (b *builder) atMost(most int, lits []exact.Lit) {
	if most < len(lits) {
		b.Clause(b.count(lits, most+1).AtMost(most))
	}
}
