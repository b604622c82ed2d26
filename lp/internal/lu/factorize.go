package lu

import (
	"context"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp/internal/linear"
)

const (
	threshold     = 0.1   // a pivot's least share of its column's largest entry
	smallestPivot = 1e-10 // anything less means that the basis is singular
	searchLimit   = 4     // rows and columns to look at for each pivot
)

// None marks a column that has no position.
const None = -1

// submatrix is the part of the basis that is not yet eliminated.
type submatrix struct {
	columns               [][]linear.Entry
	rows                  [][]int32
	done                  [][]linear.Entry // each column's entries in pivoted rows
	largest               []float64        // of each column; negative when unknown
	columnLists, rowLists countLists
	position              []int32
	seen                  []bool
}

// Factorize factorises the square matrix with these columns, and returns the
// position of each; the slice is valid until the next call. Columns that depend
// on the others get None, and the factors are then unusable.
func (f *Factors) Factorize(ctx context.Context, columns [][]linear.Entry) ([]int32, error) {
	f.reset(len(columns))
	f.Ops += int64(f.active.load(columns))
	for checked := f.Ops; len(f.order) < len(columns); {
		if f.Ops-checked > 1<<20 {
			if checked = f.Ops; ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
		row, column := f.active.choosePivot()
		if column == None {
			return f.active.position, nil
		}
		f.eliminate(row, column)
	}
	for column, p := range f.active.position {
		f.columns[p] = append(f.columns[p], f.active.done[column]...)
		for _, e := range f.columns[p] {
			f.rows[e.Index] = append(f.rows[e.Index], linear.Entry{Index: p, Value: e.Value})
		}
	}
	return f.active.position, nil
}

func (f *Factors) reset(size int) {
	f.Updates, f.order = 0, f.order[:0]
	f.lower.reset()
	f.rowEtas.reset()
	f.columns, f.rows = emptied(f.columns, size), emptied(f.rows, size)
	f.diagonal, f.spike, f.scratch = filled(f.diagonal, size, 0), filled(f.spike, size, 0), filled(f.scratch, size, 0)
}

func (a *submatrix) load(columns [][]linear.Entry) (ops int) {
	size := len(columns)
	a.columns, a.rows, a.done = emptied(a.columns, size), emptied(a.rows, size), emptied(a.done, size)
	a.largest, a.position, a.seen = filled(a.largest, size, -1), filled(a.position, size, None), filled(a.seen, size, false)
	a.columnLists.reset(size)
	a.rowLists.reset(size)
	for j, column := range columns {
		a.columns[j] = append(a.columns[j], column...)
		for _, e := range column {
			a.rows[e.Index] = append(a.rows[e.Index], int32(j))
		}
		a.columnLists.add(int32(j), len(column))
		ops += 40 + 10*len(column)
	}
	for i, row := range a.rows {
		a.rowLists.add(int32(i), len(row))
	}
	return ops
}

// pivotSearch keeps the stable entry that promises the least fill.
type pivotSearch struct {
	row, column int32
	fill, tried int
}

func (s *pivotSearch) enough(count int) bool {
	s.tried++
	return s.column != None && (s.tried >= searchLimit || s.fill <= (count-1)*(count-1))
}

func (a *submatrix) choosePivot() (row, column int32) {
	s := pivotSearch{column: None, fill: math.MaxInt}
	for count := 1; count <= len(a.columns); count++ {
		for j := a.columnLists.head[count]; j != None; j = a.columnLists.next[j] {
			for _, e := range a.columns[j] {
				a.consider(&s, j, e)
			}
			if s.enough(count) {
				return s.row, s.column
			}
		}
		for i := a.rowLists.head[count]; i != None; i = a.rowLists.next[i] {
			for _, j := range a.rows[i] {
				if (count-1)*(len(a.columns[j])-1) < s.fill {
					a.consider(&s, j, a.columns[j][find(a.columns[j], i)])
				}
			}
			if s.enough(count) {
				return s.row, s.column
			}
		}
	}
	return s.row, s.column
}

func (a *submatrix) consider(s *pivotSearch, j int32, e linear.Entry) {
	fill := (len(a.columns[j]) - 1) * (len(a.rows[e.Index]) - 1)
	if fill >= s.fill {
		return
	}
	if a.largest[j] < 0 {
		for _, other := range a.columns[j] {
			a.largest[j] = max(a.largest[j], math.Abs(other.Value))
		}
	}
	if size := math.Abs(e.Value); size >= smallestPivot && size >= threshold*a.largest[j] {
		s.row, s.column, s.fill = e.Index, j, fill
	}
}

// eliminate does one step of Gaussian elimination.
func (f *Factors) eliminate(row, column int32) {
	a := &f.active
	pivot := a.columns[column][find(a.columns[column], row)].Value
	f.order, f.diagonal[row], a.position[column] = append(f.order, row), pivot, row
	a.columnLists.remove(column, len(a.columns[column]))
	start := len(f.lower.entries)
	for _, e := range a.columns[column] {
		a.rowLists.remove(e.Index, len(a.rows[e.Index]))
		a.dropFromRow(e.Index, column)
		if e.Index != row {
			f.lower.entries = append(f.lower.entries, linear.Entry{Index: e.Index, Value: e.Value / pivot})
			f.scratch[e.Index] = e.Value / pivot
		}
	}
	f.lower.seal(row, start)
	multipliers := f.lower.entries[start:]
	for _, j := range a.rows[row] {
		a.columnLists.remove(j, len(a.columns[j]))
		at, last := find(a.columns[j], row), len(a.columns[j])-1
		top := a.columns[j][at]
		a.columns[j][at] = a.columns[j][last]
		a.columns[j], a.done[j], a.largest[j] = a.columns[j][:last], append(a.done[j], top), -1
		if len(multipliers) > 0 {
			a.subtract(j, top.Value, multipliers, f.scratch)
		}
		a.columnLists.add(j, len(a.columns[j]))
		f.Ops += int64(8 + 2*last + len(multipliers))
	}
	for _, e := range multipliers {
		f.scratch[e.Index] = 0
		a.rowLists.add(e.Index, len(a.rows[e.Index]))
	}
}

// subtract takes a multiple of the multipliers, given both sparse and
// scattered, from column j.
func (a *submatrix) subtract(j int32, factor float64, multipliers []linear.Entry, scattered []float64) {
	column := a.columns[j][:0]
	for _, e := range a.columns[j] {
		if m := scattered[e.Index]; m != 0 {
			a.seen[e.Index] = true
			if e.Value -= factor * m; math.Abs(e.Value) <= tiny {
				a.dropFromRow(e.Index, j)
				continue
			}
		}
		column = append(column, e)
	}
	for _, m := range multipliers {
		if value := -factor * m.Value; !a.seen[m.Index] && math.Abs(value) > tiny {
			column = append(column, linear.Entry{Index: m.Index, Value: value})
			a.rows[m.Index] = append(a.rows[m.Index], j)
		}
		a.seen[m.Index] = false
	}
	a.columns[j] = column
}

func (a *submatrix) dropFromRow(i, j int32) {
	row := a.rows[i]
	row[slices.Index(row, j)] = row[len(row)-1]
	a.rows[i] = row[:len(row)-1]
}

// countLists links the rows, or the columns, that have the same number of entries.
type countLists struct{ head, next, previous []int32 }

func (l *countLists) reset(size int) {
	l.head, l.next, l.previous = filled(l.head, size+1, None), filled(l.next, size, None), filled(l.previous, size, None)
}

func (l *countLists) add(item int32, count int) {
	first := l.head[count]
	l.head[count], l.next[item], l.previous[item] = item, first, None
	if first != None {
		l.previous[first] = item
	}
}

func (l *countLists) remove(item int32, count int) {
	next, previous := l.next[item], l.previous[item]
	if previous == None {
		l.head[count] = next
	} else {
		l.next[previous] = next
	}
	if next != None {
		l.previous[next] = previous
	}
}

func filled[T any](s []T, size int, value T) []T {
	s = slices.Grow(s[:0], size)[:size]
	for i := range s {
		s[i] = value
	}
	return s
}

// emptied returns size empty lists, which keep the memory of the old ones.
func emptied[T any](lists [][]T, size int) [][]T {
	lists = slices.Grow(lists, max(0, size-len(lists)))[:size]
	for i := range lists {
		lists[i] = lists[i][:0]
	}
	return lists
}
