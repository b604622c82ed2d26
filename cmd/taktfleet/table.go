package main

import (
	"io"
	"strings"
	"unicode/utf8"
)

// sayTable aligns the first columns to the right, and leaves the others ragged or padded on the right.
func (a *app) sayTable(rightAligned int, rows [][]string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	var table strings.Builder
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			padding := ""
			if i+1 < len(row) || i < rightAligned { // the last may be very long in one row of many
				padding = strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell))
			}
			if cells[i] = cell + padding; i < rightAligned {
				cells[i] = padding + cell
			}
		}
		table.WriteString(printable(strings.TrimRight(strings.Join(cells, "  "), " ")) + "\n")
	}
	_, _ = io.WriteString(a.stdout, table.String())
}
