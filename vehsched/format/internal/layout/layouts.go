package layout

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// A layout rewrites a table as planners keep it into the tables that the reader knows:
// one row a line, one row a call, or one row a call of each trip. It moves cells, which
// keep their places for messages, and leaves their values to the reader. It returns
// nil for a table that is not its own.
type layout func(*File, *Block) ([]*Block, error)

// layouts each see what the ones before them left.
var layouts = []layout{
	printedTimetable, separateTables, stopLists, lineProperties, unnamedLine, clockColumn, listsOfDepartures, rowsOfTrips,
}

func (f *File) applyLayouts(ctx context.Context, layouts ...layout) error {
	for _, rewrite := range layouts {
		var blocks []*Block
		for _, b := range f.Blocks {
			if b.laidOut {
				blocks = append(blocks, b)
				continue
			}
			rewritten, err := rewrite(f, b)
			if err := cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			if rewritten == nil {
				rewritten = []*Block{b}
			}
			blocks = append(blocks, rewritten...)
		}
		f.Blocks = slices.DeleteFunc(blocks, func(b *Block) bool { return b.Kind == nil })
	}
	return nil
}

// finish is derive for a table that needs no more layouts.
func (b *Block) finish(k *Kind, rows []Row) *Block {
	finished := b.derive(k, rows)
	finished.laidOut = true
	return finished
}

// useUp removes a table that a layout has drawn on.
func (b *Block) useUp() { b.Kind = nil }

// numbered makes calls one trip of a timetable. Its direction follows from its stops.
func (f *File) numbered(calls []Row) []Row {
	f.trips++
	cells := map[field.Role]Spot{field.Repetition: {Text: "#" + strconv.Itoa(f.trips)}, field.Direction: {}}
	for i := range calls {
		calls[i] = calls[i].With(cells)
	}
	return calls
}

var (
	lineInTitle = table.LazyPattern(`(?i)\b(?:line|route|service|bus|tram|linie|lijn|ligne)\s*(?:n[or°]\.?\s*)?([\p{L}]{0,3}\d[\p{L}\d]*|\p{L})(?:$|[^\p{L}\d])`)
	lineCode    = table.LazyPattern(`^(\p{Lu}{0,3} ?\d{1,3}\p{L}?)(?:$|[\s:])`)
)

// lineIn finds a line in a title or in the worksheet's name, or returns "".
func (g *Grid) lineIn(title string) string {
	for _, text := range []string{title, g.Name} {
		for _, pattern := range []*regexp.Regexp{lineInTitle(), lineCode()} {
			if match := pattern.FindStringSubmatch(text); match != nil {
				return match[1]
			}
		}
	}
	return ""
}

// lineName takes the line of a title, or else joins the ends, as the first trip between them ran.
func (f *File) lineName(b *Block, title, from, to string) Spot {
	if line := b.lineIn(title); line != "" {
		return Spot{Text: line}
	}
	return f.nameOfEnds(from, to)
}

func (f *File) nameOfEnds(from, to string) Spot {
	if back := to + "-" + from; f.madeUp[back] {
		return Spot{Text: back}
	}
	f.madeUp[from+"-"+to] = true
	return Spot{Text: from + "-" + to}
}

// separateTables cuts loose rows at each empty row that a header follows, and finds their headers.
func separateTables(_ *File, b *Block) (tables []*Block, _ error) {
	if b.Kind != LooseKind {
		return nil, nil
	}
	start := 0
	for i := 1; i <= len(b.Rows); i++ {
		if i < len(b.Rows) && (b.Rows[i].Line == b.Rows[i-1].Line+1 || Filled(b.Rows[i].Row) > 1 && !startsTable(b.Rows[i:])) {
			continue
		}
		part := b.derive(LooseKind, b.Rows[start:i])
		if start > 0 {
			part.title = ""
		}
		if Filled(part.Rows[0].Row) == 1 {
			part.title = firstFilled(part.Rows[0].Row)
		}
		tables, start = append(tables, part), i
	}
	return tables, nil
}

// startsTable reports whether the first of some loose rows has titles, or is the top of a matrix.
func startsTable(rows []Row) bool {
	r := rows[0].Row
	next := rows[min(1, len(rows)-1)].Row
	return len(field.TitlesOf(r)) > 1 && !isData(r, next) || isTopOfMatrix(r, next, rows[min(2, len(rows)-1)].Row) ||
		r.Cell(0) == "" && !slices.ContainsFunc(r.Cells, table.IsFigures)
}

// isTopOfMatrix reports whether a row lists the stops with which the next two start, above nothing but durations.
func isTopOfMatrix(r, next, third table.Row) bool {
	stop := firstFilled(next)
	label := slices.Index(next.Cells, stop)
	isText := func(cell string) bool { return !table.Blank(cell) && !isTime(cell) }
	return r.Line != next.Line && label+2 < len(r.Cells) && r.Cells[label+1] == stop && r.Cells[label+2] == third.Cell(label) &&
		!slices.ContainsFunc(next.Cells[label+1:], isText) &&
		(r.Cell(label) == "" || isText(r.Cell(label))) && isZero(next.Cell(label+1))
}

func isZero(text string) bool { return table.Blank(text) || strings.Trim(text, "0:.,") == "" }

// headed returns a loose table's titles and the table below them, as one of a kind. It is nil without a header.
func (b *Block) headed(k *Kind) (*Block, field.Titles) {
	first := slices.IndexFunc(b.Rows, func(at Row) bool { return Filled(at.Row) > 1 })
	if b.Kind != LooseKind || first < 0 {
		return nil, nil
	}
	t := field.TitlesOf(b.Rows[first].Row)
	headed := b.derive(k, slices.Clone(b.Rows[first+1:]))
	headed.Header = b.Rows[first].Row
	headed.assign(t)
	return headed, t
}

// lineProperties reads a table of lines that has no stops, beside a timetable say.
func lineProperties(f *File, b *Block) ([]*Block, error) {
	properties, t := b.headed(PropertiesKind)
	if !t.Has(field.Line) || !t.Has(append([]field.Role{field.Headway, field.Turnaround, field.Fleet}, field.Often...)...) ||
		t.Has(field.Stop, field.StopList) || !f.Has(CallsKind, LinesKind, TimetableKind) {
		return nil, nil
	}
	properties.warnOfUnseen(f.Input)
	return []*Block{properties}, f.readHeader(properties)
}

// unnamedLine reads a table of calls that has no column for the line, as on a worksheet for each.
func unnamedLine(f *File, b *Block) ([]*Block, error) {
	if b.Kind != CallsKind && b.Kind != TimetableKind || b.Has(field.Line) || len(b.Rows) == 0 {
		return nil, nil
	}
	ways := runsOf(b.Rows, field.Direction, field.Repetition)
	from, to := ways[0][0].Text(field.Stop), ways[0][len(ways[0])-1].Text(field.Stop)
	cells := map[field.Role]Spot{field.Line: f.lineName(b, b.title, from, to)}
	if !b.Has(field.Direction) && b.Kind == CallsKind {
		cells[field.Direction] = Spot{Text: "from " + from}
	}
	rows := slices.Concat(ways...)
	for i := range rows {
		rows[i] = rows[i].With(cells)
	}
	return []*Block{b.derive(b.Kind, rows)}, nil
}
