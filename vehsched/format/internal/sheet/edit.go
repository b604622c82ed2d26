package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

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
	lines, delimiter := strings.Split(string(text), "\n"), reader.Delimiter()
	for _, e := range edits {
		if e.shift != 0 && e.line <= len(lines) {
			lines[e.line-1] = withCell(lines[e.line-1], delimiter, e.column.index, e.text)
		}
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

func withCell(line string, delimiter byte, index int, text string) string {
	var cells []string
	start, inQuotes := 0, false
	for i := range len(line) {
		if inQuotes = inQuotes != (line[i] == '"'); line[i] == delimiter && !inQuotes {
			cells, start = append(cells, line[start:i]), i+1
		}
	}
	if cells = append(cells, line[start:]); index < len(cells) {
		cells[index] = strings.Replace(cells[index], strings.Trim(cells[index], `" `), text, 1)
	}
	return strings.Join(cells, string(delimiter))
}

// editWorkbook keeps each cell's style. Once a time has moved, all times that were formulas
// become values, or those that should stay would follow it.
func editWorkbook(data []byte, edits []edit) (edited []byte, err error) {
	if !slices.ContainsFunc(edits, func(e edit) bool { return e.shift != 0 }) {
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
	done := map[[2]string]bool{}
	for _, e := range edits {
		name, nameErr := excelize.CoordinatesToCellName(e.column.index+1, e.line)
		if cell := [2]string{e.grid.name, name}; !done[cell] {
			done[cell], err = true, errors.Join(err, nameErr, editCell(file, name, e))
		}
	}
	if err != nil {
		return nil, err
	}
	return (&workbook{File: file}).pack()
}

func editCell(file *excelize.File, name string, e edit) error {
	sheet := e.grid.name
	formula, formulaErr := file.GetCellFormula(sheet, name)
	stored, storedErr := file.GetCellValue(sheet, name, excelize.Options{RawCellValue: true})
	if err := errors.Join(formulaErr, storedErr); err != nil || e.shift == 0 && formula == "" {
		return err
	}
	kind, err := file.GetCellType(sheet, name)
	isNumber := kind != excelize.CellTypeSharedString && kind != excelize.CellTypeInlineString && isAmount(stored)
	if number, notNumber := strconv.ParseFloat(e.text, 64); isNumber && notNumber == nil {
		return errors.Join(err, file.SetCellFloat(sheet, name, number, -1, 64))
	}
	if days, _ := strconv.ParseFloat(stored, 64); isNumber { // a time is a fraction of a day
		if days += e.shift.Seconds() / secondsPerDay; days < 0 {
			days++
		}
		return errors.Join(err, file.SetCellFloat(sheet, name, days, -1, 64))
	}
	return errors.Join(err, file.SetCellStr(sheet, name, e.text))
}
