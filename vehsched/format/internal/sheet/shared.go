package sheet

import (
	"context"

	"github.com/xuri/excelize/v2"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// This file lends the reading and writing of sheets to tables that are no line plan.

// Grid is the rows of a text file, or of a worksheet that has a Name.
type Grid struct {
	Name string
	Rows []table.Row
	Mark table.Mark // the decimal mark that the kind of file implies
}

// Grids reads a text file, or the visible worksheets of a workbook.
func Grids(ctx context.Context, place *source.Place, encoding string) ([]Grid, []notice.Notice, error) {
	in := &source.Input{}
	read, err := readGrids(ctx, place, source.Options{Encoding: encoding}, in)
	if err != nil {
		return nil, nil, err
	}
	grids := make([]Grid, len(read))
	for i, g := range read {
		grids[i] = Grid{Name: g.name, Rows: g.rows, Mark: g.mark}
	}
	return grids, in.Notices, nil
}

// Title is what a cell of a header says.
type Title struct {
	// Field is the name that a line plan's sheet has for the column, or empty if it is not known.
	Field   string
	Style   table.Style
	Percent bool // its numbers are shares
}

// TitleOf understands a cell of a header as it would in a line plan.
func TitleOf(text string) Title {
	c := columnOf(text, 0)
	return Title{Field: string(c.field), Style: c.style, Percent: c.percent}
}

// Escape keeps a spreadsheet from running a name in a text file as a formula.
func Escape(name string) string { return escape(name) }

// WithMark starts a text file so that a spreadsheet knows its encoding.
func WithMark(text []byte) []byte { return withMark(text) }

// Pack returns the same bytes whenever a workbook is the same.
func Pack(file *excelize.File) ([]byte, error) { return (&workbook{File: file}).pack() }
