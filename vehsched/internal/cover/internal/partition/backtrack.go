package partition

import (
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/cover/internal/circulation"
	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
	"github.com/taktfleet/taktfleet/vehsched/internal/tripgraph"
)

// The work of each step.
const (
	workPerCandidate = 30
	workPerTest      = 2
	workPerCut       = 5
)

// candidate is a column as the backtracking needs it.
type candidate struct {
	*circulation.Rated
	rows   []int
	counts []float64
	slack  int
}

// backtracker tries the covers one by one. On a few rows that beats a relaxation,
// which cuts on several circulations hardly tighten.
type backtracker struct {
	meter    *effort.Meter
	deadline int64
	cuts     map[circulation.Key][]*circulation.Cut
	left     []int // by row: trips not yet served
	chosen   []*circulation.Rated
}

// Backtrack looks for a cover that keeps the cuts, and whose vehicles have at most
// so much slack in all. None says that the model is proven to hold no such cover.
func (p *Model) Backtrack(meter *effort.Meter, slack int, work int64) (chosen []circulation.Circulation, none bool) {
	b := &backtracker{meter: meter, deadline: meter.Work + work, cuts: map[circulation.Key][]*circulation.Cut{}}
	for _, route := range p.rows.Routes {
		b.left = append(b.left, p.m.Routes[route].Frequency)
	}
	for _, cut := range p.cuts {
		for _, condition := range cut.Conditions {
			b.cuts[condition.Key] = append(b.cuts[condition.Key], cut)
		}
	}
	candidates := make([]*candidate, len(p.Columns))
	for i, column := range p.Columns {
		c := &candidate{Rated: &circulation.Rated{Circulation: column, Key: circulation.KeyOf(column.Routes)}}
		c.rows, c.counts = p.rows.Entries(column.Routes)
		c.slack, candidates[i] = column.Vehicles*p.m.Period-tripgraph.TimeOf(p.m, column.Routes), c
	}
	meter.Work += workPerCandidate * int64(len(candidates))
	if !b.complete(candidates, slack) {
		return nil, !meter.Past(b.deadline)
	}
	for _, c := range b.chosen {
		chosen = append(chosen, c.Circulation)
	}
	return chosen, false
}

// complete reports whether some of the candidates serve the trips that are left.
func (b *backtracker) complete(candidates []*candidate, slack int) bool {
	if slices.Max(b.left) == 0 {
		return true
	}
	fitting, row := b.narrow(candidates, slack)
	for i := 0; i < len(fitting) && !b.meter.Past(b.deadline); i++ {
		c := fitting[i]
		if !slices.Contains(c.rows, row) {
			continue
		}
		b.chosen = append(b.chosen, c.Rated)
		b.serve(c, 1)
		b.meter.Work += int64(workPerCut * len(b.cuts[c.Key]))
		// More circulations never mend a cut, so a broken one ends the branch.
		broken := slices.ContainsFunc(b.cuts[c.Key], func(cut *circulation.Cut) bool { return cut.RulesOut(b.chosen) })
		if !broken && b.complete(fitting, slack-c.slack) {
			return true
		}
		b.serve(c, -1)
		// Every cover with a further copy of it has now been tried.
		b.chosen, fitting[i] = b.chosen[:len(b.chosen)-1], nil
	}
	return false
}

// narrow returns the candidates that still fit, and the open row that has the fewest.
func (b *backtracker) narrow(candidates []*candidate, slack int) (fitting []*candidate, row int) {
	serving := make([]int, len(b.left))
	for _, c := range candidates {
		if c != nil && c.slack <= slack && b.fits(c) {
			fitting = append(fitting, c)
			for _, row := range c.rows {
				serving[row]++
			}
		}
	}
	b.meter.Work += int64(workPerTest*(len(candidates)+len(fitting)) + len(b.left))
	for other, left := range b.left {
		if left > 0 && (b.left[row] == 0 || serving[other] < serving[row]) {
			row = other
		}
	}
	return fitting, row
}

func (b *backtracker) fits(c *candidate) bool {
	for i, row := range c.rows {
		if b.left[row] < int(c.counts[i]) {
			return false
		}
	}
	return true
}

func (b *backtracker) serve(c *candidate, sign int) {
	for i, row := range c.rows {
		b.left[row] -= sign * int(c.counts[i])
	}
}
