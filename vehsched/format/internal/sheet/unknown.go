package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

const wantedHeader = `a line plan needs a header with "line", "stop" and "run" (one row a call) or with "from", "to" and "run" (one row a line)`

// columnsSeen lists the titles of a header that were recognised, and those that were not.
func columnsSeen(header table.Row) string {
	var known, unknown []string
	t := titlesOf(header)
	for i, title := range header.Cells {
		if at := slices.IndexFunc(t, func(c *column) bool { return c.index == i && c.field != "" }); at >= 0 {
			known = append(known, fmt.Sprintf("%q as %s", title, t[at].field))
		} else if title != "" {
			unknown = append(unknown, title)
		}
	}
	if known == nil {
		known = []string{"none"}
	}
	seen := "recognised: " + strings.Join(known, ", ")
	if unknown != nil {
		seen += "; not recognised: " + quoted(unknown)
	}
	return seen
}

// likeliestHeader returns the first of the rows with the most known titles, or else the most cells.
func likeliestHeader(rows []row) (best row) {
	const searched = 50
	most := 0
	for _, at := range rows[:min(len(rows), searched)] {
		if score := len(titlesOf(at.Row))*searched + min(filled(at.Row), 3); score > most && filled(at.Row) > 1 {
			best, most = at, score
		}
	}
	return best
}

// noLines explains why no table of lines was found, by the row that is nearest to being its header.
func (f *file) noLines() error {
	var headers []row
	for _, b := range f.blocks {
		if header := likeliestHeader(b.rows); b.kind == looseKind && header.block != nil {
			headers = append(headers, header)
		} else if b.kind != looseKind && b.kind != settingsKind && b.kind != demandKind && b.kind != circulationsKind {
			headers = append(headers, row{block: b, Row: b.header})
		}
	}
	header := likeliestHeader(headers)
	t := titlesOf(header.Row)
	for _, k := range []*kind{linesKind, callsKind} {
		if need, missing := k.lacks(t); missing == 1 && len(t) > 1 {
			return fmt.Errorf("%s: the header has no column %q: %s\nColumns %s", header.place(), need[0], wantedHeader, columnsSeen(header.Row))
		}
	}
	switch {
	case f.has(demandKind):
		return fmt.Errorf("this holds demand, which goes to --demand, and no lines: %s", wantedHeader)
	case f.has(circulationsKind):
		return fmt.Errorf("this holds circulations and no lines: %s", wantedHeader)
	case len(t) > 0:
		return fmt.Errorf("%s: the table is not understood: %s\nColumns %s", header.place(), wantedHeader, columnsSeen(header.Row))
	}
	err := fmt.Errorf("the format is not known: %s; for a GTFS feed or a LinTim or TimPassLib dataset give its folder, "+
		"and a PESPlib file is for the pesp command", wantedHeader)
	if header.block != nil {
		err = fmt.Errorf("%w\nColumns of %s %s", err, header.place(), columnsSeen(header.Row))
	}
	return err
}

// requirementTitle matches the name of a table that limits the timetable.
var requirementTitle = lazyPattern(`^(connections|fixedtimes|requirements|anschlusse|aansluitingen|correspondances)$`)

// accountForLoose names the rows that no layout understood, and refuses those that look like lines or requirements.
func (f *file) accountForLoose() error {
	for _, b := range f.tables(func(b *block) bool { return b.kind == looseKind }) {
		header := likeliestHeader(b.rows)
		t := titlesOf(header.Row)
		wide := slices.DeleteFunc(slices.Clone(b.rows), func(at row) bool { return filled(at.Row) < 2 })
		alone := !slices.ContainsFunc(f.blocks, func(other *block) bool { return other.name == b.name && other != b })
		switch lines := t.has(append([]field{headwayField}, oftenFields...)...) && t.has(fromField, stopField, stopListField); {
		case len(wide) > 1 && (lines || b.chosen && alone || b.isTitled(requirementTitle())):
			return fmt.Errorf("%s: the table is not understood, and may change the fleet; rename its columns, or remove it\nColumns %s",
				header.place(), columnsSeen(header.Row))
		case alone && len(wide) > 0:
			f.Warnf("the sheet %q was left out: it has no header that is known (%s)", b.name, columnsSeen(header.Row))
		case alone:
			f.Notef("The sheet %q was left out: it holds no table.", b.name)
		case len(wide) > 1 && (len(t) > 0 || b.title != "" || slices.ContainsFunc(wide, func(at row) bool { return filled(at.Row) > 2 })):
			f.Warnf("%s to %d were left out: they have no header that is known (%s)", wide[0].place(), wide[len(wide)-1].Line, columnsSeen(header.Row))
		default:
			f.accountForRemarks(b.rows)
		}
	}
	return nil
}

// accountForRemarks passes over titles, but not over a number that may have been meant as a setting.
func (f *file) accountForRemarks(rows []row) {
	for _, at := range rows {
		switch cells := namesAndValues(at.Cells); {
		case len(cells) == 2 && isTime(cells[1]) && !isTime(cells[0]):
			f.Warnf("%s was left out: %q is no setting", at.place(), cells[0])
		case filled(at.Row) > 1:
			f.Notef("The remark in %s was left out.", at.place())
		case strings.ContainsAny(cells[0], "0123456789") && slices.ContainsFunc(vitalColumns, func(v vitalColumn) bool { return v.words.MatchString(keyOf(cells[0])) }):
			f.Warnf("%s was left out: %q is no setting; write a name and a value, as in \"turnaround: 5\"", at.place(), cells[0])
		}
	}
}

// isTitled goes by the table's title, and by its worksheet's name.
func (b *block) isTitled(words *regexp.Regexp) bool {
	return words.MatchString(keyOf(b.title)) || words.MatchString(keyOf(b.name))
}
