package sat

import (
	"slices"

	"github.com/taktfleet/taktfleet/pesp/exact"
)

// Formula takes new literals and clauses, as an *exact.Solver does.
type Formula interface {
	NewLit() exact.Lit
	Clause(lits ...exact.Lit)
}

// Counter is a number in unary: its literal i holds if the number is above i.
// Clauses only ever force a counter up, so a false literal limits what it counts.
type Counter []exact.Lit

// NewCounter returns a counter of fresh literals, with no clause on them.
func NewCounter(f Formula, length int) Counter {
	c := make(Counter, length)
	for i := range c {
		c[i] = f.NewLit()
	}
	return c
}

// NewOrdered returns a counter in which each literal implies the one before.
func NewOrdered(f Formula, length int) Counter {
	c := NewCounter(f, length)
	for i := 1; i < length; i++ {
		f.Clause(c[i].Not(), c[i-1])
	}
	return c
}

// AtMost returns the literal that limits the counter. A sum that was cut at n or below cannot be limited to n.
func (c Counter) AtMost(n int) exact.Lit {
	switch {
	case n < 0:
		return exact.Always.Not()
	case n >= len(c):
		return exact.Always
	}
	return c[n].Not()
}

// Sum adds counters up in a tree, the totalizer of Bailleux and Boufkhad, and cuts
// the result at a length. It takes about that length in clauses for each literal.
func Sum(f Formula, parts []Counter, length int) Counter {
	switch len(parts) {
	case 0:
		return nil
	case 1:
		return parts[0][:min(len(parts[0]), length)]
	}
	left := Sum(f, parts[:len(parts)/2], length)
	right := Sum(f, parts[len(parts)/2:], length)
	if len(left) == 0 || len(right) == 0 {
		return slices.Concat(left, right)
	}
	total := NewCounter(f, min(len(left)+len(right), length))
	// At least i on the left and j on the right make at least i+j.
	for i := 0; i <= len(left); i++ {
		for j := max(1-i, 0); j <= min(len(right), len(total)-i); j++ {
			f.Clause(left.AtMost(i-1), right.AtMost(j-1), total[i+j-1])
		}
	}
	return total
}

// Singles makes a counter of each literal.
func Singles(lits []exact.Lit) []Counter {
	parts := make([]Counter, len(lits))
	for i := range lits {
		parts[i] = lits[i : i+1 : i+1]
	}
	return parts
}

// Count is the Sum of the literals that hold.
func Count(f Formula, lits []exact.Lit, length int) Counter {
	return Sum(f, Singles(lits), length)
}
