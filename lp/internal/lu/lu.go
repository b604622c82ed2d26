// Package lu factorises a sparse simplex basis by Markowitz pivoting and keeps
// the factors up to date by the Forrest-Tomlin method.
//
// A column's position in the basis is the row that it was pivoted on, so one
// index names both a row and a column.
package lu

import (
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp/internal/linear"
)

// tiny is the size below which a computed value counts as zero.
const tiny = 1e-14

// Factors is a factorised basis. The zero value is ready for Factorize.
type Factors struct {
	// Ops counts the entries touched, as a measure of time that needs no clock.
	Ops int64
	// Updates counts the columns replaced since the last factorisation.
	Updates int

	lower, rowEtas etaFile
	order          []int32 // the pivots, in the order that makes U triangular
	diagonal       []float64
	columns, rows  [][]linear.Entry // U without its diagonal, both ways
	spike, scratch []float64
	active         submatrix
}

// etaFile is a sequence of matrices that differ from the identity in one
// column or row each.
type etaFile struct {
	etas    []eta
	entries []linear.Entry
}

type eta struct{ pivot, start, end int32 }

func (f *etaFile) reset() {
	f.etas, f.entries = f.etas[:0], f.entries[:0]
}

// seal makes an eta of the entries from start on, if there are any.
func (f *etaFile) seal(pivot int32, start int) {
	if len(f.entries) > start {
		f.etas = append(f.etas, eta{pivot, int32(start), int32(len(f.entries))})
	}
}

// Solve overwrites x with B⁻¹x.
func (f *Factors) Solve(x []float64) {
	f.solveLower(x)
	f.solveUpper(x)
}

// SolveEntering is Solve for the column that Replace will bring in.
func (f *Factors) SolveEntering(x []float64) {
	f.solveLower(x)
	copy(f.spike, x)
	f.solveUpper(x)
}

func (f *Factors) solveLower(x []float64) {
	ops := len(f.lower.etas) + len(f.rowEtas.entries)
	for _, e := range f.lower.etas {
		if value := x[e.pivot]; math.Abs(value) > tiny {
			linear.AddScaled(x, -value, f.lower.entries[e.start:e.end])
			ops += int(e.end - e.start)
		}
	}
	for _, e := range f.rowEtas.etas {
		x[e.pivot] -= linear.Dot(f.rowEtas.entries[e.start:e.end], x)
	}
	f.Ops += int64(ops)
}

func (f *Factors) solveUpper(x []float64) {
	ops := len(f.order)
	for _, p := range slices.Backward(f.order) {
		if x[p] != 0 {
			ops += f.substitute(x, p, f.columns[p])
		}
	}
	f.Ops += int64(ops)
}

// substitute settles x[p] and removes it from the other equations.
func (f *Factors) substitute(x []float64, p int32, others []linear.Entry) (ops int) {
	if math.Abs(x[p]) <= tiny {
		x[p] = 0
		return 0
	}
	x[p] /= f.diagonal[p]
	linear.AddScaled(x, -x[p], others)
	return 4 + len(others)
}

// SolveTransposed overwrites x with B⁻ᵀx.
func (f *Factors) SolveTransposed(x []float64) {
	ops := len(f.order) + len(f.lower.entries)
	for _, p := range f.order {
		if x[p] != 0 {
			ops += f.substitute(x, p, f.rows[p])
		}
	}
	for _, e := range slices.Backward(f.rowEtas.etas) {
		if x[e.pivot] != 0 {
			linear.AddScaled(x, -x[e.pivot], f.rowEtas.entries[e.start:e.end])
			ops += int(e.end - e.start)
		}
	}
	for _, e := range slices.Backward(f.lower.etas) {
		x[e.pivot] -= linear.Dot(f.lower.entries[e.start:e.end], x)
	}
	f.Ops += int64(ops)
}

// Replace puts the column last given to SolveEntering at position p, where its
// solution had the value pivot. If it reports false the factors have lost
// accuracy, and must be made anew.
func (f *Factors) Replace(p int32, pivot float64) bool {
	want := pivot * f.diagonal[p]
	for _, e := range f.columns[p] {
		f.rows[e.Index] = without(f.rows[e.Index], p)
	}
	for _, e := range f.rows[p] {
		f.columns[e.Index] = without(f.columns[e.Index], p)
		f.scratch[e.Index] = e.Value
	}
	f.Ops += int64(2*len(f.order) + 8*(len(f.rows[p])+len(f.columns[p])))
	f.rows[p], f.columns[p] = f.rows[p][:0], f.columns[p][:0]

	at := slices.Index(f.order, p)
	f.diagonal[p] = f.spike[p] - f.eliminateRow(p, f.order[at+1:])
	f.order = append(slices.Delete(f.order, at, at+1), p)
	for i, value := range f.spike {
		if math.Abs(value) > tiny && int32(i) != p {
			f.columns[p] = append(f.columns[p], linear.Entry{Index: int32(i), Value: value})
			f.rows[i] = append(f.rows[i], linear.Entry{Index: p, Value: value})
		}
	}
	f.Updates++
	return math.Abs(f.diagonal[p]-want) <= 1e-8*math.Abs(want)
}

// eliminateRow clears row p, held in scratch, with the later rows of U. It
// returns what that takes from the spike's entry in row p.
func (f *Factors) eliminateRow(p int32, later []int32) float64 {
	start := len(f.rowEtas.entries)
	for _, k := range later {
		if f.scratch[k] == 0 {
			continue
		}
		f.Ops += int64(f.substitute(f.scratch, k, f.rows[k]))
		if f.scratch[k] != 0 {
			f.rowEtas.entries = append(f.rowEtas.entries, linear.Entry{Index: k, Value: f.scratch[k]})
			f.scratch[k] = 0
		}
	}
	f.rowEtas.seal(p, start)
	return linear.Dot(f.rowEtas.entries[start:], f.spike)
}

func find(entries []linear.Entry, index int32) int {
	for k := range entries {
		if entries[k].Index == index {
			return k
		}
	}
	return -1
}

func without(entries []linear.Entry, index int32) []linear.Entry {
	last := len(entries) - 1
	entries[find(entries, index)] = entries[last]
	return entries[:last]
}
