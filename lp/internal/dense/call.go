package dense

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/taktfleet/taktfleet/lp/internal/linear"
)

// vertex is a basis with its values and duals.
type vertex struct {
	basis         []int
	values, duals []float64
}

// budget counts what the calls of one solve have used.
type budget struct {
	limits     linear.Limits
	iterations int
	work       int64
}

// guarded is the matrix that gonum sees. Its Simplex reads a column in every
// iteration, which is the only hold there is on its loop: At panics to end it.
type guarded struct {
	rows, columns int
	data          []float64 // by columns
	onColumn      func()
}

func (g *guarded) Dims() (rows, columns int) { return g.rows, g.columns }
func (g *guarded) T() mat.Matrix             { return mat.Transpose{Matrix: g} }

func (g *guarded) At(i, j int) float64 {
	if i == g.rows-1 {
		g.onColumn()
	}
	return g.data[j*g.rows+i]
}

// minimise calls gonum once. The right-hand side is raised by random amounts of
// about the given size, which keeps it from stalling and shows its last basis as
// the positive values. The vertex is that basis on the true right-hand side.
func (s *standard) minimise(ctx context.Context, cost func(column) float64, nudge float64, spent *budget) (v vertex, status linear.Status) {
	var kept []int // gonum refuses empty columns
	var costs []float64
	place := make([]int, len(s.columns))
	for k, c := range s.columns {
		if len(c.entries) > 0 {
			place[k], kept, costs = len(kept), append(kept, k), append(costs, cost(c))
		} else if cost(c) < 0 {
			return v, linear.Unbounded
		}
	}
	if len(s.b) == 0 {
		return v, linear.Optimal
	}
	random := rand.New(rand.NewPCG(uint64(spent.iterations), 0))
	b, start := slices.Clone(s.b), make([]int, len(s.b))
	for i := range b {
		b[i] += nudge * (1 + b[i]/100) * (1 + random.Float64())
		start[i] = place[s.basis[i]]
	}
	status = linear.Failed
	defer func() { _ = recover() }() // gonum's panics, and ours: the status says which
	a := s.matrix(kept)
	a.onColumn = spent.guard(ctx, a, &status)
	tolerance := 1e-9 + 1e-13*max(slices.Max(costs), -slices.Min(costs))
	_, x, err := lp.Simplex(costs, a, b, tolerance, start)
	if errors.Is(err, lp.ErrUnbounded) {
		return v, linear.Unbounded
	}
	if x == nil {
		return v, linear.Failed
	}
	slices.SortStableFunc(kept, func(k, l int) int { return cmp.Compare(x[place[l]], x[place[k]]) })
	return s.vertexOf(kept[:len(b)], cost)
}

// guard returns the function that counts gonum's iterations and ends them.
func (b *budget) guard(ctx context.Context, a *guarded, status *linear.Status) func() {
	m, n := int64(a.rows), int64(a.columns)
	reads := -n // it starts by copying every column
	return func() {
		if reads++; reads > 0 {
			b.iterations++
			b.work += 500 + m*n/20 + 4*m*m + m*m*m/30
		}
		if ctx.Err() != nil || b.limits.Work > 0 && b.work >= b.limits.Work || b.limits.Iterations > 0 && b.iterations > b.limits.Iterations {
			*status = linear.Stopped
		}
		if cycling := reads > 1000+100*m+2*n; cycling || *status == linear.Stopped {
			panic("leaving gonum's loop")
		}
	}
}

func (s *standard) matrix(columns []int) *guarded {
	rows := len(s.b)
	a := &guarded{rows: rows, columns: len(columns), data: make([]float64, rows*len(columns))}
	for j, k := range columns {
		linear.AddScaled(a.data[j*rows:], 1, s.columns[k].entries)
	}
	return a
}

func (s *standard) vertexOf(basis []int, cost func(column) float64) (vertex, linear.Status) {
	size := len(basis)
	costs := make([]float64, size)
	for p, k := range basis {
		costs[p] = cost(s.columns[k])
	}
	var transposed mat.LU
	transposed.Factorize(mat.NewDense(size, size, s.matrix(basis).data))
	v := vertex{basis: basis, values: make([]float64, size), duals: make([]float64, size)}
	if transposed.SolveVecTo(mat.NewVecDense(size, v.values), true, mat.NewVecDense(size, s.b)) != nil ||
		transposed.SolveVecTo(mat.NewVecDense(size, v.duals), false, mat.NewVecDense(size, costs)) != nil {
		return v, linear.Failed
	}
	return v, linear.Optimal
}
