package staircase

import (
	"math/rand/v2"
	"slices"
	"testing"
)

type step struct{ vehicles, changed, minutes int }

func (s step) Counts() (int, int)     { return s.vehicles, s.changed }
func (s step) Nearer(other step) bool { return s.minutes < other.minutes }

func (s step) beats(other step) bool {
	if s.vehicles == other.vehicles && s.changed == other.changed {
		return s.minutes < other.minutes
	}
	return s.vehicles <= other.vehicles && s.changed <= other.changed
}

func TestTheStepsAreThoseThatNoneBeats(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		var all []step
		var halves [2]Ledger[step]
		for i := range 12 {
			all = append(all, step{rng.IntN(6), rng.IntN(6), rng.IntN(3)})
			halves[i%2].Add(all[i])
		}
		merged := halves[0].Clone()
		merged.Absorb(&halves[1])
		want := slices.DeleteFunc(slices.Clone(all), func(s step) bool {
			return slices.ContainsFunc(all, func(other step) bool { return other.beats(s) })
		})
		slices.SortFunc(want, func(a, b step) int { return b.vehicles - a.vehicles })
		if want = slices.Compact(want); !slices.Equal(merged.Steps, want) {
			t.Fatalf("of %v it keeps %v, want %v", all, merged.Steps, want)
		}
	}
}

func TestAProofHoldsForSmallerFleetsOnly(t *testing.T) {
	var l Ledger[step]
	l.Add(step{9, 2, 0})
	l.Add(step{7, 3, 0})
	other := l.Clone()
	other.Prove(8, 3)
	if got := l.Open(10); !slices.Equal(got, []int{9, 8, 7, 6}) {
		t.Errorf("before the proof %v are open", got)
	}
	l.Absorb(&other)
	if got := l.Open(10); !slices.Equal(got, []int{9, 6}) || l.Proven(l.Steps[0]) || !l.Proven(l.Steps[1]) {
		t.Errorf("after the proof %v are open", got)
	}
	l.Bound = 7
	l.Prove(9, 2)
	if got := l.Open(10); got != nil {
		t.Errorf("at the end %v are open", got)
	}
}
