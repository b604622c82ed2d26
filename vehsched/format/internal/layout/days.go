package layout

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/columns"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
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
func (b *Block) findDays() {
	if !b.Kind.holdsLines() || b.Has(field.Days) || len(b.Rows) == 0 {
		return
	}
	var marked []int
	for i, title := range b.Header.Cells {
		c := field.ColumnOf(title, i)
		free := b.Columns[c.Role] == nil || b.Columns[c.Role].Index != i
		if free && c.Role != field.Note && columns.WeekOf(title) != 0 && b.allIn(i, isFlag) {
			marked = append(marked, i)
		} else if free && c.Role != field.Note && !b.Has(field.Days) && b.allIn(i, isDayOrDate) && b.Rows[0].Cell(i) != "" {
			b.Columns[field.Days] = &c
		}
	}
	for i := 0; i < len(b.Rows) && len(marked) > 1; i++ {
		var days []string
		for _, index := range marked {
			if yes, _ := words.YesOrNo(b.Rows[i].Cell(index)); yes {
				days = append(days, b.Header.Cell(index))
			}
		}
		b.Rows[i] = b.Rows[i].With(map[field.Role]Spot{field.Days: {Text: cmp.Or(strings.Join(days, ", "), noDay)}})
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
func (b *Block) allIn(index int, test func(string) bool) bool {
	return !slices.ContainsFunc(b.Rows, func(at Row) bool { return at.Cell(index) != "" && !test(at.Cell(index)) })
}

// chooseDay keeps the trips of one day: the one that is asked for, or else the busiest.
func (f *File) chooseDay(wanted string) error {
	tables := f.tables(func(b *Block) bool { return b.Kind == TimetableKind })
	var labels []string
	rows := map[string]int{}
	for _, b := range tables {
		b.labelDays()
		for _, at := range b.Rows {
			label := at.Text(field.Days)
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
	f.Day = day.name
	others := slices.DeleteFunc(labels, func(label string) bool { return slices.Contains(day.labels, label) })
	for _, b := range tables {
		b.Rows = slices.DeleteFunc(b.Rows, func(at Row) bool { return slices.Contains(others, at.Text(field.Days)) })
	}
	f.IdleRows = slices.DeleteFunc(f.IdleRows, func(at Row) bool { return slices.Contains(others, at.Text(field.Days)) })
	f.OtherDays = len(others) > 0
	if f.OtherDays && wanted == "" {
		f.Add(notice.New(notice.Assumed, "The sheet has trips of different days. The busiest was read (%s), and those for %s were left out.",
			notice.Set("date", day.name), Quoted(others)))
	}
	return nil
}

// labelDays gives each row of a trip its days: from their column, from the date in its
// first time, or from the table's title or worksheet.
func (b *Block) labelDays() {
	const night = 3 * clock.Hour // a trip before it ends the day before
	title := ""
	if !b.Chosen && b.Name != "" && isDayOrDate(b.Name) {
		title = b.Name
	}
	if b.title != "" && isDayOrDate(b.title) {
		title = b.title
	}
	trips := runsOf(b.Rows, field.Line, field.Direction, field.Repetition)
	var firsts []Row
	for _, trip := range trips {
		firsts = append(firsts, trip[0])
	}
	fillsDown := !repeatsItself(firsts, field.Days)
	var above, dateAbove string
	for _, trip := range trips {
		first := trip[0].EitherTime(field.Departure)
		date := ""
		if first.Column != nil {
			date = first.Grid.Dates[[2]int{first.Line, first.Column.Index}]
		}
		if RoughSeconds(first.Text) >= night || dateAbove == "" {
			dateAbove = date
		}
		for i, at := range trip {
			if at.Text(field.Days) != "" || i == 0 && !fillsDown {
				above = strings.TrimPrefix(at.Text(field.Days), "date ")
			}
			if label := cmp.Or(above, title, dateAbove); label != at.Text(field.Days) {
				at.moved[field.Days] = Spot{Text: label}
			}
		}
	}
	b.Rows = slices.Concat(trips...)
}

// repeatsItself reports whether a column says the same in two rows running, so that its empty cells cannot mean "as above".
func repeatsItself(rows []Row, f field.Role) bool {
	for i := 1; i < len(rows); i++ {
		if rows[i].Text(f) != "" && rows[i].Text(f) == rows[i-1].Text(f) {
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
		return slices.DeleteFunc(slices.Clone(days), func(day serviceDay) bool { return !IsNamed(text)(day.name) && columns.WeekOf(day.name)&week == 0 })
	}
	day := serviceDay{name: wanted}
	for part := range strings.SplitSeq(wanted, "+") {
		found := matching(strings.TrimSpace(part))
		if len(found) == 0 {
			return day, notice.Errorf("%s: the sheet has no trips for %q, but for %s", notice.Set("date"), part, Quoted(labels))
		}
		day.labels = append(day.labels, busiest(found).labels...)
	}
	return day, nil
}

// checkUnknownColumns looks in a list of trips for days and blocks under titles that do not say so.
func (f *File) checkUnknownColumns(b *Block) error {
	if b.Has(field.Days) && b.Has(field.Block) || len(b.Rows) == 0 || b.Rows[0].Text(field.Days) != "" && !b.Has(field.Days) {
		return nil
	}
	for _, c := range columns.Seems(b.rectangle().describe()) {
		index := slices.Index(plainTitles(b.Header), c.Title)
		if index < 0 || field.ColumnOf(b.Header.Cell(index), index).Role != "" && field.ColumnOf(b.Header.Cell(index), index).Role != field.Line || b.Uses(index) {
			continue
		}
		switch {
		case c.Role == columns.Days && !b.Has(field.Days):
			return f.refuse("%s: the column %q seems to tell different days apart, whose trips must not add up; if it does not, give %s",
				b.Place(b.Header.Line), c.Title, AsRole(field.Note, b.Header, index))
		case c.Role == columns.Block && !b.Has(field.Block):
			f.Warnf("%s: the column %q seems to hold today's blocks; to have them read, give %s", b.Place(b.Header.Line), c.Title, AsRole(field.Block, b.Header, index))
		}
	}
	return nil
}

// Uses reports whether the column with an index is read.
func (b *Block) Uses(index int) bool {
	for _, c := range b.Columns {
		if c.Index == index {
			return true
		}
	}
	return false
}
