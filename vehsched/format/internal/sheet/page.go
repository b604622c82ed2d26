package sheet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// page is a table to be written.
type page struct {
	name   string
	title  string // for a worksheet only, so that a text file starts with its header
	fields []field
	always []field // the columns that are kept even if empty
	rows   [][]cell
}

// cell is a value with its text. The zero cell is empty.
type cell struct {
	text   string
	kind   cellKind
	number float64 // of a time, in seconds
}

type cellKind int

const (
	textCell cellKind = iota
	numberCell
	timeCell
)

func (p *page) add(cells ...cell) { p.rows = append(p.rows, cells) }

// dropEmptyColumns also pads the rows to one width.
func (p *page) dropEmptyColumns() *page {
	for i := range p.rows {
		p.rows[i] = append(p.rows[i], make([]cell, len(p.fields)-len(p.rows[i]))...)
	}
	for i, f := range slices.Backward(p.fields) {
		if slices.Contains(p.always, f) || slices.ContainsFunc(p.rows, func(cells []cell) bool { return cells[i].text != "" }) {
			continue
		}
		p.fields = slices.Delete(p.fields, i, i+1)
		for r := range p.rows {
			p.rows[r] = slices.Delete(p.rows[r], i, i+1)
		}
	}
	return p
}

func text[T ~string](value T) cell { return cell{text: strings.TrimSpace(string(value))} }

func whole(value int) cell { return decimal(float64(value)) }

// decimal writes 1.234 as 1.2340, which nobody takes for thousands.
func decimal(value float64) cell {
	written := strconv.FormatFloat(value, 'f', -1, 64)
	if _, err := table.ParseNumber(written, table.UnknownMark); err != nil {
		written += "0"
	}
	return cell{written, numberCell, value}
}

func optional[T any](value *T, write func(T) cell) cell {
	if value == nil {
		return cell{}
	}
	return write(*value)
}

func unlessZero[T comparable](value T, write func(T) cell) cell {
	var zero T
	if value == zero {
		return cell{}
	}
	return write(value)
}

func yesNo(value bool) cell {
	if value {
		return text("yes")
	}
	return text("no")
}

func least(d lineplan.Duration) cell { return whole(d.Min) }

func most(d lineplan.Duration) cell {
	if d.Max == d.Min {
		return cell{}
	}
	return whole(d.Max)
}

// clockIn returns a writer of times as 1:05, with seconds if the unit has any.
func clockIn(unitSeconds int) func(int) cell {
	return func(units int) cell {
		seconds := units * unitSeconds
		written := fmt.Sprintf("%d:%02d", seconds/3600, seconds/60%60)
		if unitSeconds%60 != 0 {
			written += fmt.Sprintf(":%02d", seconds%60)
		}
		return cell{written, timeCell, float64(seconds)}
	}
}
