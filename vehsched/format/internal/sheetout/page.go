package sheetout

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// page is a table to be written.
type page struct {
	name   string
	title  string // for a worksheet only, so that a text file starts with its header
	fields []field.Role
	always []field.Role // the columns that are kept even if empty
	rows   [][]cell
	// made stands in for rows where they are too many to keep.
	made iter.Seq[[]cell]
	kept []int // the indices of the columns that are written; nil for all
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

// all yields the rows in the columns that are kept. The following row reuses the slice.
func (p *page) all(yield func([]cell) bool) {
	rows := p.made
	if rows == nil {
		rows = slices.Values(p.rows)
	}
	var kept []cell
	for cells := range rows {
		if p.kept != nil {
			kept = kept[:0]
			for _, column := range p.kept {
				if column < len(cells) {
					kept = append(kept, cells[column])
				} else {
					kept = append(kept, cell{})
				}
			}
			cells = kept
		}
		if !yield(cells) {
			return
		}
	}
}

// dropEmptyColumns also pads the rows to one width.
func (p *page) dropEmptyColumns() *page {
	used := make([]bool, len(p.fields))
	for cells := range p.all {
		for i := range cells {
			used[i] = used[i] || cells[i].text != ""
		}
	}
	var fields []field.Role
	for i, f := range p.fields {
		if used[i] || slices.Contains(p.always, f) {
			fields, p.kept = append(fields, f), append(p.kept, i)
		}
	}
	p.fields = fields
	return p
}

func text[T ~string](value T) cell { return cell{text: strings.TrimSpace(string(value))} }

func whole(value int) cell { return cell{strconv.Itoa(value), numberCell, float64(value)} }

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
	known := map[int]cell{}
	return func(units int) cell {
		if c, ok := known[units]; ok {
			return c
		}
		seconds := units * unitSeconds
		written := clock.Short(seconds)
		if unitSeconds%60 != 0 && seconds%60 == 0 {
			written += ":00"
		}
		known[units] = cell{written, timeCell, float64(seconds)}
		return known[units]
	}
}
