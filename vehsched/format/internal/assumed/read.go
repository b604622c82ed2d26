package assumed

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

type reader struct {
	file    string
	grids   []assume.Grid
	faults  []assume.RowError
	notices []notice.Notice
}

// block is a header with the rows under it.
type block struct {
	table  assume.Table
	header table.Row
	rows   []table.Row
}

// Read reads a workbook or a text file. With faults in its tables, the set comes as far as it could be read.
func Read(ctx context.Context, place *source.Place, encoding string) (*assume.Set, []notice.Notice, error) {
	sheets, notices, err := layout.ReadGrids(ctx, place, encoding)
	if err != nil {
		return nil, nil, notice.At(place.Path, err)
	}
	r := &reader{file: place.Path}
	for _, n := range notices {
		if !strings.Contains(n.Text, strconv.Quote(namesSheet)) {
			r.notices = append(r.notices, n.At(r.file))
		}
	}
	for _, s := range sheets {
		for _, b := range r.blocksOf(s) {
			r.read(b, s)
		}
	}
	if r.grids == nil && r.faults == nil {
		r.faults = append(r.faults, assume.RowError{Cause: "no table of assumptions was found; 'taktfleet assumptions' writes a file to start from"})
	}
	set, err := assume.FromCells(r.file, r.grids, r.faults...)
	return set, r.notices, err
}

func filled(row table.Row) []string {
	return slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" })
}

// blocksOf splits a sheet at the names of tables, and at the headers that follow a blank row.
func (r *reader) blocksOf(s *layout.Grid) []*block {
	var blocks []*block
	var open *block
	named := tableNamed(s.Name)
	likely := cmp.Or(named, tableNamed(strings.TrimSuffix(filepath.Base(r.file), filepath.Ext(r.file))))
	lost := false
	for i, row := range s.Rows {
		cells := filled(row)
		afterGap := open == nil || row.Line > s.Rows[i-1].Line+1
		var headed *assume.Table
		if afterGap && len(cells) > 1 {
			headed = tableOfHeader(row, likely)
		}
		switch title := tableNamed(cells[0]); {
		case len(cells) == 1 && title != nil && (afterGap && i+1 < len(s.Rows) && (open != nil || named == nil) || headerFollows(*title, s.Rows[i+1:])):
			named = title
			likely = title
			open = nil
			lost = false
		case open == nil && named != nil && (len(cells) > 1 || fits(*named, row) && title == nil):
			open = &block{table: *named, header: row}
			blocks = append(blocks, open)
		case headed != nil:
			open = &block{table: *headed, header: row}
			blocks = append(blocks, open)
		case open != nil:
			open.rows = append(open.rows, row)
		case len(cells) > 1 && !lost:
			lost = true
			r.unrecognised(s, i)
		}
	}
	return blocks
}

// headerFollows allows for a line that says what the table does.
func headerFollows(t assume.Table, rows []table.Row) bool {
	return slices.ContainsFunc(rows[:min(len(rows), 2)], func(row table.Row) bool { return len(filled(row)) > 1 && fits(t, row) })
}

// unrecognised takes a worksheet with a name of its own for the planner's notes.
func (r *reader) unrecognised(s *layout.Grid, row int) {
	var names []string
	for _, t := range assume.Tables() {
		names = append(names, t.Title)
	}
	name := s.Name
	if name == "" && row > 0 {
		name = filled(s.Rows[row-1])[0]
	}
	fault := assume.RowError{Table: s.Name, Row: s.Rows[row].Line, Nearest: suggest.Nearest(name, names)}
	fault.Cause = "the table is not known by its header, and has none of the names " + strings.Join(names, ", ")
	if s.Name != "" && fault.Nearest == "" {
		r.notices = append(r.notices, notice.Warnf("the worksheet %q was left out: it is no table of assumptions", s.Name).At(r.file))
		return
	}
	r.faults = append(r.faults, fault)
}

func (r *reader) read(b *block, s *layout.Grid) {
	grid := assume.Grid{Table: b.table.Name}
	headings := r.headings(b)
	for _, row := range b.rows {
		cells := make([]string, len(b.table.Columns))
		for i, text := range row.Cells {
			if text == "" || headings[i].column < 0 {
				continue
			}
			h := headings[i]
			h.style.Mark = s.Mark
			if s.Name != "" && !strings.Contains(text, ",") {
				h.style.Mark = table.Point // as a workbook stores its numbers
			}
			if err := h.put(b.table, text, cells); err != nil {
				r.faults = append(r.faults, assume.RowError{Table: b.table.Name, Row: row.Line, Column: b.table.Columns[h.column].Name, Cause: err.Error()})
			}
		}
		grid.Rows = append(grid.Rows, cells)
		grid.Numbers = append(grid.Numbers, row.Line)
	}
	r.grids = append(r.grids, grid)
}

// headings has one for each cell of the widest row. A column that holds nothing may have any title.
func (r *reader) headings(b *block) []heading {
	width := 0
	for _, row := range b.rows {
		width = max(width, len(row.Cells))
	}
	var known []string
	for _, column := range b.table.Columns {
		label, _ := splitUnit(column.Heading)
		known = append(known, column.Name, label)
	}
	headings := slices.Repeat([]heading{{column: unknown}}, width)
	for i := range headings {
		if !slices.ContainsFunc(b.rows, func(row table.Row) bool { return row.Cell(i) != "" }) {
			continue
		}
		title := b.header.Cell(i)
		h := headingOf(b.table, title)
		fault := assume.RowError{Table: b.table.Name, Row: b.header.Line}
		name, _ := splitUnit(title)
		switch {
		case title == "":
			fault.Cause = fmt.Sprintf("column %d has cells, and no heading", i+1)
		case h.misfit != "":
			fault.Cause = fmt.Sprintf("column %.60q: %s", title, h.misfit)
		case h.column >= 0 && slices.ContainsFunc(headings[:i], func(other heading) bool { return other.column == h.column }):
			fault.Cause = fmt.Sprintf("column %.60q means the same as an earlier one", title)
		case h.column != unknown:
			headings[i] = h
			continue
		case suggest.Nearest(name, known) == "":
			r.notices = append(r.notices, notice.Warnf("%s: the column %.60q is not known, and was left out", b.table.Name, title).At(r.file))
			continue
		default:
			fault.Cause = fmt.Sprintf("unknown column %.60q", title)
			fault.Nearest = suggest.Nearest(name, known)
		}
		r.faults = append(r.faults, fault)
	}
	return headings
}

// put writes a cell as package assume reads it. A share may stand among the turnarounds, and a no among the times of empty runs.
func (h heading) put(t assume.Table, text string, cells []string) error {
	column := t.Columns[h.column]
	switch {
	case column.Kind == assume.Minutes && t.Name == "turnarounds" && strings.HasSuffix(text, "%"):
		cells[columnNamed(t, "percent")] = text
	case column.Kind == assume.Minutes && t.Name == "empty_runs" && (strings.EqualFold(text, "no") || strings.EqualFold(text, "never")):
		cells[columnNamed(t, "allowed")] = "no"
	case column.Kind == assume.Minutes || column.Kind == assume.MinutesRange:
		return h.putMinutes(column, text, &cells[h.column])
	case column.Kind == assume.Count || column.Kind == assume.Number && !strings.Contains(column.Heading, "degrees"):
		number, err := table.ParseNumber(strings.TrimSuffix(text, "%"), h.style.Mark)
		cells[h.column] = strconv.FormatFloat(number, 'f', -1, 64)
		return err
	default:
		cells[h.column] = text
	}
	return nil
}

func (h heading) putMinutes(column assume.Column, text string, cell *string) error {
	amount := strings.TrimLeft(text, "+-−")
	duration, err := table.ParseDuration(amount, h.style)
	if err != nil && column.Kind == assume.MinutesRange && h.style.Bare == time.Minute {
		*cell = text
		return nil
	}
	*cell = strings.TrimSuffix(text, amount) + strconv.FormatFloat(duration.Minutes(), 'f', -1, 64)
	return err
}
