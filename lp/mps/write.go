package mps

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/lp"
)

const objectiveName = "COST"

type writer struct {
	*bufio.Writer // keeps its first error for Flush
	problem       *lp.Problem
	rows, columns []string
}

// Write writes a problem. Characters that other readers may not take become
// underscores in names, and absent or repeated names get a number.
func Write(output io.Writer, p *lp.Problem) error {
	if err := p.Validate(); err != nil {
		return fmt.Errorf("mps: %w", err)
	}
	w := writer{Writer: bufio.NewWriter(output), problem: p}
	rowNames, columnNames := map[string]bool{objectiveName: true}, map[string]bool{}
	for i, row := range p.Rows {
		if row.Lower > row.Upper {
			return fmt.Errorf("mps: row %d has its lower bound above its upper bound, which the format cannot say", i)
		}
		w.rows = append(w.rows, uniqueName(rowNames, row.Name, "R", i))
	}
	for j, column := range p.Columns {
		w.columns = append(w.columns, uniqueName(columnNames, column.Name, "C", j))
	}
	w.line("NAME", plainName(p.Name))
	w.writeRows()
	w.writeColumns()
	w.writeSides()
	w.line("BOUNDS")
	for j, column := range p.Columns {
		w.writeBounds(w.columns[j], column)
	}
	w.line("ENDATA")
	return w.Flush()
}

func plainName(name string) string {
	name = strings.Map(func(r rune) rune {
		if r <= ' ' || r > '~' || strings.ContainsRune(`*$'"`, r) {
			return '_'
		}
		return r
	}, name)
	return name[:min(len(name), 100)]
}

func uniqueName(taken map[string]bool, name, prefix string, index int) string {
	if name = plainName(name); name == "" {
		name = prefix + strconv.Itoa(index)
	}
	for taken[name] {
		name += "_" + strconv.Itoa(index)
	}
	taken[name] = true
	return name
}

func (w writer) line(fields ...string) {
	_, _ = w.WriteString(strings.TrimRight(strings.Join(fields, " "), " ") + "\n")
}

// data writes a line in the columns of fixed MPS, as far as its fields fit them.
func (w writer) data(kind, first, second, value string) {
	w.line(fmt.Sprintf(" %-2s %-8s  %-8s  %s", kind, first, second, value))
}

func number(value float64) string {
	return strconv.FormatFloat(value, 'g', -1, 64)
}

func sideOf(row lp.Row) side {
	switch hasLower, hasUpper := !math.IsInf(row.Lower, 0), !math.IsInf(row.Upper, 0); {
	case row.Lower == row.Upper:
		return side{kind: "E", value: row.Lower}
	case hasLower:
		return side{kind: "G", value: row.Lower, width: row.Upper - row.Lower, ranged: hasUpper}
	case hasUpper:
		return side{kind: "L", value: row.Upper}
	}
	return side{kind: "N"}
}

func (w writer) writeRows() {
	w.line("ROWS")
	w.data("N", objectiveName, "", "")
	for i, row := range w.problem.Rows {
		w.data(sideOf(row).kind, w.rows[i], "", "")
	}
}

func (w writer) writeColumns() {
	type entry struct {
		row   int
		value float64
	}
	entries := make([][]entry, len(w.columns))
	for i, row := range w.problem.Rows {
		for _, term := range row.Terms {
			if column := entries[term.Column]; len(column) > 0 && column[len(column)-1].row == i {
				column[len(column)-1].value += term.Value
			} else {
				entries[term.Column] = append(column, entry{i, term.Value})
			}
		}
	}
	w.line("COLUMNS")
	integer := false
	for j, column := range w.problem.Columns {
		if column.Integer != integer {
			integer = column.Integer
			w.marker(integer)
		}
		if column.Cost != 0 || len(entries[j]) == 0 {
			w.data("", w.columns[j], objectiveName, number(column.Cost))
		}
		for _, e := range entries[j] {
			w.data("", w.columns[j], w.rows[e.row], number(e.value))
		}
	}
	if integer {
		w.marker(false)
	}
}

func (w writer) marker(opens bool) {
	word := "'INTEND'"
	if opens {
		word = "'INTORG'"
	}
	w.data("", "MARKER", "'MARKER'", fmt.Sprintf("%23s", word))
}

func (w writer) writeSides() {
	w.line("RHS")
	if w.problem.Offset != 0 {
		w.data("", "RHS", objectiveName, number(-w.problem.Offset))
	}
	var ranged []int
	for i, row := range w.problem.Rows {
		s := sideOf(row)
		if s.value != 0 {
			w.data("", "RHS", w.rows[i], number(s.value))
		}
		if s.ranged {
			ranged = append(ranged, i)
		}
	}
	if ranged != nil {
		w.line("RANGES")
	}
	for _, i := range ranged {
		w.data("", "RANGE", w.rows[i], number(sideOf(w.problem.Rows[i]).width))
	}
}

// writeBounds spells out what readers disagree on: the default upper bound of an
// integer column, and the lower bound under a negative upper one.
func (w writer) writeBounds(name string, c lp.Column) {
	hasLower, hasUpper := !math.IsInf(c.Lower, 0), !math.IsInf(c.Upper, 0)
	switch {
	case c.Lower == c.Upper:
		w.data("FX", "BOUND", name, number(c.Lower))
		return
	case !hasLower && !hasUpper:
		w.data("FR", "BOUND", name, "")
		return
	case !hasLower:
		w.data("MI", "BOUND", name, "")
	case c.Lower != 0 || c.Upper < 0:
		w.data("LO", "BOUND", name, number(c.Lower))
	}
	if hasUpper {
		w.data("UP", "BOUND", name, number(c.Upper))
	} else if c.Integer {
		w.data("PL", "BOUND", name, "")
	}
}
