package xlsx

import (
	"cmp"
	"io"
	"math"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// maxCalculated limits the formulas that are worked out.
const maxCalculated = 10_000

// Unknown is the text of a formula that has no stored result and could not be worked out.
const Unknown = "#NO-RESULT!"

// calculator works out the formulas that scripts write, which have no result until a
// spreadsheet program saves them. Only then is the whole workbook held in memory.
type calculator struct {
	packed *io.SectionReader
	book   *excelize.File
	asked  int
	// distrusts says that the workbook asks to be calculated on opening, so its stored results may be placeholders or stale.
	distrusts bool
	// sawResult says that a formula had a stored result other than 0, so some program has calculated them.
	sawResult bool
}

// value returns what a cell with a formula shows, and whether that is not what it has stored.
// Scripts store nothing or 0 for a result, and a program that converts their files keeps that.
func (c *calculator) value(stored cell, sheet string, column, row int) (value string, calculated bool) {
	missing := !stored.hasValue || stored.value == "" && (stored.kind != "str" || c.distrusts) // an empty text is a result
	zero := stored.value == "0"
	c.sawResult = c.sawResult || !missing && !zero
	if !missing && !c.distrusts && (!zero || c.sawResult) {
		return stored.value, false
	}
	value = c.result(sheet, column, row)
	failed := value == Unknown || value == "" && !zero
	if failed && !missing && (!zero || !c.distrusts) || sameNumber(value, stored.value) {
		return stored.value, false
	}
	return value, missing || value != stored.value
}

func sameNumber(a, b string) bool {
	const tolerance = 1e-9
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	return errX == nil && errY == nil && math.Abs(x-y) <= tolerance*max(1, math.Abs(x))
}

func (c *calculator) result(sheet string, column, row int) (value string) {
	defer func() {
		if recover() != nil { // excelize trusts parts of the file
			value = Unknown
		}
	}()
	if c.asked++; c.asked == 1 {
		c.book, _ = excelize.OpenReader(c.packed, excelize.Options{UnzipSizeLimit: MaxBytes, UnzipXMLSizeLimit: MaxBytes}) // the cell shows the failure
	}
	name, nameErr := excelize.CoordinatesToCellName(column+1, row)
	if c.book == nil || c.asked > maxCalculated {
		return Unknown
	}
	value, err := c.book.CalcCellValue(sheet, name, excelize.Options{RawCellValue: true})
	if cmp.Or(nameErr, err) != nil {
		return Unknown
	}
	return value
}

func (c *calculator) close() {
	if c.book != nil {
		_ = c.book.Close() // only read
	}
}
