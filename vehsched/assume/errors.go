package assume

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// RowError is a fault or a doubt, with as much of its place as is known.
type RowError struct {
	File  string `json:"file,omitempty"`
	Table string `json:"table,omitempty"`
	// Row counts from 1: the rows of a worksheet, the lines of a CSV file, or else the rows of the table.
	Row     int    `json:"row,omitempty"`
	Column  string `json:"column,omitempty"`
	Cause   string `json:"cause"`
	Nearest string `json:"nearest,omitempty"` // the name that was probably meant
}

func (e RowError) Error() string {
	var place []string
	if e.Table != "" {
		place = append(place, e.Table)
	}
	if e.Row > 0 {
		place = append(place, fmt.Sprint("row ", e.Row))
	}
	if e.Column != "" {
		place = append(place, "column "+e.Column)
	}
	parts := []string{e.File, strings.Join(place, ", "), e.Cause}
	message := strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ": ")
	if e.Nearest != "" {
		message += fmt.Sprintf("; did you mean %q?", e.Nearest)
	}
	return message
}

// Errors is all that is wrong with a set. Use [errors.AsType] to get it from an error.
type Errors []RowError

// Error has a line for each fault, up to a screenful.
func (e Errors) Error() string {
	const mostShown = 50
	var lines []string
	for _, fault := range e[:min(len(e), mostShown)] {
		lines = append(lines, fault.Error())
	}
	if len(e) > mostShown {
		lines = append(lines, fmt.Sprintf("and %d more", len(e)-mostShown))
	}
	return strings.Join(lines, "\n")
}

// orNil returns the faults in the order of the file, with one for each cell.
func (e Errors) orNil() error {
	if len(e) == 0 {
		return nil
	}
	return e.sorted()
}

func (e Errors) sorted() Errors {
	order := tableNames()
	seen := map[RowError]bool{}
	var all Errors
	for _, fault := range e {
		key := fault
		if fault.Row > 0 && fault.Column != "" {
			key = RowError{File: fault.File, Table: fault.Table, Row: fault.Row, Column: fault.Column}
		}
		if !seen[key] {
			seen[key] = true
			all = append(all, fault)
		}
	}
	slices.SortStableFunc(all, func(a, b RowError) int {
		return cmp.Or(slices.Index(order, a.Table)-slices.Index(order, b.Table), a.Row-b.Row)
	})
	return all
}

// place is a row that messages can point at.
type place struct {
	table *Table
	Origin
}

// says returns a message about a column of the row, or about all of it if column is empty.
func (p place) says(column, format string, values ...any) RowError {
	return RowError{File: p.file, Table: p.table.Name, Row: p.row, Column: column, Cause: fmt.Sprintf(format, values...)}
}

// of returns the place of a new line's call.
func (p place) of(call Call) place {
	p.row = cmp.Or(call.row, p.row)
	return p
}

func (e RowError) offering(nearest string) RowError {
	e.Nearest = nearest
	return e
}
