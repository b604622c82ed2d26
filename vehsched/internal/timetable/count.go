package timetable

import "github.com/taktfleet/taktfleet/pesp/exact"

// count returns up to most literals, of which the i-th holds if more than i of
// the given ones do. It is Bailleux and Boufkhad's totalizer.
func (b *builder) count(lits []exact.Lit, most int) []exact.Lit {
	if len(lits) <= 1 {
		return lits[:min(len(lits), most)]
	}
	left, right := b.count(lits[:len(lits)/2], most), b.count(lits[len(lits)/2:], most)
	total := make([]exact.Lit, min(len(lits), most))
	for i := range total {
		total[i] = b.NewLit()
	}
	reached := func(counts []exact.Lit, count int) exact.Lit {
		if count == 0 {
			return exact.Always
		}
		return counts[count-1]
	}
	for i := range len(left) + 1 {
		for j := max(0, 1-i); j <= len(right) && i+j <= len(total); j++ {
			b.Clause(reached(left, i).Not(), reached(right, j).Not(), total[i+j-1])
			b.setup += workPerClause
		}
	}
	return total
}

// atMost asks that no more than so many of the literals hold.
func (b *builder) atMost(most int, lits []exact.Lit) {
	if most < len(lits) {
		b.Clause(b.count(lits, most+1)[most].Not())
	}
}
