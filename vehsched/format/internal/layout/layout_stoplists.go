package layout

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// stopLists reads lines that list their stops: in one cell, in a cell each, or in a row each.
// The running times stand between the stops, in a list of their own, or in another table.
func stopLists(f *File, b *Block) ([]*Block, error) {
	lines, listed := b.withStopColumns()
	if lines == nil || b.isTitled(emptyRunsTitle()) || b.timesBetweenStops() != nil {
		return nil, nil
	}
	var times runningTimes
	if !slices.ContainsFunc(listed, isRunColumn) {
		times = f.runningTimes(b)
	}
	if times == nil && !lines.Has(field.Run) && !slices.ContainsFunc(listed, isRunColumn) {
		return nil, nil
	}
	if listed == nil {
		return lines.timed(f, times, runsOf(lines.Rows, field.Line, field.Direction))
	}
	var ways [][]Row
	endsOnly := false
	for _, at := range lines.Rows {
		if Filled(at.Row) == 1 || totalLabel().MatchString(table.PlainLetters(at.Text(field.Line)+at.Text(field.Name))) && len(at.calls(listed)) < 2 {
			f.Warnf("%s was left out: %q has no stops", at.Place(), firstFilled(at.Row))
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
		lines.hide(c.Index)
	}
	return lines.timed(f, times, ways)
}

// withStopColumns returns the table with its header read, and the columns that list stops and the runs between them.
func (b *Block) withStopColumns() (lines *Block, listed []*field.Column) {
	lines, t := b.headed(CallsKind)
	if lines == nil || len(lines.Rows) == 0 {
		return nil, nil
	}
	width := len(lines.Header.Cells)
	for _, at := range lines.Rows {
		width = max(width, len(at.Cells))
	}
	for i := range width {
		title := lines.Header.Cell(i)
		c := field.ColumnOf(strings.TrimRight(title, "0123456789 "), i)
		numbered := c.Title != title && (c.Role == field.Stop || c.Role == field.Run || c.Role == field.Time)
		isRoute := t.Has(field.Line) && (c.Role == field.Line || c.Role == field.Name) && lines.Columns[field.Line].Index != i &&
			!t.Has(field.StopList, field.Stop, field.From) && len(splitStops(lines.Rows[0].Cell(i))) > 1
		if c.Title = title; numbered || isRoute || title == "" && listed != nil || slices.Contains([]field.Role{field.StopList, field.From, field.To}, c.Role) {
			listed = append(listed, &c)
		}
	}
	// A column such as via belongs between the ends, wherever it stands.
	rank := func(c *field.Column) int { return map[field.Role]int{field.From: -1, field.To: 1}[c.Role] }
	slices.SortStableFunc(listed, func(x, y *field.Column) int { return rank(x) - rank(y) })
	if !t.Has(field.Line, field.Name) || listed == nil && !lines.Has(field.Stop) {
		return nil, nil
	}
	return lines, listed
}

func isRunColumn(c *field.Column) bool { return c.Role == field.Run || c.Role == field.Time }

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
func (r Row) calls(listed []*field.Column) (calls []Row) {
	cells := slices.DeleteFunc(slices.Clone(listed), func(c *field.Column) bool { return table.Blank(r.Cell(c.Index)) })
	var run Spot
	for _, c := range cells {
		s := Spot{r.Cell(c.Index), r.Grid, r.Line, c}
		if isRunColumn(c) {
			run = s
			continue
		}
		stops := []string{s.Text}
		if len(cells) == 1 || c.Role == field.StopList && cells[0].Role == field.From && strings.ContainsAny(s.Text, " ,;") {
			stops = splitStops(s.Text)
		}
		for _, s.Text = range stops {
			calls, run = append(calls, r.With(map[field.Role]Spot{field.Stop: s, field.Run: run, field.RunMax: {}, field.RunBack: {}})), Spot{}
		}
	}
	return calls
}

var runSeparator = table.LazyPattern(`\s*[;|+/]\s*|,\s+|\s+-\s+`)

// withOwnRuns uses the row's column of runs: one for each leg, or one for the whole way.
func (r Row) withOwnRuns(calls []Row, hasTable bool) ([]Row, error) {
	if len(calls) < 2 {
		return nil, r.Errorf("", "the line needs at least 2 stops")
	}
	s := r.Spot(field.Run)
	runs := runSeparator().Split(s.Text, -1)
	if commas := strings.Split(s.Text, ","); len(runs) == 1 && len(commas) == len(calls)-1 {
		runs = commas
	}
	switch {
	case table.Blank(s.Text) || calls[1].Text(field.Run) != "":
		return calls, nil
	case len(runs) == 1 && len(calls) > 2 && hasTable:
		return calls, nil // a sum of the table's times
	case len(runs) == 1:
		calls = []Row{calls[0], calls[len(calls)-1].With(map[field.Role]Spot{field.RunMax: r.Spot(field.RunMax), field.RunBack: r.Spot(field.RunBack)})}
	case len(runs) != len(calls)-1:
		return nil, r.Errorf(field.Run, "there are %d running times for %d stops", len(runs), len(calls))
	}
	for i, text := range runs {
		s.Text = strings.TrimSpace(text)
		calls[i+1].moved[field.Run] = s
	}
	return calls, nil
}

// hide keeps columns that were read in another way from being reported as left out.
func (b *Block) hide(indices ...int) {
	b.Header.Cells = slices.Clone(b.Header.Cells)
	for _, index := range indices {
		b.Header.Cells = append(b.Header.Cells, make([]string, max(index+1-len(b.Header.Cells), 0))...)
		b.Header.Cells[index] = string(field.Note)
		maps.DeleteFunc(b.Columns, func(_ field.Role, c *field.Column) bool { return c.Index == index })
	}
}

// timed looks up the runs that the ways lack, in both directions.
func (b *Block) timed(f *File, times runningTimes, ways [][]Row) ([]*Block, error) {
	if err := f.readHeader(b); err != nil {
		return nil, err
	}
	b.standIn(field.Name, field.Line)
	b.warnOfUnseen(f.Input)
	for _, way := range ways {
		for i := 1; i < len(way) && times != nil; i++ {
			from, to := way[i-1].Text(field.Stop), way[i].Text(field.Stop)
			if way[i].Text(field.Run) != "" {
				continue
			}
			cells, err := times.between(from, to)
			if err != nil {
				return nil, way[i].Errorf(field.Stop, "%w", err)
			}
			way[i] = way[i].With(cells)
		}
	}
	return []*Block{b.finish(CallsKind, slices.Concat(ways...))}, nil
}
