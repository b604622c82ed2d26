package sheet

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// stopLists reads lines that list their stops: in one cell, in a cell each, or in a row each.
// The running times stand between the stops, in a list of their own, or in another table.
func stopLists(f *file, b *block) ([]*block, error) {
	lines, listed := b.withStopColumns()
	if lines == nil || b.isTitled(emptyRunsTitle()) || b.timesBetweenStops() != nil {
		return nil, nil
	}
	var times runningTimes
	if !slices.ContainsFunc(listed, isRunColumn) {
		times = f.runningTimes(b)
	}
	if times == nil && !lines.has(runField) && !slices.ContainsFunc(listed, isRunColumn) {
		return nil, nil
	}
	if listed == nil {
		return lines.timed(f, times, runsOf(lines.rows, lineField, directionField))
	}
	var ways [][]row
	endsOnly := false
	for _, at := range lines.rows {
		if filled(at.Row) == 1 || totalLabel().MatchString(table.PlainLetters(at.text(lineField)+at.text(nameField))) && len(at.calls(listed)) < 2 {
			f.Warnf("%s was left out: %q has no stops", at.place(), firstFilled(at.Row))
			continue
		}
		stops := at.calls(listed)
		calls, err := at.withOwnRuns(stops, times != nil)
		if err != nil {
			return nil, err
		}
		ways, endsOnly = append(ways, calls), endsOnly || len(calls) < len(stops)
	}
	if endsOnly {
		f.Notef("Where a line has one running time, only the ends of its list of stops were read.")
	}
	for _, c := range listed {
		lines.hide(c.index)
	}
	return lines.timed(f, times, ways)
}

// withStopColumns returns the table with its header read, and the columns that list stops and the runs between them.
func (b *block) withStopColumns() (lines *block, listed []*column) {
	lines, t := b.headed(callsKind)
	if lines == nil || len(lines.rows) == 0 {
		return nil, nil
	}
	width := len(lines.header.Cells)
	for _, at := range lines.rows {
		width = max(width, len(at.Cells))
	}
	for i := range width {
		title := lines.header.Cell(i)
		c := columnOf(strings.TrimRight(title, "0123456789 "), i)
		numbered := c.title != title && (c.field == stopField || c.field == runField || c.field == timeField)
		isRoute := t.has(lineField) && (c.field == lineField || c.field == nameField) && lines.columns[lineField].index != i &&
			!t.has(stopListField, stopField, fromField) && len(splitStops(lines.rows[0].Cell(i))) > 1
		if c.title = title; numbered || isRoute || title == "" && listed != nil || slices.Contains([]field{stopListField, fromField, toField}, c.field) {
			listed = append(listed, &c)
		}
	}
	// A column such as via belongs between the ends, wherever it stands.
	rank := func(c *column) int { return map[field]int{fromField: -1, toField: 1}[c.field] }
	slices.SortStableFunc(listed, func(x, y *column) int { return rank(x) - rank(y) })
	if !t.has(lineField, nameField) || listed == nil && !lines.has(stopField) {
		return nil, nil
	}
	return lines, listed
}

func isRunColumn(c *column) bool { return c.field == runField || c.field == timeField }

// stopSeparators are tried in turn, so that a hyphen in a name survives any other.
var stopSeparators = []*regexp.Regexp{
	regexp.MustCompile(`\s*(?:<?[-=]*>|[→↔⇄|;\n])\s*`), regexp.MustCompile(`\s+[-–—]+\s+`), regexp.MustCompile(`\s*,\s*`),
	regexp.MustCompile(`[–—]`), regexp.MustCompile(`\s+/\s+`), regexp.MustCompile(`-`),
}

func splitStops(text string) []string {
	for _, separator := range stopSeparators {
		if stops := separator.Split(text, -1); len(stops) > 1 {
			return stops
		}
	}
	return []string{text}
}

// calls returns a row for each stop that the row lists.
func (r row) calls(listed []*column) (calls []row) {
	cells := slices.DeleteFunc(slices.Clone(listed), func(c *column) bool { return blank(r.Cell(c.index)) })
	var run spot
	for _, c := range cells {
		s := spot{r.Cell(c.index), r.grid, r.Line, c}
		if isRunColumn(c) {
			run = s
			continue
		}
		stops := []string{s.text}
		if len(cells) == 1 || c.field == stopListField && cells[0].field == fromField && strings.ContainsAny(s.text, " ,;") {
			stops = splitStops(s.text)
		}
		for _, s.text = range stops {
			calls, run = append(calls, r.with(map[field]spot{stopField: s, runField: run, runMaxField: {}, runBackField: {}})), spot{}
		}
	}
	return calls
}

var runSeparator = lazyPattern(`\s*[;|+/]\s*|,\s+|\s+-\s+`)

// withOwnRuns uses the row's column of runs: one for each leg, or one for the whole way.
func (r row) withOwnRuns(calls []row, hasTable bool) ([]row, error) {
	if len(calls) < 2 {
		return nil, r.errorf("", "the line needs at least 2 stops")
	}
	s := r.spot(runField)
	runs := runSeparator().Split(s.text, -1)
	if commas := strings.Split(s.text, ","); len(runs) == 1 && len(commas) == len(calls)-1 {
		runs = commas
	}
	switch {
	case blank(s.text) || calls[1].text(runField) != "":
		return calls, nil
	case len(runs) == 1 && len(calls) > 2 && hasTable:
		return calls, nil // a sum of the table's times
	case len(runs) == 1:
		calls = []row{calls[0], calls[len(calls)-1].with(map[field]spot{runMaxField: r.spot(runMaxField), runBackField: r.spot(runBackField)})}
	case len(runs) != len(calls)-1:
		return nil, r.errorf(runField, "there are %d running times for %d stops", len(runs), len(calls))
	}
	for i, text := range runs {
		s.text = strings.TrimSpace(text)
		calls[i+1].moved[runField] = s
	}
	return calls, nil
}

// hide keeps columns that were read in another way from being reported as left out.
func (b *block) hide(indices ...int) {
	b.header.Cells = slices.Clone(b.header.Cells)
	for _, index := range indices {
		b.header.Cells = append(b.header.Cells, make([]string, max(index+1-len(b.header.Cells), 0))...)
		b.header.Cells[index] = string(noteField)
		maps.DeleteFunc(b.columns, func(_ field, c *column) bool { return c.index == index })
	}
}

// timed looks up the runs that the ways lack, in both directions.
func (b *block) timed(f *file, times runningTimes, ways [][]row) ([]*block, error) {
	if err := f.readHeader(b); err != nil {
		return nil, err
	}
	b.standIn(nameField, lineField)
	b.warnOfUnseen(f.Input)
	for _, way := range ways {
		for i := 1; i < len(way) && times != nil; i++ {
			from, to := way[i-1].text(stopField), way[i].text(stopField)
			if way[i].text(runField) != "" {
				continue
			}
			cells, err := times.between(from, to)
			if err != nil {
				return nil, way[i].errorf(stopField, "%w", err)
			}
			way[i] = way[i].with(cells)
		}
	}
	return []*block{b.finish(callsKind, slices.Concat(ways...))}, nil
}
