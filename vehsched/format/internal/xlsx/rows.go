package xlsx

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// Looks is what a worksheet shows beyond the values of its cells.
type Looks struct {
	Merged []Area
	// HiddenRows and StruckRows are those that hold anything.
	HiddenRows, StruckRows []int
	HiddenColumns          []Area
	// Calculated counts the formulas whose stored result was missing or wrong.
	Calculated int
}

// Area is a rectangle of cells. Rows count from 1, and columns from 0.
type Area struct {
	Top, Left, Bottom, Right int
}

// Holds reports whether a cell lies in the area.
func (a Area) Holds(row, column int) bool {
	return a.Top <= row && row <= a.Bottom && a.Left <= column && column <= a.Right
}

// rowReader goes through one worksheet.
type rowReader struct {
	*Workbook
	Looks
	sheet          string
	row            table.Row
	column         int // the next
	hidden, struck bool
}

// cell is the XML of one.
type cell struct {
	kind, value         string
	style               int
	hasValue, isFormula bool
}

// Rows calls add for each row that holds anything. The following call reuses its slice of cells.
func (w *Workbook) Rows(ctx context.Context, sheet Sheet, add func(table.Row) error) (Looks, error) {
	r := &rowReader{Workbook: w, sheet: sheet.Name}
	err := w.stream(sheet.part, func(in *input) error { return r.read(ctx, in, add) })
	return r.Looks, err
}

func (r *rowReader) read(ctx context.Context, in *input, add func(table.Row) error) error {
	decoder := xml.NewDecoder(in)
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch tag := token.(type) {
		case xml.StartElement:
			if err := r.start(decoder, tag); err != nil {
				return err
			}
			r.column = in.skipEmptyCells(ctx, r.column)
		case xml.EndElement:
			if tag.Name.Local == "row" {
				err = r.endRow(add)
			}
		}
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return refusal{err}
		}
	}
}

func attribute(tag xml.StartElement, name string) string {
	for _, a := range tag.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func number(tag xml.StartElement, name string) int {
	value, _ := strconv.Atoi(attribute(tag, name)) // 0 stands for none
	return value
}

func isTrue(text string) bool { return text == "1" || text == "true" }

func (r *rowReader) start(decoder *xml.Decoder, tag xml.StartElement) error {
	switch tag.Name.Local {
	case "row":
		line := cmp.Or(number(tag, "r"), r.row.Line+1)
		if line <= r.row.Line || line > excelize.TotalRows {
			return fmt.Errorf("row %d follows row %d", line, r.row.Line)
		}
		r.row, r.column = table.Row{Line: line, Cells: r.row.Cells[:0]}, 0
		r.hidden, r.struck = isTrue(attribute(tag, "hidden")), false
	case "c":
		if name := attribute(tag, "r"); name != "" {
			r.column, _ = position(name)
		}
		c, err := readCell(decoder, tag)
		if err == nil {
			err = r.put(c)
		}
		r.column++
		return err
	case "col":
		if isTrue(attribute(tag, "hidden")) {
			r.HiddenColumns = append(r.HiddenColumns, Area{Left: number(tag, "min") - 1, Right: number(tag, "max") - 1})
		}
	case "mergeCell":
		var area Area
		first, last, _ := strings.Cut(attribute(tag, "ref"), ":")
		area.Left, area.Top = position(first)
		area.Right, area.Bottom = position(last)
		if area.Left >= 0 && area.Left <= area.Right && area.Right < excelize.MaxColumns {
			r.Merged = append(r.Merged, area)
		}
	}
	return nil
}

// readCell reads on to the cell's end.
func readCell(decoder *xml.Decoder, tag xml.StartElement) (c cell, err error) {
	c.kind, c.style = attribute(tag, "t"), number(tag, "s")
	var value strings.Builder
	for inside := ""; err == nil; {
		var token xml.Token
		token, err = decoder.Token()
		switch inner := token.(type) {
		case xml.StartElement:
			inside = inner.Name.Local
			c.hasValue, c.isFormula = c.hasValue || inside == "v" || inside == "t", c.isFormula || inside == "f"
			if inside == "rPh" { // how the text is pronounced
				err = decoder.Skip()
			}
		case xml.CharData:
			if inside == "v" || inside == "t" {
				value.Write(inner)
			}
		case xml.EndElement:
			if inner.Name.Local == "c" {
				c.value = value.String()
				return c, nil
			}
			inside = ""
		}
	}
	return c, err
}

func (r *rowReader) put(c cell) error {
	var look style
	if c.style >= 0 && c.style < len(r.styles) {
		look = r.styles[c.style]
	}
	text := unescape(c.value)
	calculated := false
	if c.isFormula && c.kind != "s" {
		c.value = text
		text, calculated = r.formula.value(c, r.sheet, r.column, r.row.Line)
	}
	switch {
	case calculated:
		r.Calculated++
		text = look.show(text, true)
	case c.kind == "s" && c.value != "":
		index, err := strconv.Atoi(strings.TrimSpace(c.value))
		if err != nil || index < 0 || index >= len(r.texts) {
			return fmt.Errorf("row %d refers to a text that the workbook lacks", r.row.Line)
		}
		text = r.texts[index]
	case c.kind == "" || c.kind == "n" || c.kind == "str" && look.meaning != plain:
		text = look.show(text, c.isFormula)
	case c.kind == "d":
		text = look.showDate(text)
	}
	if text = strings.TrimSpace(text); text == "" {
		return nil
	}
	if r.column < len(r.row.Cells) || r.column >= excelize.MaxColumns {
		return fmt.Errorf("the cells of row %d are out of order", r.row.Line)
	}
	r.row.Cells = append(append(r.row.Cells, make([]string, r.column-len(r.row.Cells))...), text)
	r.struck = r.struck || look.struck
	return nil
}

func (r *rowReader) endRow(add func(table.Row) error) error {
	if len(r.row.Cells) == 0 {
		return nil
	}
	if r.hidden {
		r.HiddenRows = append(r.HiddenRows, r.row.Line)
	}
	if r.struck {
		r.StruckRows = append(r.StruckRows, r.row.Line)
	}
	return add(r.row)
}
