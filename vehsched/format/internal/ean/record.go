package ean

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// Record is a row of a file. It keeps the first error that its reader meets.
type Record struct {
	table.Row
	columns []string
	err     error
}

// Records visits the rows of a file, each of which must have the named columns
// at least. Titles and headers above the first row with a number are skipped.
func (f *Folder) Records(ctx context.Context, name string, columns []string, visit func(*Record)) error {
	started := false
	return f.rows(ctx, name, func(row table.Row) error {
		if started = started || slices.ContainsFunc(row.Cells, isNumber); !started {
			return nil
		}
		record := Record{Row: row, columns: columns}
		if len(row.Cells) < len(columns) {
			record.Failf("there are %d values, and %d are needed: %s", len(row.Cells), len(columns), strings.Join(columns, "; "))
		} else {
			visit(&record)
		}
		if record.err != nil {
			return inFile(name, fmt.Errorf("line %d: %w", row.Line, record.err))
		}
		return nil
	})
}

func isNumber(text string) bool {
	_, err := table.ParseDecimal(text)
	return err == nil
}

// Failf ends the reading of the file after this record.
func (r *Record) Failf(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf(format, args...)
	}
}

func (r *Record) failIn(column int, err error) {
	if column < len(r.columns) {
		r.Failf("%s: %w", r.columns[column], err)
	} else {
		r.Failf("value %d: %w", column+1, err)
	}
}

// Int returns a whole number.
func (r *Record) Int(column int) int {
	text := r.Cell(column)
	value, err := table.ParseInt(strings.TrimSuffix(text, ".000"), table.UnknownMark)
	if err != nil {
		r.failIn(column, err)
	}
	return value
}

// ID returns a whole number as the ID of a stop or line.
func (r *Record) ID(column int) string {
	return strconv.Itoa(r.Int(column))
}

// Float returns a number. These files have no thousands separators.
func (r *Record) Float(column int) float64 {
	value, err := table.ParseDecimal(r.Cell(column))
	if err != nil {
		r.failIn(column, err)
	}
	return value
}

// Amount returns a number that is not negative.
func (r *Record) Amount(column int) float64 {
	value := r.Float(column)
	if value < 0 {
		r.failIn(column, fmt.Errorf("%g is negative", value))
	}
	return value
}

// Bounds returns the whole numbers in this column and the next.
func (r *Record) Bounds(column int) (lower, upper int) {
	if lower, upper = r.Int(column), r.Int(column+1); lower > upper {
		r.Failf("the lower bound %d is above the upper bound %d", lower, upper)
	}
	return lower, upper
}
