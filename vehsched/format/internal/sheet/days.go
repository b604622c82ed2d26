package sheet

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/columns"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// serviceDay is a day that a sheet has trips for.
type serviceDay struct {
	name   string
	labels []string // of the trips that run on it
	rows   int
}

// findDays gives a table its column of days where the title does not say so: one that
// holds only days, or a mark under each day of the week.
func (b *block) findDays() {
	if !b.kind.holdsLines() || b.has(daysField) || len(b.rows) == 0 {
		return
	}
	var marked []int
	for i, title := range b.header.Cells {
		c := columnOf(title, i)
		free := b.columns[c.field] == nil || b.columns[c.field].index != i
		if free && c.field != noteField && columns.WeekOf(title) != 0 && b.allIn(i, isFlag) {
			marked = append(marked, i)
		} else if free && c.field != noteField && !b.has(daysField) && b.allIn(i, isDayOrDate) && b.rows[0].Cell(i) != "" {
			b.columns[daysField] = &c
		}
	}
	for i := 0; i < len(b.rows) && len(marked) > 1; i++ {
		var days []string
		for _, index := range marked {
			if yes, _ := words.YesOrNo(b.rows[i].Cell(index)); yes {
				days = append(days, b.header.Cell(index))
			}
		}
		b.rows[i] = b.rows[i].with(map[field]spot{daysField: {text: cmp.Or(strings.Join(days, ", "), noDay)}})
	}
	if len(marked) > 1 {
		b.hide(marked...)
	}
}

// noDay labels a trip with no mark under any day.
const noDay = "no day"

func isFlag(text string) bool {
	_, known := words.YesOrNo(text)
	return known
}

func isDayOrDate(text string) bool {
	date, rest := columns.CutDate(text)
	return date != "" && rest == "" || columns.WeekOf(text) != 0
}

// allIn reports whether the filled cells of a column all meet a test.
func (b *block) allIn(index int, test func(string) bool) bool {
	return !slices.ContainsFunc(b.rows, func(at row) bool { return at.Cell(index) != "" && !test(at.Cell(index)) })
}

// chooseDay keeps the trips of one day: the one that is asked for, or else the busiest.
func (f *file) chooseDay(wanted string) error {
	tables := f.tables(func(b *block) bool { return b.kind == timetableKind })
	var labels []string
	rows := map[string]int{}
	for _, b := range tables {
		b.labelDays()
		for _, at := range b.rows {
			label := at.text(daysField)
			if rows[label] == 0 && label != "" {
				labels = append(labels, label)
			}
			rows[label]++
		}
	}
	days := daysOf(labels, rows)
	if len(days) == 0 {
		if wanted != "" {
			f.Warnf("%s was ignored, as the sheet has no trips with days", notice.Set("date"))
		}
		return nil
	}
	day, err := pickDay(days, labels, wanted)
	if err != nil {
		return err
	}
	f.day = day.name
	others := slices.DeleteFunc(labels, func(label string) bool { return slices.Contains(day.labels, label) })
	for _, b := range tables {
		b.rows = slices.DeleteFunc(b.rows, func(at row) bool { return slices.Contains(others, at.text(daysField)) })
	}
	f.idleRows = slices.DeleteFunc(f.idleRows, func(at row) bool { return slices.Contains(others, at.text(daysField)) })
	if f.otherDays = len(others) > 0; f.otherDays && wanted == "" {
		f.Add(notice.New(notice.Assumed, "The sheet has trips of different days. The busiest was read (%s), and those for %s were left out.",
			notice.Set("date", day.name), quoted(others)))
	}
	return nil
}

// labelDays gives each row of a trip its days: from their column, from the date in its
// first time, or from the table's title or worksheet.
func (b *block) labelDays() {
	const night = 3 * clock.Hour // a trip before it ends the day before
	title := ""
	if !b.chosen && b.name != "" && isDayOrDate(b.name) {
		title = b.name
	}
	if b.title != "" && isDayOrDate(b.title) {
		title = b.title
	}
	trips := runsOf(b.rows, lineField, directionField, repetitionField)
	var firsts []row
	for _, trip := range trips {
		firsts = append(firsts, trip[0])
	}
	fillsDown := !repeatsItself(firsts, daysField)
	var above, dateAbove string
	for _, trip := range trips {
		first := trip[0].eitherTime(departureField)
		date := ""
		if first.column != nil {
			date = first.grid.dates[[2]int{first.line, first.column.index}]
		}
		if roughSeconds(first.text) >= night || dateAbove == "" {
			dateAbove = date
		}
		for i, at := range trip {
			if at.text(daysField) != "" || i == 0 && !fillsDown {
				above = strings.TrimPrefix(at.text(daysField), "date ")
			}
			if label := cmp.Or(above, title, dateAbove); label != at.text(daysField) {
				at.moved[daysField] = spot{text: label}
			}
		}
	}
	b.rows = slices.Concat(trips...)
}

// repeatsItself reports whether a column says the same in two rows running, so that its empty cells cannot mean "as above".
func repeatsItself(rows []row, f field) bool {
	for i := 1; i < len(rows); i++ {
		if rows[i].text(f) != "" && rows[i].text(f) == rows[i-1].text(f) {
			return true
		}
	}
	return false
}

// daysOf returns the days of the week that labels such as "Mo-Fr" and "daily" have trips on. Any other label is
// a day of its own, on which the daily trips run too.
func daysOf(labels []string, rows map[string]int) (days []serviceDay) {
	add := func(name string, runs func(label string) bool) {
		day := serviceDay{name: name}
		for _, label := range labels {
			if runs(label) {
				day.labels = append(day.labels, label)
				day.rows += rows[label]
			}
		}
		if day.rows > 0 {
			days = append(days, day)
		}
	}
	for number := range 7 {
		add(columns.Weekday(number).String(), func(label string) bool { return columns.WeekOfCode(label)>>number&1 == 1 })
	}
	for _, own := range labels {
		if columns.WeekOfCode(own) == 0 && own != noDay {
			add(own, func(label string) bool { return label == own || columns.WeekOfCode(label) == columns.EveryDay })
		}
	}
	return days
}

// pickDay takes a day's name, a date, a label, or a list of labels that run together.
func pickDay(days []serviceDay, labels []string, wanted string) (serviceDay, error) {
	busiest := func(days []serviceDay) serviceDay {
		return slices.MaxFunc(days, func(a, b serviceDay) int { return a.rows - b.rows })
	}
	if wanted == "" {
		return busiest(days), nil
	}
	matching := func(text string) []serviceDay {
		week := columns.WeekOfCode(text)
		if date, err := time.Parse(time.DateOnly, text); err == nil && !slices.Contains(labels, text) {
			week = columns.WeekOf(date.Weekday().String())
		}
		return slices.DeleteFunc(slices.Clone(days), func(day serviceDay) bool { return !isNamed(text)(day.name) && columns.WeekOf(day.name)&week == 0 })
	}
	day := serviceDay{name: wanted}
	for part := range strings.SplitSeq(wanted, "+") {
		found := matching(strings.TrimSpace(part))
		if len(found) == 0 {
			return day, notice.Errorf("%s: the sheet has no trips for %q, but for %s", notice.Set("date"), part, quoted(labels))
		}
		day.labels = append(day.labels, busiest(found).labels...)
	}
	return day, nil
}

// checkUnknownColumns looks in a list of trips for days and blocks under titles that do not say so.
func (f *file) checkUnknownColumns(b *block) error {
	if b.has(daysField) && b.has(blockField) || len(b.rows) == 0 || b.rows[0].text(daysField) != "" && !b.has(daysField) {
		return nil
	}
	for _, c := range columns.Seems(b.rectangle().describe()) {
		index := slices.Index(plainTitles(b.header), c.Title)
		if index < 0 || columnOf(b.header.Cell(index), index).field != "" && columnOf(b.header.Cell(index), index).field != lineField || b.uses(index) {
			continue
		}
		switch {
		case c.Role == columns.Days && !b.has(daysField):
			return f.refuse("%s: the column %q seems to tell different days apart, whose trips must not add up; if it does not, give %s",
				b.place(b.header.Line), c.Title, asRole(noteField, b.header, index))
		case c.Role == columns.Block && !b.has(blockField):
			f.Warnf("%s: the column %q seems to hold today's blocks; to have them read, give %s", b.place(b.header.Line), c.Title, asRole(blockField, b.header, index))
		}
	}
	return nil
}

func (b *block) uses(index int) bool {
	for _, c := range b.columns {
		if c.index == index {
			return true
		}
	}
	return false
}
