package columns

import (
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/clock"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// shape is what a table seems to list, the least telling first.
type shape int

const (
	unrelated shape = iota
	timesBetweenStops
	lines
	calls
	trips
)

// study is a table and what is known of it so far.
type study struct {
	Table
	cols  []*column
	shape shape
}

// column is the cells of one, read in every way that suits them.
type column struct {
	index    int
	role     string
	unit     string
	cells    []string
	values   []string  // the different cells, without blank ones
	numbers  []float64 // nil unless the cells are numbers or durations
	spelling Spelling
	times    []int // by row, if there is a spelling
}

func newStudy(t Table) *study {
	const sampled = 5000
	s := &study{Table: t}
	for i, given := range t.Columns {
		c := &column{index: i}
		c.role, c.unit, _ = strings.Cut(given.Role, ":")
		if c.unit != "" {
			c.unit = ":" + c.unit
		}
		for _, row := range t.Rows[:min(len(t.Rows), sampled)] {
			c.cells = append(c.cells, row[i])
		}
		c.read()
		if c.beliesRole() || c.role != "" && s.named(c.role) != nil {
			c.role = ignored
		}
		s.cols = append(s.cols, c)
	}
	return s
}

func (c *column) read() {
	const longestDuration = 3 * clock.Hour
	c.values = distinct(c.cells)
	c.numbers = numbersIn(c.cells)
	c.spelling = SpellingOf(c.cells)
	if c.spelling == NoTimes {
		return
	}
	for _, cell := range c.cells {
		seconds, _ := c.spelling.Parse(cell) // 0 if it is none
		c.times = append(c.times, seconds)
	}
	if c.spelling == Colon && slices.Max(c.times) <= longestDuration && c.role != departure && c.role != arrival {
		c.spelling = NoTimes
		for _, seconds := range c.times {
			c.numbers = append(c.numbers, float64(seconds)/clock.Minute)
		}
	}
}

func (c *column) beliesRole() bool {
	switch c.role {
	case from, to:
		return c.spelling == Colon || c.spelling != NoTimes && len(c.values)*3 > len(c.cells)*2
	case stop, run:
		return c.spelling == Colon
	case departure, arrival:
		return c.isText()
	case line:
		return c.isDays()
	}
	return false
}

func (c *column) isText() bool {
	return len(c.values) > 0 && c.numbers == nil && c.spelling == NoTimes
}

func (c *column) isDays() bool {
	return len(c.values) > 0 && !slices.ContainsFunc(c.values, func(value string) bool {
		date, _ := CutDate(value)
		return date == "" && WeekOf(value) == 0
	})
}

// isMinutes reports whether the cells could be running times.
func (c *column) isMinutes() bool {
	const shortest, longest = 3, 300
	return c.numbers != nil && median(c.numbers) >= shortest && median(c.numbers) <= longest
}

// named returns the column with a role, or nil.
func (s *study) named(role string) *column {
	for _, c := range s.cols {
		if c.role == role {
			return c
		}
	}
	return nil
}

// open returns the columns that have no role yet, and meet a test.
func (s *study) open(test func(*column) bool) (found []*column) {
	for _, c := range s.cols {
		if (c.role == "" || c.role == ignored) && len(c.values) > 0 && test(c) {
			found = append(found, c)
		}
	}
	return found
}

// give lets the first candidate have a role that no column has, and returns the column with the role.
func (s *study) give(role string, candidates ...*column) *column {
	if s.named(role) == nil && len(candidates) > 0 {
		candidates[0].role = role
	}
	return s.named(role)
}

// describe returns the table with its guesses. It leaves out columns with no title and no cells.
func (s *study) describe() Table {
	var header []string
	for _, c := range s.Columns {
		header = append(header, c.Title)
	}
	t := Table{Place: s.Place, Rows: make([][]string, len(s.cols[0].cells))}
	for i, c := range s.cols {
		if header[i] == "" && len(c.values) == 0 {
			continue
		}
		t.Columns = append(t.Columns, Column{Title: header[i], Name: NameOf(header, i), Holds: c.holds(), Role: c.role + c.unit})
		for row, cell := range c.cells {
			t.Rows[row] = append(t.Rows[row], cell)
		}
	}
	return t
}

func (c *column) holds() string {
	const shown, longest = 2, 30
	var examples []string
	for _, value := range c.values[:min(len(c.values), shown)] {
		examples = append(examples, fmt.Sprintf("%.*s", longest, value))
	}
	if len(c.values) > shown {
		examples = append(examples, "…")
	}
	what := words.Count(len(c.values), "name")
	switch {
	case len(c.values) == 0:
		return "nothing"
	case c.spelling == Colon || c.role == departure || c.role == arrival:
		what = "times"
	case c.numbers != nil:
		what = "numbers"
	case c.isDays():
		what = "days"
	}
	return fmt.Sprintf("%s (%s)", what, strings.Join(examples, ", "))
}

// groups returns the rows of each value of the column.
func (c *column) groups() [][]int {
	index := map[string]int{}
	for i, value := range c.values {
		index[value] = i
	}
	groups := make([][]int, len(c.values))
	for row, cell := range c.cells {
		if !table.Blank(cell) {
			groups[index[cell]] = append(groups[index[cell]], row)
		}
	}
	return groups
}

// shareIn returns the share of the column's filled cells that are among some values.
func (c *column) shareIn(values []string) float64 {
	known := map[string]bool{}
	for _, value := range values {
		known[value] = true
	}
	return share(slices.DeleteFunc(slices.Clone(c.cells), table.Blank), func(cell string) bool { return known[cell] })
}

func distinct(cells []string) (values []string) {
	seen := map[string]bool{}
	for _, cell := range cells {
		if !seen[cell] && !table.Blank(cell) {
			seen[cell] = true
			values = append(values, cell)
		}
	}
	return values
}

// numbersIn returns the filled cells as numbers, or nil if one is none.
func numbersIn(cells []string) (numbers []float64) {
	for _, cell := range cells {
		if table.Blank(cell) {
			continue
		}
		number, err := table.ParseDecimal(cell)
		if err != nil {
			return nil
		}
		numbers = append(numbers, number)
	}
	return numbers
}

func median(numbers []float64) float64 {
	return slices.Sorted(slices.Values(numbers))[len(numbers)/2]
}

func share[T any](items []T, test func(T) bool) float64 {
	count := 0
	for _, item := range items {
		if test(item) {
			count++
		}
	}
	return float64(count) / float64(max(len(items), 1))
}

// mostly allows for a few slips and footnotes.
func mostly[T any](items []T, test func(T) bool) bool { return share(items, test) >= 0.8 }

// rows returns the numbers of the rows.
func (s *study) rows() []int {
	rows := make([]int, len(s.cols[0].cells))
	for i := range rows {
		rows[i] = i
	}
	return rows
}
