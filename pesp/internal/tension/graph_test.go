package tension

import (
	"math/rand/v2"
	"testing"
)

type constraint struct {
	from, to       int32
	length, weight int64
}

// build adds the constraints with the given threshold for a hub, and stops at the first that fails.
func build(times int, constraints []constraint, hubArcs int) (g *Graph, added int) {
	g = New()
	g.leastHubArcs = hubArcs
	for range times {
		g.AddTime(0)
	}
	for i, c := range constraints {
		if c.weight > 0 && !g.Charge(c.from, c.to, c.length, c.weight) || c.weight == 0 && !g.Add(c.from, c.to, c.length, Label(i+1)) {
			return g, i
		}
	}
	return g, len(constraints)
}

func TestAHubChangesNoAnswer(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 5000 {
		times := 3 + rng.IntN(12)
		constraints := make([]constraint, 3*times)
		for i := range constraints {
			constraints[i] = constraint{rng.Int32N(int32(times)), rng.Int32N(int32(times)), rng.Int64N(7) - 5, max(0, rng.Int64N(8)-4)}
		}
		plain, wanted := build(times, constraints, 1000)
		g, added := build(times, constraints, 1)
		if added != wanted || g.Cost != plain.Cost && added == len(constraints) {
			t.Fatalf("round %d: %d constraints hold at cost %d, want %d at %d", round, added, g.Cost, wanted, plain.Cost)
		}
		if added < len(constraints) {
			checkBlame(t, times, constraints[:added+1], g.Conflict())
			continue
		}
		cost := int64(0)
		for _, c := range constraints {
			slack := g.Time[c.to] - g.Time[c.from] - c.length
			if slack < 0 {
				t.Fatalf("round %d: the times break %+v", round, c)
			}
			cost += c.weight * slack
		}
		if cost != g.Cost {
			t.Fatalf("round %d: the times cost %d, not %d", round, cost, g.Cost)
		}
	}
}

// checkBlame fails unless the blamed constraints contradict those that always hold.
func checkBlame(t *testing.T, times int, constraints []constraint, labels []Label) {
	t.Helper()
	var blamed []constraint
	for _, c := range constraints {
		if c.weight > 0 {
			blamed = append(blamed, c)
		}
	}
	for _, label := range labels {
		blamed = append(blamed, constraints[label-1])
	}
	if _, added := build(times, blamed, 1000); added == len(blamed) {
		t.Fatalf("the blamed constraints %v hold together", blamed)
	}
}
