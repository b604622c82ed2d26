package spacing

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/vehsched/internal/effort"
)

// completes reports whether the loops from one on, but for the placed one, have offsets that meet the need.
func completes(c *covering, from, placed int) bool {
	if from == len(c.loops) {
		return c.solved()
	}
	if from == placed {
		return completes(c, from+1, placed)
	}
	for offset := range c.choices[from].cycle {
		p := placing{arc: from, offset: offset}
		c.apply(p, 1)
		done := completes(c, from+1, placed)
		c.apply(p, -1)
		if done {
			return true
		}
	}
	return false
}

func TestSomeSolutionHasATightPlacing(t *testing.T) {
	random, meter := rand.New(rand.NewPCG(4, 1)), effort.NewMeter(t.Context())
	solvable := 0
	for round := range 3000 {
		q := &question{period: 6 + random.IntN(7), terminals: 1}
		for range 2 + random.IntN(2) {
			r := newRhythm(q.period, 1+random.IntN(2))
			q.arcs = append(q.arcs, arc{rhythm: r, weight: r.copies * (1 + random.IntN(r.cycle-1))})
		}
		c := newExactSearch(q, &meter).(*backtracker).guide.(*covering)
		// The need that some placed loops might leave: a part of what these loops cover somewhere.
		clear(c.need)
		for i := range c.loops {
			c.apply(placing{arc: i, offset: random.IntN(c.choices[i].cycle)}, -1)
		}
		for time := range c.need {
			c.need[time] -= random.IntN(4) / 2 * random.IntN(3)
		}
		c.unplaced = c.candidates(nil)
		tight, found := c.tightPlacings(q.period, math.MaxInt, &meter)
		if !found {
			continue
		}
		solvable++
		if !slices.ContainsFunc(tight, func(p placing) bool {
			c.apply(p, 1)
			defer c.apply(p, -1)
			return completes(c, 0, p.arc)
		}) {
			t.Fatalf("round %d, %+v: none of %v meets the need %v", round, q, tight, c.need)
		}
	}
	if solvable < 1000 {
		t.Errorf("only %d needs had a rise", solvable)
	}
}
