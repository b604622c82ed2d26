package xlsx

import (
	"cmp"
	"io"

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
