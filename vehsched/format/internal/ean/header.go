package ean

import (
	"bufio"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
)

// header returns the names of a file's columns in lower case and with
// underscores, or nil. They may stand in a comment.
func (f *Folder) header(name string, leastColumns int) (names []string) {
	file, err := f.open(name)
	if err != nil {
		return nil // reading the records reports it
	}
	defer func() { _ = file.Close() }() // only read
	text, err := table.Decode(file, f.encoding)
	if err != nil {
		return nil
	}
	plain := strings.NewReplacer("#", "", `"`, "", "-", "_", " ", "")
	for lines := bufio.NewScanner(text); lines.Scan(); {
		cells := strings.FieldsFunc(plain.Replace(strings.ToLower(lines.Text())), func(r rune) bool { return strings.ContainsRune(";,\t", r) })
		if slices.ContainsFunc(cells, isNumber) && !strings.HasPrefix(strings.TrimSpace(lines.Text()), "#") {
			break
		}
		if len(cells) >= leastColumns && slices.Contains(cells, "type") {
			names = cells
		}
	}
	return names
}

// eventColumns says where the optional columns of events are, or model.None.
type eventColumns struct {
	direction, repetition, period int
	named                         bool
}

func (f *Folder) eventColumns(layout Layout) eventColumns {
	const fixedColumns = 4
	names := f.header(layout.Events, fixedColumns)
	columns := eventColumns{layout.DirectionColumn, layout.DirectionColumn + 1, model.None, names != nil}
	for i := fixedColumns; i < len(names); i++ {
		switch name := names[i]; {
		case strings.Contains(name, "direction"):
			columns.direction = i
		case strings.Contains(name, "repetition"):
			columns.repetition = i
		case strings.Contains(name, "period"):
			columns.period = i
		case name != "passengers" && name != "weight":
			f.Warnf("%s: the column %q is not known%s", layout.Events, name, takenAs(i, layout))
		}
	}
	if columns.repetition == columns.period || columns.repetition == columns.direction {
		columns.repetition = model.None
	}
	return columns
}

func takenAs(column int, layout Layout) string {
	switch column - layout.DirectionColumn {
	case 0:
		return ", and stands where the direction does"
	case 1:
		return ", and stands where the repetition does"
	}
	return ", and was left out"
}

// warnOfMoreColumns names the columns of a file after those that are read.
func (f *Folder) warnOfMoreColumns(name string, read int) {
	if names := f.header(name, read+1); names != nil {
		f.Warnf("%s: these columns are not known, and were left out: %s", name, strings.Join(names[read:], ", "))
	}
}
