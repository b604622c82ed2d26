package modulo

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/pesp/internal/testnet"
)

func never() bool { return false }

func TestPivotsEndAtATreeThatNoShiftImproves(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 300 {
		g, start := testnet.Graph(rng, 2+rng.IntN(40), 20, 25+rng.IntN(30))
		s := newSimplex(g, start, rng)
		s.plant(never)
		planted := g.Cost(s.times)
		s.pivot(never)
		cost := g.Cost(s.times)
		if planted > g.Cost(start) || cost > planted {
			t.Fatalf("round %d: the cost went %d, %d, %d", round, g.Cost(start), planted, cost)
		}
		for v, up := range s.tree.up {
			if up != none && !s.atCorner(up) {
				t.Fatalf("round %d: the tree link above %d is at no corner", round, v)
			}
			times := slices.Clone(s.times)
			for range g.Period {
				for _, node := range s.tree.subtree(int32(v)) {
					g.Shift(times, node, 1)
				}
				if g.Cost(times) < cost {
					t.Fatalf("round %d: a shift of the subtree of %d still gains", round, v)
				}
			}
		}
	}
}

func TestCutMovesLeaveLocalOptima(t *testing.T) {
	left := 0
	for seed := range uint64(10) {
		g, start := testnet.Graph(rand.New(rand.NewPCG(seed, 2)), 60, 80, 240)
		s := newSimplex(g, start, rand.New(rand.NewPCG(3, 3)))
		s.plant(never)
		s.pivot(never)
		stuck := g.Cost(s.times)
		if s.tryCuts(never); g.Cost(s.times) < stuck {
			left++
		}
		got := g.Cost(Improve(t.Context(), g, start, 1e9, rand.New(rand.NewPCG(3, 3)), func([]int32) {}))
		if got > g.Cost(s.times) {
			t.Errorf("seed %d: cost %d at the end, %d after one round", seed, got, g.Cost(s.times))
		}
	}
	if left < 3 {
		t.Errorf("cut moves left %d of 10 local optima", left)
	}
}
