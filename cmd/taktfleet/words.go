package main

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// counted puts a number before a noun that takes a plain plural.
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// grouped rounds a number that is not negative and separates its thousands.
func grouped(x float64) string {
	digits := strconv.FormatFloat(math.Round(x), 'f', 0, 64)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// minutes writes a number of units as minutes, with seconds if the unit needs them.
func minutes(units int, l *lineplan.LinePlan) string {
	total := int64(units) * int64(l.Unit()/time.Second)
	if l.Unit()%time.Minute == 0 {
		return fmt.Sprintf("%d min", total/60)
	}
	return fmt.Sprintf("%d:%02d min", total/60, total%60)
}

func travelWords(total float64, l *lineplan.LinePlan) string {
	words := grouped(total*l.Unit().Minutes()) + " passenger minutes"
	if l.Unit() != time.Minute {
		words += fmt.Sprintf(" (%s in units of %g s)", grouped(total), l.Unit().Seconds())
	}
	return words
}

func ruleWords(rule plan.Rule) string {
	var parts []string
	if rule.Linked {
		parts = append(parts, "linked")
	}
	if rule.MaxLines > 0 {
		parts = append(parts, "at most "+counted(rule.MaxLines, "line"))
	}
	if rule.MaxTrips > 0 {
		parts = append(parts, "at most "+counted(rule.MaxTrips, "trip"))
	}
	return strings.Join(parts, ", ")
}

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
