package assumed

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/xlsx"
)

// namesSheet is the hidden worksheet that the drop-down lists draw on.
const namesSheet = "Names"

const (
	headerRow = 4
	// spareRows have drop-down lists too, for the planner to fill.
	spareRows = 1000
)

// workbook is a file that is being written. It gathers errors, as excelize may fail at every step.
type workbook struct {
	*excelize.File
	errs []error
	// ranges holds where each list of names stands.
	ranges map[assume.List]string

	title, about, header, text, remark int // styles
}

func (w *workbook) check(err error) { w.errs = append(w.errs, err) }

// Workbook writes a worksheet for each table, with drop-down lists of the names.
func Workbook(ctx context.Context, set *assume.Set, wanted func(assume.Table) bool, names map[assume.List][]string) ([]byte, error) {
	w := &workbook{File: excelize.NewFile(), ranges: map[assume.List]string{}}
	defer func() { _ = w.Close() }() // only removes what it kept for itself
	w.addStyles()
	pages := pagesOf(set, wanted)
	w.check(w.SetSheetName(w.GetSheetName(0), pages[0].Title))
	for _, p := range pages[1:] {
		_, err := w.NewSheet(p.Title)
		w.check(err)
	}
	w.addNames(names)
	for _, p := range pages {
		if p.Name == "vehicles" || p.Name == "depots" {
			w.ranges[assume.List(p.Name)] = fmt.Sprintf("%s!$A$%d:$A$%d", p.Title, headerRow+1, headerRow+len(p.rows)+spareRows)
		}
	}
	for _, p := range pages {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		w.addPage(p)
	}
	if err := errors.Join(w.errs...); err != nil {
		return nil, err
	}
	return xlsx.Pack(w.File)
}

func (w *workbook) addStyles() {
	const textFormat = 49
	style := func(s excelize.Style) int {
		id, err := w.NewStyle(&s)
		w.check(err)
		return id
	}
	w.title = style(excelize.Style{Font: &excelize.Font{Bold: true, Size: 14}})
	w.about = style(excelize.Style{Font: &excelize.Font{Italic: true}})
	w.header = style(excelize.Style{Font: &excelize.Font{Bold: true}, Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"DDE6F0"}}})
	w.text = style(excelize.Style{NumFmt: textFormat})
	w.remark = style(excelize.Style{NumFmt: textFormat, Font: &excelize.Font{Color: "666666"}})
}

// letterOf names a column, counted from 0.
func letterOf(column int) string { return string(rune('A' + column)) }

func (w *workbook) addNames(names map[assume.List][]string) {
	_, err := w.NewSheet(namesSheet)
	w.check(err)
	for column, list := range slices.Sorted(maps.Keys(names)) {
		letter, items := letterOf(column), names[list]
		if len(items) > 0 {
			w.check(w.SetSheetCol(namesSheet, letter+"1", &items))
			w.ranges[list] = fmt.Sprintf("%s!$%s$1:$%s$%d", namesSheet, letter, letter, len(items))
		}
	}
	w.check(w.SetSheetVisible(namesSheet, false))
}

func (w *workbook) addPage(p page) {
	name := p.Title
	for i, column := range p.Columns {
		w.addColumn(p, i)
		w.put(name, fmt.Sprint(letterOf(i), headerRow), column.Heading, w.header)
	}
	w.put(name, "A1", p.Title, w.title)
	w.put(name, "A2", p.About, w.about)
	for row, cells := range p.rows {
		for i, cell := range cells {
			at := fmt.Sprint(letterOf(i), headerRow+1+row)
			if number, is := numberIn(p.Columns[i], cell); is {
				w.check(w.SetCellFloat(name, at, number, -1, 64))
			} else if cell != "" {
				w.check(w.SetCellStr(name, at, cell))
			}
		}
	}
	w.check(w.SetPanes(name, &excelize.Panes{Freeze: true, YSplit: headerRow, TopLeftCell: fmt.Sprint("A", headerRow+1), ActivePane: "bottomLeft"}))
}

func (w *workbook) put(name, at, text string, style int) {
	w.check(w.SetCellStr(name, at, text))
	w.check(w.SetCellStyle(name, at, at, style))
}

// addColumn gives all but numbers the format of text, so that 007 stays a name and 12-14 no date.
func (w *workbook) addColumn(p page, index int) {
	const margin, widest, leastForNames = 3, 70, 20
	column, letter := p.Columns[index], letterOf(index)
	width := utf8.RuneCountInString(column.Heading)
	if column.List != "" {
		width = max(width, leastForNames)
	}
	for _, cells := range p.rows {
		width = max(width, utf8.RuneCountInString(cells[index]))
	}
	w.check(w.SetColWidth(p.Title, letter, letter, float64(min(width+margin, widest))))
	if column.Kind == assume.Remark {
		w.check(w.SetColStyle(p.Title, letter, w.remark))
	} else if _, isNumber := numberIn(column, "0"); !isNumber {
		w.check(w.SetColStyle(p.Title, letter, w.text))
	}
	// A list offers names and refuses none, since an ID will do as well.
	list := excelize.NewDataValidation(true)
	list.Sqref = fmt.Sprintf("%s%d:%s%d", letter, headerRow+1, letter, headerRow+len(p.rows)+spareRows)
	switch {
	case column.Kind == assume.YesNo:
		w.check(list.SetDropList([]string{"yes", "no"}))
	case column.Choices != nil:
		w.check(list.SetDropList(column.Choices))
	case w.ranges[column.List] != "":
		list.SetSqrefDropList(w.ranges[column.List])
	default:
		return
	}
	w.check(w.AddDataValidation(p.Title, list))
}
