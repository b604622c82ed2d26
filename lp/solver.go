package lp

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/lp/internal/dense"
	"github.com/taktfleet/taktfleet/lp/internal/linear"
	"github.com/taktfleet/taktfleet/lp/internal/sparse"
)

// denseRows is the size up to which Auto asks gonum when the sparse engine
// fails. It is never asked first: BenchmarkEngines finds it slower at all sizes.
const denseRows = 128

// Solve solves a problem once. An error means bad input; a cancelled context
// gives the status Stopped.
func Solve(ctx context.Context, p *Problem, engine Engine) (Solution, error) {
	solver, err := NewSolver(p, engine)
	if err != nil {
		return Solution{Status: Failed}, err
	}
	return solver.Solve(ctx)
}

// Solver holds a problem that changes between solves. A change with a bad number
// or index makes every later Solve return an error. A Solver is not safe for
// concurrent use.
type Solver struct {
	engine  Engine
	offset  float64
	program linear.Program
	sparse  *sparse.Engine
	limits  Limits
	err     error
}

// NewSolver returns a solver for a copy of the problem. Terms of a row that name
// the same column are added up.
func NewSolver(p *Problem, engine Engine) (*Solver, error) {
	if !slices.Contains([]Engine{"", Auto, Gonum, Sparse}, engine) {
		return nil, fmt.Errorf("lp: unknown engine %q; use %s, %s or %s", engine, Auto, Gonum, Sparse)
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	s := &Solver{engine: engine, offset: p.Offset}
	s.sparse = sparse.New(&s.program)
	counts, total := make([]int, len(p.Columns)), 0
	for _, row := range p.Rows {
		for _, term := range row.Terms {
			counts[term.Column]++
		}
		total += len(row.Terms)
	}
	entries := make([]linear.Entry, total)
	for j, column := range p.Columns {
		s.appendColumn(column, entries[:0:counts[j]])
		entries = entries[counts[j]:]
	}
	for _, row := range p.Rows {
		s.appendRow(row)
	}
	return s, nil
}

// Solve solves the problem as it is now. The sparse engine starts from its last basis.
func (s *Solver) Solve(ctx context.Context) (Solution, error) {
	if s.err != nil {
		return Solution{Status: Failed}, s.err
	}
	if s.program.Crossed() {
		return Solution{Status: Infeasible, Work: 1}, nil
	}
	limits := linear.Limits{Work: s.limits.Work, Iterations: s.limits.Iterations, Cutoff: math.Inf(1)}
	if s.limits.Cutoff != nil {
		limits.Cutoff = *s.limits.Cutoff - s.offset
	}
	result, err := s.run(ctx, limits)
	if err != nil {
		return Solution{Status: Failed}, fmt.Errorf("lp: %w", err)
	}
	return Solution{
		Status: Status(result.Status), Objective: result.Objective + s.offset,
		X: result.X, Duals: result.Duals, Iterations: result.Iterations, Work: result.Work,
	}, nil
}

func (s *Solver) run(ctx context.Context, limits linear.Limits) (linear.Result, error) {
	if s.engine == Gonum {
		return dense.Solve(ctx, &s.program, limits)
	}
	result := s.sparse.Solve(ctx, limits)
	if result.Status == linear.Failed && s.engine != Sparse && len(s.program.RowLower) <= denseRows {
		if second, err := dense.Solve(ctx, &s.program, limits); err == nil {
			second.Work += result.Work
			return second, nil
		}
	}
	return result, nil
}

// SetLimits sets the limits of each later solve.
func (s *Solver) SetLimits(limits Limits) {
	s.limits = limits
}

// SetBounds changes the bounds of a column.
func (s *Solver) SetBounds(column int, lower, upper float64) {
	err := validateEntry("column", column, len(s.program.Columns), 0)
	if err == nil {
		err = validateBounds(lower, upper)
	}
	if s.accept("column", column, "", err) {
		s.program.Lower[column], s.program.Upper[column] = lower, upper
	}
}

// AddColumn adds a column with these values in these rows, and returns its index.
func (s *Solver) AddColumn(c Column, rows []int, values []float64) int {
	index, err := len(s.program.Columns), c.validate()
	if len(rows) != len(values) {
		err = fmt.Errorf("%d rows have %d values", len(rows), len(values))
	}
	entries := make([]linear.Entry, 0, len(rows))
	for k := 0; k < len(rows) && err == nil; k++ {
		err = validateEntry("row", rows[k], len(s.program.RowLower), values[k])
		entries = append(entries, linear.Entry{Index: int32(rows[k]), Value: values[k]})
	}
	if s.accept("column", index, c.Name, err) {
		slices.SortStableFunc(entries, func(a, b linear.Entry) int { return int(a.Index - b.Index) })
		merged := entries[:0]
		for _, entry := range entries {
			merged = appendEntry(merged, entry)
		}
		s.appendColumn(c, merged)
	}
	return index
}

// AddRow adds a row and returns its index.
func (s *Solver) AddRow(row Row) int {
	index := len(s.program.RowLower)
	if s.accept("row", index, row.Name, row.validate(len(s.program.Columns))) {
		s.appendRow(row)
	}
	return index
}

// Basis is a point that a solver can go back to. The zero value is a cold start.
type Basis struct{ basis sparse.Basis }

// Basis returns where the last solve ended.
func (s *Solver) Basis() Basis {
	return Basis{s.sparse.Basis()}
}

// SetBasis makes the next solve start from an earlier basis of this solver.
func (s *Solver) SetBasis(b Basis) {
	s.sparse.SetBasis(b.basis)
}

// accept reports whether a change is good, and keeps the first error.
func (s *Solver) accept(kind string, index int, name string, err error) bool {
	if err != nil && s.err == nil {
		s.err = located(kind, index, name, err)
	}
	return err == nil
}

func (s *Solver) appendColumn(c Column, entries []linear.Entry) {
	p := &s.program
	p.Cost, p.Lower, p.Upper = append(p.Cost, c.Cost), append(p.Lower, c.Lower), append(p.Upper, c.Upper)
	p.Columns = append(p.Columns, entries)
}

func (s *Solver) appendRow(row Row) {
	p := &s.program
	for _, term := range row.Terms {
		p.Columns[term.Column] = appendEntry(p.Columns[term.Column], linear.Entry{Index: int32(len(p.RowLower)), Value: term.Value})
	}
	p.RowLower, p.RowUpper = append(p.RowLower, row.Lower), append(p.RowUpper, row.Upper)
}

// appendEntry adds to the last entry if that has the same index, and keeps no zero.
func appendEntry(entries []linear.Entry, entry linear.Entry) []linear.Entry {
	if last := len(entries) - 1; last >= 0 && entries[last].Index == entry.Index {
		entry.Value += entries[last].Value
		entries = entries[:last]
	}
	if entry.Value == 0 {
		return entries
	}
	return append(entries, entry)
}
