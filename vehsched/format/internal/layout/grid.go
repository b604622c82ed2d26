package layout

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/xlsx"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// maxCells limits the cells of a file, empty ones between others included.
const maxCells = 20_000_000

// Grid is the rows of a text file or a worksheet.
type Grid struct {
	Name   string // of a worksheet
	Chosen bool   // by --sheet
	Rows   []table.Row
	Mark   table.Mark // the decimal mark that the kind of file implies
	Looks  xlsx.Looks
	Origin string            // the name of a second file that it is from
	Dates  map[[2]int]string // cut from times, by row and column
	// Headerless says that a header was made up for the columns that the user numbered.
	Headerless     bool
	HasTableBeside bool // to its right
	ofEmptyRuns    bool // it is from the file of those
}

// cellBudget counts down from maxCells.
type cellBudget int

func (b *cellBudget) spend(cells int) bool {
	*b -= cellBudget(cells)
	return *b >= 0
}

func (g *Grid) errTooManyCells(line int) error {
	return fmt.Errorf("%s: there are more cells than the limit of %d", g.Place(line), maxCells)
}

func (g *Grid) add(row table.Row, budget *cellBudget) error {
	if !budget.spend(g.keep(row)) {
		return g.errTooManyCells(row.Line)
	}
	return nil
}

// keep copies a row without the empty cells at its end, and returns its length.
func (g *Grid) keep(row table.Row) int {
	end := len(row.Cells)
	for end > 0 && row.Cells[end-1] == "" {
		end--
	}
	if end > 0 {
		g.Rows = append(g.Rows, table.Row{Line: row.Line, Cells: append([]string(nil), row.Cells[:end]...)})
	}
	return end
}

// unifyAccents spells alike the cells that differ only in how Unicode composes
// their accents, which nobody can see.
func unifyAccents(grids []*Grid) {
	first := map[string]string{}
	for _, g := range grids {
		for _, r := range g.Rows {
			for i, cell := range r.Cells {
				if utf8.RuneCountInString(cell) < len(cell) {
					key := norm.NFC.String(cell)
					first[key] = cmp.Or(first[key], cell)
					r.Cells[i] = first[key]
				}
			}
		}
	}
}

// Place names a row for a message.
func (g *Grid) Place(row int) string {
	place := fmt.Sprintf("row %d", row)
	if g.Name != "" {
		place = fmt.Sprintf("sheet %q, %s", g.Name, place)
	}
	if g.Origin != "" {
		place = g.Origin + ", " + place
	}
	return place
}

// IndexOf returns the index of the row with a number.
func (g *Grid) IndexOf(line int) int {
	index, _ := slices.BinarySearchFunc(g.Rows, line, func(r table.Row, line int) int { return r.Line - line })
	return index
}

// RecognisesText reports whether place is a file that starts with text.
func RecognisesText(place *source.Place) bool {
	const sample = 4096
	if bytes.HasPrefix(place.Data, []byte(oldWorkbook)) {
		return true // for readGrids to explain
	}
	text, _, err := table.DecodeBytes(place.Data[:min(len(place.Data), sample)], "")
	if first, _, ended := bytes.Cut(text, []byte("\n")); err != nil {
		return ended && bytes.ContainsAny(first, ",;\t") // a table with a flaw further down
	}
	return len(bytes.TrimSpace(text)) > 0
}

// oldWorkbook starts xls files, and xlsx files that have a password.
const oldWorkbook = "\xd0\xcf\x11\xe0"

// ReadGrids reads a text file, or the visible worksheets of a workbook, for tables that are no line plan.
func ReadGrids(ctx context.Context, place *source.Place, encoding string) ([]*Grid, []notice.Notice, error) {
	in := &source.Input{}
	grids, err := readGrids(ctx, place, source.Options{Encoding: encoding}, in)
	return grids, in.Notices, err
}

// readGrids also sets the input's kind.
func readGrids(ctx context.Context, place *source.Place, options source.Options, in *source.Input) ([]*Grid, error) {
	switch {
	case RecognisesWorkbook(place):
		in.Kind = "xlsx"
		return readWorkbook(ctx, place, options.Sheets, in)
	case place.FS != nil:
		return nil, errors.New("this is neither a text file nor an xlsx workbook")
	case bytes.HasPrefix(place.Data, []byte(oldWorkbook)):
		return nil, errors.New("this is an old xls workbook or has a password; save it as xlsx with no password, or as CSV")
	}
	g, err := readText(ctx, place.Data, options.Encoding, in)
	return []*Grid{g}, err
}

func readText(ctx context.Context, data []byte, encoding string, in *source.Input) (*Grid, error) {
	reader, err := table.NewReader(bytes.NewReader(data), table.Options{Encoding: encoding})
	if err != nil {
		return nil, err
	}
	g, budget := &Grid{}, cellBudget(maxCells)
	if in.Kind = "csv"; reader.Delimiter() == '\t' {
		in.Kind = "tsv"
	} else if reader.Delimiter() == ',' {
		g.Mark = table.Point
	}
	for err == nil {
		var row table.Row
		if row, err = reader.Next(); err == nil {
			for i, cell := range row.Cells {
				row.Cells[i] = table.Unescape(cell)
			}
			err = errors.Join(ctx.Err(), g.add(row, &budget))
		}
	}
	if !errors.Is(err, io.EOF) {
		return nil, err
	}
	if warning := reader.Warning(); warning != "" {
		in.Warnf("%s", warning)
	}
	return g, nil
}
