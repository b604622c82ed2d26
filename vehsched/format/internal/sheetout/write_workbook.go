package sheetout

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/xlsx"
)

const secondsPerDay = 86_400

// workbook is an xlsx file that is being written, with its styles.
type workbook struct {
	*excelize.File
	bold, text, minutes, seconds int
}

// WriteWorkbook returns one xlsx file with a worksheet for each table.
func WriteWorkbook(ctx context.Context, out source.Output) ([]source.File, error) {
	pages, circulations, err := pagesOf(out)
	if err != nil {
		return nil, err
	}
	name := "lineplan.xlsx"
	if last := len(pages) - 1; circulations != nil {
		name, pages = "plan.xlsx", slices.Concat([]*page{circulations, pages[last]}, pages[:last])
	}
	book := &workbook{File: excelize.NewFile()}
	defer func() { _ = book.Close() }() // only removes what it kept for itself
	if err := errors.Join(book.addStyles(), book.SetSheetName(book.GetSheetName(0), pages[0].name)); err != nil {
		return nil, err
	}
	for _, p := range pages {
		if err := book.addPage(ctx, p); err != nil {
			return nil, fmt.Errorf("sheet %q: %w", p.name, err)
		}
	}
	data, err := xlsx.Pack(book.File)
	return []source.File{{Name: name, Data: data}}, err
}

func (w *workbook) addStyles() error {
	const textFormat = 49
	var errs [4]error
	w.bold, errs[0] = w.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	w.text, errs[1] = w.NewStyle(&excelize.Style{NumFmt: textFormat})
	w.minutes, errs[2] = w.NewStyle(&excelize.Style{CustomNumFmt: new("[h]:mm")})
	w.seconds, errs[3] = w.NewStyle(&excelize.Style{CustomNumFmt: new("[h]:mm:ss")})
	return errors.Join(errs[:]...)
}

func (w *workbook) addPage(ctx context.Context, p *page) error {
	if _, err := w.NewSheet(p.name); err != nil {
		return err
	}
	stream, err := w.NewStreamWriter(p.name)
	if err != nil {
		return err
	}
	var top [][]any
	if p.title != "" {
		top = [][]any{{excelize.Cell{StyleID: w.bold, Value: p.title}}, nil}
	}
	header, widths := make([]any, len(p.fields)), p.widths()
	for i, f := range p.fields {
		header[i] = excelize.Cell{StyleID: w.bold, Value: string(f)}
		err = errors.Join(err, stream.SetColWidth(i+1, i+1, float64(widths[i])))
	}
	top = append(top, header)
	start := func(row int) string { return fmt.Sprintf("A%d", row+1) }
	err = errors.Join(err, stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: len(top), TopLeftCell: start(len(top)), ActivePane: "bottomLeft"}))
	for i, cells := range top {
		err = errors.Join(err, stream.SetRow(start(i), cells))
	}
	row := len(top)
	for cells := range p.all {
		if err = errors.Join(err, ctx.Err(), stream.SetRow(start(row), w.values(cells))); err != nil {
			break
		}
		row++
	}
	return errors.Join(err, stream.Flush())
}

// values gives names the format of text, so that they stay text when they are edited.
func (w *workbook) values(cells []cell) []any {
	values := make([]any, len(cells))
	for i, c := range cells {
		switch {
		case c.text == "":
		case c.kind == textCell:
			values[i] = excelize.Cell{StyleID: w.text, Value: c.text}
		case c.kind == numberCell:
			values[i] = c.number
		case strings.Count(c.text, ":") == 1:
			values[i] = excelize.Cell{StyleID: w.minutes, Value: c.number / secondsPerDay}
		default:
			values[i] = excelize.Cell{StyleID: w.seconds, Value: c.number / secondsPerDay}
		}
	}
	return values
}

func (p *page) widths() []int {
	const margin, widest = 3, 50
	widths := make([]int, len(p.fields))
	for cells := range p.all {
		for i, c := range cells {
			widths[i] = max(widths[i], utf8.RuneCountInString(c.text))
		}
	}
	for i, f := range p.fields {
		widths[i] = min(max(widths[i], len(f))+margin, widest)
	}
	return widths
}
