package sheet

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

const (
	// maxWorkbookBytes limits a workbook's unpacked size, as it is held in memory.
	maxWorkbookBytes = 256 << 20
	secondsPerDay    = 86_400
)

// RecognisesWorkbook reports whether place is an xlsx file, or a workbook that Read
// will ask to have saved as one.
func RecognisesWorkbook(place *source.Place) bool {
	_, xlsx := place.Find("[Content_Types].xml")
	return place.Zipped && (xlsx || isOpenDocument(place))
}

func isOpenDocument(place *source.Place) bool {
	_, found := place.Find("content.xml")
	return found
}

func readWorkbook(ctx context.Context, place *source.Place, in *source.Input) (grids []*grid, err error) {
	defer func() {
		if cause := recover(); cause != nil { // excelize trusts parts of the file
			grids, err = nil, fmt.Errorf("the workbook is damaged: %v", cause)
		}
	}()
	if isOpenDocument(place) {
		return nil, errors.New("this is an OpenDocument file; save it as xlsx or CSV")
	}
	if _, err := table.OpenZip(place.Zip(), place.Zip().Size(), maxWorkbookBytes); err != nil {
		return nil, err
	}
	book, err := excelize.OpenReader(place.Zip(), excelize.Options{UnzipSizeLimit: maxWorkbookBytes, UnzipXMLSizeLimit: maxWorkbookBytes})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer func() { _ = book.Close() }() // only read
	if hasUncalculated(place) {
		in.Warnf("some formulas have no stored result and were read as empty cells; open the workbook in a spreadsheet program and save it again")
	}
	budget := cellBudget(maxCells)
	for _, name := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(name); !visible {
			in.Notef("The hidden sheet %q was left out.", name)
			continue
		}
		g := &grid{name: name}
		if err := readWorksheet(ctx, book, g, &budget); err != nil {
			return nil, err
		}
		grids = append(grids, g)
	}
	return grids, nil
}

// hasUncalculated finds the formulas that scripts write, which have no result
// until a spreadsheet program saves them. An empty text is a result.
func hasUncalculated(place *source.Place) bool {
	worksheets, _ := fs.Glob(place.FS, "xl/worksheets/*.xml") // the pattern is sound
	return slices.ContainsFunc(worksheets, func(name string) bool {
		xml, _ := fs.ReadFile(place.FS, name) // excelize has read it already
		for {
			before, after, found := bytes.Cut(xml, []byte("</f>"))
			if !found {
				return false
			}
			isText := bytes.Contains(before[max(bytes.LastIndex(before, []byte("<c ")), 0):], []byte(`t="str"`))
			if match := noResult.Find(after[:min(len(after), len("<v></v>"))]); match != nil && (!isText || match[1] == '/') {
				return true
			}
			xml = after
		}
	})
}

var noResult = regexp.MustCompile(`^(</c>|<v></v>|<v ?/>)`)

// readWorksheet reads each row twice: what a cell holds, and how it is shown,
// which tells a time from a number.
func readWorksheet(ctx context.Context, book *excelize.File, g *grid, budget *cellBudget) error {
	values, valuesErr := book.Rows(g.name)
	looks, looksErr := book.Rows(g.name)
	if err := errors.Join(valuesErr, looksErr); err != nil {
		return fmt.Errorf("sheet %q is damaged: %w", g.name, err)
	}
	defer func() { _, _ = values.Close(), looks.Close() }() // only read
	for line := 1; values.Next() && looks.Next(); line++ {
		cells, valuesErr := values.Columns(excelize.Options{RawCellValue: true})
		shown, looksErr := looks.Columns()
		if err := errors.Join(valuesErr, looksErr); err != nil {
			return fmt.Errorf("%s is damaged: %w", g.place(line), err)
		}
		for i := range cells {
			cells[i] = cellText(strings.TrimSpace(cells[i]), strings.TrimSpace(table.Row{Cells: shown}.Cell(i)))
		}
		if err := errors.Join(ctx.Err(), g.add(table.Row{Line: line, Cells: cells}, budget)); err != nil {
			return err
		}
		if *budget--; line > excelize.TotalRows {
			return fmt.Errorf("sheet %q is damaged: it has more rows than a worksheet can", g.name)
		}
	}
	return errors.Join(values.Error(), looks.Error())
}

// cellText is the value in full, unless its look says that it is more than a number.
func cellText(value, shown string) string {
	number, err := strconv.ParseFloat(value, 64)
	if value == shown || err != nil {
		return value
	}
	switch again, err := strconv.ParseFloat(shown, 64); {
	case err == nil && again == number:
		return shown // keeps the zeros of 007
	case strings.Contains(shown, ":") && number >= 0:
		return timeText(number, shown)
	case number > 0 && err != nil && (strings.ContainsAny(shown, "-/") || strings.Count(shown, ".") > 1):
		return "date " + shown // what Excel makes of a range such as 12-14
	}
	return value
}

// timeText writes a fraction of a day. What was typed as 2:30 stays that, as it
// may have been meant as minutes and seconds.
func timeText(days float64, shown string) string {
	const longestTime = 366 // days; anything later is a date with a time of day
	if days > longestTime {
		_, days = math.Modf(days)
	}
	seconds := int(math.Round(days * secondsPerDay))
	short := fmt.Sprintf("%d:%02d", seconds/3600, seconds/60%60)
	if seconds%60 == 0 && (shown == short || shown == "0"+short) {
		return short
	}
	return fmt.Sprintf("%s:%02d", short, seconds%60)
}
