package lp

// Problem asks to minimise Offset plus the cost of the columns, with every
// column and row within its bounds. An absent bound is math.Inf.
type Problem struct {
	Name    string
	Offset  float64
	Columns []Column
	Rows    []Row
}

// Column is a variable.
type Column struct {
	Name         string
	Cost         float64
	Lower, Upper float64
	Integer      bool // ignored here; package bnb enforces it
}

// Row bounds a sum of terms.
type Row struct {
	Name         string
	Lower, Upper float64
	Terms        []Term
}

// Term is a column's coefficient in a row.
type Term struct {
	Column int
	Value  float64
}

// Engine names a simplex implementation.
type Engine string

// The engines. The empty string means Auto.
const (
	Auto   Engine = "auto"   // whichever is faster at the problem's size
	Gonum  Engine = "gonum"  // gonum's dense simplex
	Sparse Engine = "sparse" // the bounded dual simplex, with warm starts and duals
)
