package sheet

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// A layout rewrites a table as planners keep it into the tables that the reader knows:
// one row a line, one row a call, or one row a call of each trip. It moves cells, which
// keep their places for messages, and leaves their values to the reader. It returns
// nil for a table that is not its own.
type layout func(*file, *block) ([]*block, error)

// layouts each see what the ones before them left.
var layouts = []layout{
	printedTimetable, separateTables, stopLists, lineProperties, unnamedLine, clockColumn, listsOfDepartures, rowsOfTrips,
}

func (f *file) applyLayouts(ctx context.Context, layouts ...layout) error {
	for _, rewrite := range layouts {
		var blocks []*block
		for _, b := range f.blocks {
			if b.laidOut {
				blocks = append(blocks, b)
				continue
			}
			rewritten, err := rewrite(f, b)
			if err := cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			if rewritten == nil {
				rewritten = []*block{b}
			}
			blocks = append(blocks, rewritten...)
		}
		f.blocks = slices.DeleteFunc(blocks, func(b *block) bool { return b.kind == nil })
	}
	return nil
}

// finish is derive for a table that needs no more layouts.
func (b *block) finish(k *kind, rows []row) *block {
	finished := b.derive(k, rows)
	finished.laidOut = true
	return finished
}

// useUp removes a table that a layout has drawn on.
func (b *block) useUp() { b.kind = nil }

// numbered makes calls one trip of a timetable. Its direction follows from its stops.
func (f *file) numbered(calls []row) []row {
	f.trips++
	cells := map[field]spot{repetitionField: {text: "#" + strconv.Itoa(f.trips)}, directionField: {}}
	for i := range calls {
		calls[i] = calls[i].with(cells)
	}
	return calls
}

var (
	lineInTitle = lazyPattern(`(?i)\b(?:line|route|service|bus|tram|linie|lijn|ligne)\s*(?:n[or°]\.?\s*)?([\p{L}]{0,3}\d[\p{L}\d]*|\p{L})(?:$|[^\p{L}\d])`)
	lineCode    = lazyPattern(`^(\p{Lu}{0,3} ?\d{1,3}\p{L}?)(?:$|[\s:])`)
)

// lineIn finds a line in a title or in the worksheet's name, or returns "".
func (g *grid) lineIn(title string) string {
	for _, text := range []string{title, g.name} {
		for _, pattern := range []*regexp.Regexp{lineInTitle(), lineCode()} {
			if match := pattern.FindStringSubmatch(text); match != nil {
				return match[1]
			}
		}
	}
	return ""
}

// lineName takes the line of a title, or else joins the ends, as the first trip between them ran.
func (f *file) lineName(b *block, title, from, to string) spot {
	if line := b.lineIn(title); line != "" {
		return spot{text: line}
	}
	return f.nameOfEnds(from, to)
}

func (f *file) nameOfEnds(from, to string) spot {
	if back := to + "-" + from; f.madeUp[back] {
		return spot{text: back}
	}
	f.madeUp[from+"-"+to] = true
	return spot{text: from + "-" + to}
}

// separateTables cuts loose rows at each empty row that a header follows, and finds their headers.
func separateTables(_ *file, b *block) (tables []*block, _ error) {
	if b.kind != looseKind {
		return nil, nil
	}
	start := 0
	for i := 1; i <= len(b.rows); i++ {
		if i < len(b.rows) && (b.rows[i].Line == b.rows[i-1].Line+1 || filled(b.rows[i].Row) > 1 && !startsTable(b.rows[i:])) {
			continue
		}
		part := b.derive(looseKind, b.rows[start:i])
		if start > 0 {
			part.title = ""
		}
		if filled(part.rows[0].Row) == 1 {
			part.title = firstFilled(part.rows[0].Row)
		}
		tables, start = append(tables, part), i
	}
	return tables, nil
}

// startsTable reports whether the first of some loose rows has titles, or is the top of a matrix.
func startsTable(rows []row) bool {
	r := rows[0].Row
	next := rows[min(1, len(rows)-1)].Row
	return len(titlesOf(r)) > 1 && !isData(r, next) || isTopOfMatrix(r, next) || r.Cell(0) == "" && !slices.ContainsFunc(r.Cells, isFigures)
}

// isTopOfMatrix reports whether a row lists the stop with which the next starts, above nothing but durations.
func isTopOfMatrix(r, next table.Row) bool {
	stop := firstFilled(next)
	label := slices.Index(next.Cells, stop)
	isText := func(cell string) bool { return !blank(cell) && !isTime(cell) }
	return r.Line != next.Line && label+2 < len(r.Cells) && r.Cells[label+1] == stop && !slices.ContainsFunc(next.Cells[label+1:], isText) &&
		(r.Cell(label) == "" || isText(r.Cell(label))) && isZero(next.Cell(label+1))
}

func isZero(text string) bool { return blank(text) || strings.Trim(text, "0:.,") == "" }

// headed returns a loose table's titles and the table below them, as one of a kind. It is nil without a header.
func (b *block) headed(k *kind) (*block, titles) {
	first := slices.IndexFunc(b.rows, func(at row) bool { return filled(at.Row) > 1 })
	if b.kind != looseKind || first < 0 {
		return nil, nil
	}
	t := titlesOf(b.rows[first].Row)
	headed := b.derive(k, slices.Clone(b.rows[first+1:]))
	headed.header = b.rows[first].Row
	headed.assign(t)
	return headed, t
}

// lineProperties reads a table of lines that has no stops, beside a timetable say.
func lineProperties(f *file, b *block) ([]*block, error) {
	properties, t := b.headed(propertiesKind)
	if !t.has(lineField) || !t.has(append([]field{headwayField, turnaroundField, fleetField}, oftenFields...)...) ||
		t.has(stopField, stopListField) || !f.has(callsKind, linesKind, timetableKind) {
		return nil, nil
	}
	properties.warnOfUnseen(f.Input)
	return []*block{properties}, f.readHeader(properties)
}

// unnamedLine reads a table of calls that has no column for the line, as on a worksheet for each.
func unnamedLine(f *file, b *block) ([]*block, error) {
	if b.kind != callsKind && b.kind != timetableKind || b.has(lineField) || len(b.rows) == 0 {
		return nil, nil
	}
	ways := runsOf(b.rows, directionField, repetitionField)
	from, to := ways[0][0].text(stopField), ways[0][len(ways[0])-1].text(stopField)
	cells := map[field]spot{lineField: f.lineName(b, b.title, from, to)}
	if !b.has(directionField) && b.kind == callsKind {
		cells[directionField] = spot{text: "from " + from}
	}
	rows := slices.Concat(ways...)
	for i := range rows {
		rows[i] = rows[i].with(cells)
	}
	return []*block{b.derive(b.kind, rows)}, nil
}
