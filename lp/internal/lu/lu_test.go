package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/taktfleet/taktfleet/lp/internal/linear"
)

func randomColumn(rng *rand.Rand, size, diagonal int) []linear.Entry {
	var column []linear.Entry
	for i := range size {
		if i == diagonal || rng.IntN(size) < 3 {
			column = append(column, linear.Entry{Index: int32(i), Value: 1 + rng.Float64()})
		}
	}
	return column
}

// checkInverse checks that both solves undo the basis, given by position.
func checkInverse(t *testing.T, f *Factors, basis [][]linear.Entry) {
	t.Helper()
	x, y := make([]float64, len(basis)), make([]float64, len(basis))
	for p, column := range basis {
		linear.AddScaled(x, float64(p), column)
		y[p] = float64(p)
	}
	f.Solve(x)
	f.SolveTransposed(y)
	for p, column := range basis {
		if back := linear.Dot(column, y); math.Abs(x[p]-float64(p))+math.Abs(back-float64(p)) > 1e-6 {
			t.Fatalf("after %d updates, position %d gives %v and %v", f.Updates, p, x[p], back)
		}
	}
}

func TestSolvesStayRightThroughUpdates(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	var f Factors
	for range 50 {
		size := 1 + rng.IntN(40)
		columns, basis := make([][]linear.Entry, size), make([][]linear.Entry, size)
		for j, diagonal := range rng.Perm(size) {
			columns[j] = randomColumn(rng, size, diagonal)
		}
		positions, err := f.Factorize(t.Context(), columns)
		if err != nil || slices.Contains(positions, None) {
			t.Fatalf("got the positions %v, error %v", positions, err)
		}
		for j, p := range positions {
			basis[p] = columns[j]
		}
		for range 30 {
			checkInverse(t, &f, basis)
			entering, solved := randomColumn(rng, size, 0), make([]float64, size)
			linear.AddScaled(solved, 1, entering)
			f.SolveEntering(solved)
			p := slices.Index(solved, slices.Max(solved))
			if basis[p] = entering; !f.Replace(int32(p), solved[p]) {
				t.Fatal("an update on a large pivot was refused")
			}
		}
	}
}

func TestDependentColumnGetsNoPosition(t *testing.T) {
	twice := []linear.Entry{{Index: 0, Value: 1}, {Index: 1, Value: 2}}
	positions, err := new(Factors).Factorize(t.Context(), [][]linear.Entry{twice, twice, {{Index: 2, Value: 1}}})
	if err != nil || (positions[0] == None) == (positions[1] == None) || positions[2] != 2 {
		t.Errorf("got the positions %v, error %v", positions, err)
	}
}
