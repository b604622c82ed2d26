package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/columns"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/xlsx"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
)

// edit is the new text of a cell: a time that moves by shift, which may be 0, or a name.
type edit struct {
	layout.Spot
	shift  time.Duration
	isName bool
	// makesRoom inserts a column at the cell, for a table that has another beside it.
	makesRoom bool
}

func (e edit) changes() bool { return e.shift != 0 || e.isName }

// retimedName keeps the ending of a workbook with macros or of a template, which would not open under another.
func retimedName(kind string, data []byte) string {
	if place, err := source.FromBytes("", data); err == nil && place.Zipped {
		types, _ := fs.ReadFile(place.FS, "[Content_Types].xml") // it was read before
		for mark, ending := range map[string]string{"sheet.macroEnabled.main": "xlsm", "template.macroEnabled.main": "xltm", "template.main": "xltx"} {
			if bytes.Contains(types, []byte(mark)) {
				kind = ending
			}
		}
	}
	return "retimed." + kind
}

func applyEdits(kind string, data []byte, encoding string, edits []edit) ([]byte, error) {
	if kind == "xlsx" {
		return editWorkbook(data, edits)
	}
	return editText(data, encoding, edits)
}

// editText replaces cells and leaves all else as it was, but in UTF-8.
func editText(data []byte, encoding string, edits []edit) ([]byte, error) {
	text, _, err := table.DecodeBytes(data, encoding)
	if err != nil {
		return nil, err
	}
	reader, err := table.NewReader(bytes.NewReader(text), table.Options{})
	if err != nil {
		return nil, err
	}
	delimiter := string(reader.Delimiter())
	rows, rowAt := typedRows(string(text), reader.Delimiter())
	for _, e := range edits {
		for i := 0; e.makesRoom && i < len(rows); i++ {
			if len(rows[i]) > e.Column.Index {
				rows[i] = slices.Insert(rows[i], e.Column.Index, "")
			}
		}
		if at, found := rowAt[e.Line]; found && e.changes() {
			rows[at] = withCell(rows[at], e.Column.Index, e.Text, delimiter)
		}
	}
	lines := make([]string, len(rows))
	for i, cells := range rows {
		lines[i] = strings.Join(cells, delimiter)
	}
	ending := "\n"
	if bytes.Contains(data, []byte("\r")) {
		ending = "\r\n"
	}
	edited := strings.Join(lines, ending)
	if bytes.HasPrefix(data, []byte("\uFEFF")) || !utf8.Valid(data) {
		edited = "\uFEFF" + edited
	}
	return []byte(edited), nil
}

// typedRows splits text into cells with their quotes and spaces. It also returns the row that starts on each line.
func typedRows(text string, delimiter byte) (rows [][]string, rowAt map[int]int) {
	rows = [][]string{nil}
	rowAt = map[int]int{1: 0}
	line := 1
	start := 0
	inQuotes := false
	for i := range len(text) {
		switch char := text[i]; {
		case char == '"':
			inQuotes = !inQuotes && strings.HasPrefix(strings.TrimLeft(text[start:i+1], " "), `"`)
		case char == '\n' && inQuotes:
			line++
		case char == '\n', char == delimiter && !inQuotes:
			rows[len(rows)-1] = append(rows[len(rows)-1], text[start:i])
			start = i + 1
			if char == '\n' {
				line++
				rowAt[line] = len(rows)
				rows = append(rows, nil)
			}
		}
	}
	rows[len(rows)-1] = append(rows[len(rows)-1], text[start:])
	return rows, rowAt
}

// withCell keeps the quotes and spaces around a cell's old text.
func withCell(cells []string, index int, text, delimiter string) []string {
	cells = append(cells, make([]string, max(index+1-len(cells), 0))...)
	old := strings.Trim(cells[index], `" `)
	switch text = table.Escape(text); {
	case strings.ContainsAny(text, delimiter+"\"\n"):
		cells[index] = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	case old == "":
		cells[index] = text
	default:
		cells[index] = strings.Replace(cells[index], old, text, 1)
	}
	return cells
}

// editWorkbook keeps each cell's style. Once a time has moved, all times that were formulas
// become values, or those that should stay would follow it. Other formulas are worked out anew on opening.
func editWorkbook(data []byte, edits []edit) (edited []byte, err error) {
	if !slices.ContainsFunc(edits, edit.changes) {
		return data, nil
	}
	defer func() {
		if cause := recover(); cause != nil { // excelize trusts parts of the file
			edited, err = nil, fmt.Errorf("the workbook is damaged: %v", cause)
		}
	}()
	file, err := excelize.OpenReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // only removes what it kept for itself
	moves := slices.ContainsFunc(edits, func(e edit) bool { return e.shift != 0 })
	done := map[[2]string]bool{}
	for _, e := range edits {
		name, err := excelize.CoordinatesToCellName(e.Column.Index+1, e.Line)
		cell := [2]string{e.Grid.Name, name}
		switch {
		case err != nil, done[cell]:
		case e.isName:
			err = setName(file, name, e)
		case moves:
			err = setTime(file, name, e)
		}
		if err != nil {
			return nil, err
		}
		done[cell] = !e.isName
	}
	if err := file.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}); err != nil {
		return nil, err
	}
	return xlsx.Pack(file)
}

func setName(file *excelize.File, name string, e edit) error {
	sheet := e.Grid.Name
	if e.makesRoom {
		if err := file.InsertCols(sheet, strings.TrimRight(name, "0123456789"), 1); err != nil {
			return err
		}
	}
	if slices.ContainsFunc(e.Grid.Looks.Merged, func(a xlsx.Area) bool { return a.Holds(e.Line, e.Column.Index) }) {
		if err := file.UnmergeCell(sheet, name, name); err != nil {
			return err
		}
	}
	if number, err := strconv.Atoi(e.Text); err == nil && strconv.Itoa(number) == e.Text {
		return file.SetCellInt(sheet, name, int64(number))
	}
	return file.SetCellStr(sheet, name, e.Text)
}

func setTime(file *excelize.File, name string, e edit) error {
	sheet := e.Grid.Name
	formula, formulaErr := file.GetCellFormula(sheet, name)
	stored, storedErr := file.GetCellValue(sheet, name, excelize.Options{RawCellValue: true})
	kind, kindErr := file.GetCellType(sheet, name)
	if err := errors.Join(formulaErr, storedErr, kindErr); err != nil || e.shift == 0 && formula == "" {
		return err
	}
	old, notNumber := strconv.ParseFloat(stored, 64)
	if kind == excelize.CellTypeSharedString || kind == excelize.CellTypeInlineString || notNumber != nil && formula == "" {
		return file.SetCellStr(sheet, name, e.Text)
	}
	date, text := columns.CutDate(e.Text)
	number, err := strconv.ParseFloat(text, 64)
	seconds := layout.RoughSeconds(text)
	switch {
	case err == nil:
	case date == "" && old == math.Trunc(old) && old > 1: // 705, shown as 7:05
		number = float64(seconds/clock.Hour*100 + seconds/clock.Minute%60)
	case date != "" && old > 1:
		number = old + e.shift.Seconds()/clock.Day
	default: // a fraction of a day. What a formula has stored may be a placeholder.
		number = float64(seconds) / clock.Day
	}
	return file.SetCellFloat(sheet, name, number, -1, 64)
}
