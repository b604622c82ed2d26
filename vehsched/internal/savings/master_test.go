package savings

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomMaster returns a hitting-set problem that is small enough to list, with odd cycles that make it branch.
func randomMaster(rng *rand.Rand) (*master, []demand) {
	m := &master{least: 10, mostChanged: 2 + rng.IntN(5)}
	for i := range 11 {
		switch {
		case i >= 6:
			m.items = append(m.items, item{line: i, below: none})
		case i%2 == 1:
			m.items = append(m.items, item{line: none, below: i - 1})
		default:
			m.items = append(m.items, item{line: none, below: none})
		}
	}
	demands := make([]demand, 4+rng.IntN(16))
	for i := range demands {
		demands[i] = demand{rng.Perm(len(m.items))[:2+rng.IntN(2)], 1 + rng.IntN(8)/7}
	}
	return m, demands
}

// cost returns that of a set of items, or math.MaxInt if it is no solution.
func (m *master) cost(set uint, demands []demand, target int) int {
	has := func(item int) bool { return set>>item&1 == 1 }
	vehicles := m.least + bits.OnesCount(set&0b111111)
	lines := bits.OnesCount(set >> 6)
	valid := lines <= m.mostChanged && vehicles <= target
	for index, item := range m.items {
		valid = valid && (!has(index) || item.below == none || has(item.below))
	}
	for _, d := range demands {
		valid = valid && len(d.items)-len(slices.DeleteFunc(slices.Clone(d.items), has)) >= d.least
	}
	switch {
	case !valid:
		return math.MaxInt
	case target == anyFleet:
		return vehicles
	}
	return lines
}

func TestAProposalClaimsNoMoreThanItsWorkProved(t *testing.T) {
	rng, stopped := rand.New(rand.NewPCG(1, 1)), 0
	for round := range 300 {
		m, demands := randomMaster(rng)
		target := []int{anyFleet, 12, 14}[round%3]
		optimum := math.MaxInt
		for set := range uint(1) << len(m.items) {
			optimum = min(optimum, m.cost(set, demands, target))
		}
		const enough = 1 << 30
		for _, work := range []int64{1, 100, 1000, 3000, enough} {
			p := m.propose(t.Context(), demands, target, 0, work)
			if p.bound > optimum || p.impossible && optimum < math.MaxInt {
				t.Fatalf("round %d, work %d: %+v, and the optimum is %d", round, work, p, optimum)
			}
			var set uint
			for item, taken := range p.taken {
				if taken {
					set |= 1 << item
				}
			}
			if p.taken == nil && !p.impossible {
				stopped++
			}
			if work == enough && !p.impossible && (p.bound != optimum || m.cost(set, demands, target) != optimum) {
				t.Fatalf("round %d: %+v, and the optimum is %d", round, p, optimum)
			}
		}
	}
	if stopped < 100 {
		t.Errorf("only %d searches stopped without an answer, so little was tested", stopped)
	}
}
