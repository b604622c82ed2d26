package linear

import (
	"math"
	"testing"
)

// atLeast returns the program: minimise x + 2y with x + y ≥ demand, x ≤ 1 and y ≤ most.
func atLeast(demand, most float64) *Program {
	return &Program{
		Cost: []float64{1, 2}, Lower: []float64{0, 0}, Upper: []float64{1, most},
		Columns:  [][]Entry{{{0, 1}}, {{0, 1}}},
		RowLower: []float64{demand}, RowUpper: []float64{math.Inf(1)},
	}
}

func TestAnyMultiplierGivesATrueBound(t *testing.T) {
	for dual, want := range map[float64]float64{-1: 0, 1: 3, 2: 5, 2.001: math.Inf(-1)} {
		if got := atLeast(3, math.Inf(1)).DualBound([]float64{dual}); got != want {
			t.Errorf("the multiplier %v gives %v, want %v", dual, got, want)
		}
	}
}

func TestOnlyInfeasibleProgramsAreRefuted(t *testing.T) {
	for most, want := range map[float64]bool{1.999: true, 2: false, math.Inf(1): false} {
		if got := atLeast(3, most).Refutes([]float64{1}); got != want {
			t.Errorf("with y ≤ %v: refuted is %v", most, got)
		}
	}
}

func TestWrongPointsDoNotHold(t *testing.T) {
	for x, want := range map[[2]float64]bool{{1, 2}: true, {1, 1.99}: false, {1.01, 2}: false, {1, math.NaN()}: false} {
		if got := atLeast(3, 2).Holds(x[:], 1e-6); got != want {
			t.Errorf("%v: holds is %v", x, got)
		}
	}
}
