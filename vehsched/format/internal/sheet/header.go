package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
)

func (b *block) readHeader(in *source.Input) error {
	b.columns = map[field]*column{}
	known, place := slices.Concat(append(slices.Clone(b.kind.needs), b.kind.allows)...), b.place(b.header.Line)
	if b.kind == circulationsKind {
		return nil
	}
	var unused []string
	for i, title := range b.header.Cells {
		c := columnOf(title, i)
		if c.field == headwayField && b.lacksFrequency() {
			c.field = intervalField
			in.Warnf("%s: the column %q was read as the interval between a line's trips; the least time between trips on a track is a setting", place, title)
		}
		switch {
		case title == "" || c.field == noteField:
		case b.columns[c.field] != nil:
			return fmt.Errorf("%s: the columns %q and %q mean the same; keep one", place, b.columns[c.field].title, title)
		case slices.Contains(known, c.field):
			c.style.Mark = b.markOf(i)
			if b.columns[c.field] = &c; c.unread != "" {
				in.Warnf("%s: %q in the column %q is not understood, and it was read as a plain %q", place, c.unread, title, c.field)
			}
		default:
			unused = append(unused, title)
		}
	}
	absent := names(slices.DeleteFunc(known, func(f field) bool { return b.columns[f] != nil }))
	for _, title := range unused {
		const shortest = 4 // shorter titles are near to anything
		if hint := suggest.Hint(strings.ToLower(title), absent); hint != "" && len(title) > shortest && columnOf(title, 0).field == "" {
			return fmt.Errorf("%s: unknown column %q%s If not, give it a name that differs more", place, title, hint)
		}
		in.Warnf("%s: the column %q was left out: a table of %s has no such column", place, title, b.kind.name)
	}
	b.standIn(stopNameField, stopField)
	if b.kind == callsKind {
		b.standIn(nameField, lineField)
	}
	b.warnOfFailedFormulas(in)
	return b.checkWidth(in)
}

// lacksFrequency reports whether this is a table of lines that does not say how often they run.
// Bus planners call that the headway.
func (b *block) lacksFrequency() bool {
	return b.holdsLines() && !slices.ContainsFunc(fieldsIn(b.header), func(f field) bool {
		return f == frequencyField || f == perHourField || f == intervalField
	})
}

// standIn lets a column of names serve for one of IDs that is missing.
func (b *block) standIn(name, id field) {
	if b.columns[id] == nil && b.columns[name] != nil {
		b.columns[id], b.columns[name] = b.columns[name], nil
	}
}

// warnOfFailedFormulas is for the columns of names, where such a cell would pass for one.
func (b *block) warnOfFailedFormulas(in *source.Input) {
	failures := []string{"#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!"}
	for _, r := range b.rows {
		if i := slices.IndexFunc(r.Cells, func(cell string) bool { return slices.Contains(failures, cell) }); i >= 0 {
			in.Warnf("%s holds %s, which a formula that failed leaves", b.place(r.Line), r.Cells[i])
			return
		}
	}
}

// checkWidth catches rows that a decimal comma or a comma in a name has shifted.
func (b *block) checkWidth(in *source.Input) error {
	for _, r := range b.rows {
		for i, cell := range r.Cells {
			switch {
			case cell == "" || b.header.Cell(i) != "":
			case b.name == "" && i >= len(b.header.Cells):
				return fmt.Errorf("%s: %q lies beyond the last column of the header in row %d; put quotes around a name or number that holds the separator",
					b.place(r.Line), cell, b.header.Line)
			default:
				in.Warnf("%s: %q and any other cells with no title in row %d were left out", b.place(r.Line), cell, b.header.Line)
				return nil
			}
		}
	}
	return nil
}

// markOf returns the decimal mark that a column's numbers agree on.
func (b *block) markOf(index int) table.Mark {
	seen := table.UnknownMark
	for _, r := range b.rows {
		mark := table.MarkOf(r.Cell(index))
		if mark != table.UnknownMark && seen != table.UnknownMark && mark != seen {
			return table.UnknownMark
		} else if mark != table.UnknownMark {
			seen = mark
		}
	}
	if seen == table.UnknownMark {
		return b.mark
	}
	return seen
}
