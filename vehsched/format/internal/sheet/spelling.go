package sheet

import (
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/columns"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// anyStyle is for comparing times that are read later.
var anyStyle = table.Style{Bare: time.Minute, Colon: time.Hour}

var clockText = lazyPattern(`(?i)^(\d{1,2}|x{0,2}):[0-5]\d(:[0-5]\d)?\s*([ap]\.?(?:m\.?)?)?$|^\d{1,2}h[0-5]\d$`)

func isClock(text string) bool {
	return strings.ContainsAny(text, ":hH") && clockText().MatchString(text)
}

func hasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

// roughSeconds returns a time for comparing, or 0 if the text is none.
func roughSeconds(text string) int {
	value, _ := table.ParseDuration(text, anyStyle)
	return int(value / time.Second)
}

// settleSpelling decides from a table's cells whether 750 and 7.50 are times of day.
func (f *file) settleSpelling(b *block) error {
	var open []*column
	var cells []string
	for _, name := range slices.Concat(clockFields, []field{departsBackField, sinceField, untilField}) {
		if c := b.columns[name]; c != nil && c.spelling == columns.NoTimes && c.style.Bare == 0 {
			open = append(open, c)
			for _, at := range b.rows {
				cells = append(cells, at.Cell(c.index))
			}
		}
	}
	if f.ours || open == nil || f.setsUnit() {
		return nil
	}
	switch spelling := columns.SpellingOf(cells); spelling {
	case columns.Digits, columns.Dotted:
		example := cells[slices.IndexFunc(cells, hasDigit)]
		f.Notef("Times such as %s in %s were read as %s.", example, b.place(b.header.Line), spelling.WithColon(example))
		for _, c := range open {
			c.spelling = spelling
		}
	case columns.Unclear, columns.Seconds:
		example := cells[slices.IndexFunc(cells, hasDigit)]
		return f.refuse("%s: it is not clear which time %s is; give the columns a unit with %s: hhmm where 750 is 7:50, and min or s for the time since midnight",
			b.place(b.header.Line), example, notice.Set("columns"))
	}
	return nil
}

func (f *file) setsUnit() bool {
	return slices.ContainsFunc(f.blocks, func(b *block) bool {
		return b.kind == settingsKind && slices.ContainsFunc(b.rows, func(at row) bool { return columnOf(at.text(settingField), 0).field == unitField })
	})
}

// cutDates leaves the time in cells such as "2030-05-06 7:05", and remembers their dates.
func (g *grid) cutDates() {
	g.dates = map[[2]int]string{}
	for _, r := range g.rows {
		if len(r.Cells) == 2 && slices.Contains([]field{nameField, descriptionField}, columnOf(r.Cells[0], 0).field) {
			continue
		}
		for i := range r.Cells {
			if date, rest := columns.CutDate(r.Cells[i]); date != "" && isClock(rest) {
				g.dates[[2]int{r.Line, i}] = date
				r.Cells[i] = rest
			}
		}
	}
}
