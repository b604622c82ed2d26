package shift

import (
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
)

// counter is a number in unary: its literal i holds if the number is above i.
// Clauses only ever force a counter up, so assuming a literal false limits what it counts.
type counter []exact.Lit

// atMost returns the literal that limits the counter, which must not have been cut below that.
func (c counter) atMost(n int) exact.Lit {
	if n < 0 {
		return exact.Always.Not()
	}
	if n >= len(c) {
		return exact.Always
	}
	return c[n].Not()
}

// formula is a solver that knows its size.
type formula struct {
	*exact.Solver
	clauses int
}

func (f *formula) add(lits ...exact.Lit) {
	f.clauses++
	f.Clause(lits...)
}

func (f *formula) newCounter(length int) counter {
	c := make(counter, length)
	for i := range c {
		c[i] = f.NewLit()
	}
	return c
}

// sum adds counters up in a tree, the totalizer of Bailleux and Boufkhad, and cuts the result at a length.
func (f *formula) sum(parts []counter, length int) counter {
	switch len(parts) {
	case 0:
		return nil
	case 1:
		return parts[0][:min(len(parts[0]), length)]
	}
	a, b := f.sum(parts[:len(parts)/2], length), f.sum(parts[len(parts)/2:], length)
	if len(a) == 0 || len(b) == 0 {
		return slices.Concat(a, b)
	}
	total := f.newCounter(min(len(a)+len(b), length))
	for i := 0; i <= len(a); i++ {
		for j := max(1-i, 0); j <= min(len(b), len(total)-i); j++ {
			f.add(a.atMost(i-1), b.atMost(j-1), total[i+j-1])
		}
	}
	return total
}

func singles(lits []exact.Lit) []counter {
	parts := make([]counter, len(lits))
	for i, lit := range lits {
		parts[i] = counter{lit}
	}
	return parts
}
