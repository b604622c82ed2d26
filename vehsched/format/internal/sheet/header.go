package sheet

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/xlsx"
)

// assign gives the table the columns that its kind has. One with a sure name goes before one with a likely name.
func (b *block) assign(t titles) {
	b.columns = map[field]*column{}
	known := b.kind.fields()
	for _, likely := range []bool{false, true} {
		for _, c := range t {
			if c.field == headwayField && slices.Contains(known, intervalField) && !t.has(oftenFields...) {
				c.field = intervalField // as bus planners call it
			}
			if c.likely == likely && slices.Contains(known, c.field) && b.columns[c.field] == nil {
				b.columns[c.field] = c
			}
		}
	}
}

// readHeader sees to it that every column is used, or named, or refused.
func (f *file) readHeader(b *block) error {
	if b.kind == circulationsKind || b.kind == looseKind {
		return nil
	}
	b.findDays()
	f.settleHours(b)
	used := map[int]*column{}
	for _, c := range b.columns {
		used[c.index], c.style.Mark = c, b.markOf(c.index)
	}
	for i, title := range b.header.Cells {
		var err error
		if c := used[i]; c != nil {
			err = f.checkUsed(b, c)
		} else if title != "" {
			err = f.checkUnused(b, columnOf(title, i))
		}
		if err != nil {
			return f.refuse("%s: %w", b.place(b.header.Line), err)
		}
	}
	b.standIn(stopNameField, stopField)
	if b.kind == callsKind {
		b.standIn(nameField, lineField)
	}
	if b.kind == emptyRunsKind {
		b.standIn(emptyRunField, runField)
	}
	return cmp.Or(f.checkFormulas(b), b.checkWidth(f.Input), b.checkContents(f), f.settleSpelling(b))
}

// otherAmount matches what, in brackets after a title, makes its numbers mean something else.
var otherAmount = lazyPattern(`round|return|cycle|both|total|cumul|da(y|ily)|week|\bkm\b|mile|umlauf|gesamt|\btag|omloop|\bdag|retour|jour\b`)

func (f *file) checkUsed(b *block, c *column) error {
	switch {
	case otherAmount().MatchString(c.unread):
		return fmt.Errorf("%q in the column %q is not understood: a %q is of one trip, or one period, in one direction", c.unread, c.title, c.field)
	case c.unread != "":
		f.Warnf("%s: %q in the column %q is not understood, and it was read as a plain %q", b.place(b.header.Line), c.unread, c.title, c.field)
	}
	if c.field == intervalField && !c.named && columnOf(c.title, 0).field == headwayField {
		f.Warnf("%s: the column %q was read as the interval between a line's trips; the least time between trips on a track is a setting",
			b.place(b.header.Line), c.title)
	}
	return nil
}

// vitalColumn is one that changes the fleet, with the words that betray it in a title.
type vitalColumn struct {
	fields []field
	words  *regexp.Regexp
}

var (
	vitalColumns = []vitalColumn{
		{oftenFields, regexp.MustCompile(`freq|headway|interval|takt|cadenc|every|hour|stunde|^(trips|fahrten|ritten|courses)`)},
		{[]field{turnaroundField}, regexp.MustCompile(`turna?round|layover|recovery|wende|keert|battement|retournement`)},
		{[]field{dwellField}, regexp.MustCompile(`dwell|haltezeit`)},
	}
	notVital   = lazyPattern(`hours|stunden|km|cost|kosten|passeng|pax|seat|capacit`)
	mayBeFleet = among("type mode category vehicle stock operator depot gattung verkehrsmittel fahrzeug soort voertuig")
	// vitalWords are the other columns whose misspelling is refused.
	vitalWords = []field{fleetField, oneWayField, directionField, spacingField, platformsField, symmetryField, arrivalField, departureField}
)

func (f *file) checkUnused(b *block, c column) error {
	if other := b.columns[c.field]; other != nil && !other.named && other.likely == c.likely && (!c.likely || slices.Contains(amountFields, c.field)) {
		return fmt.Errorf("the columns %q and %q mean the same; keep one", other.title, c.title)
	}
	if c.field == noteField {
		return nil
	}
	key, known := keyOf(c.title), b.kind.fields()
	numbers := slices.ContainsFunc(b.rows, func(at row) bool { return isTime(at.Cell(c.index)) })
	for _, wanted := range known {
		if c.field != "" || b.has(wanted) || slices.Contains(oftenFields, wanted) && b.has(oftenFields...) {
			continue
		}
		if matters := slices.Contains(amountFields, wanted) && numbers || slices.Contains(vitalWords, wanted); matters && isSlipOf(key, wanted) {
			return fmt.Errorf("unknown column %q; did you mean %q? If not, give it a name that differs more", c.title, wanted)
		}
	}
	for _, v := range vitalColumns {
		if numbers && slices.Contains(known, v.fields[0]) && !b.has(v.fields...) && v.words.MatchString(key) && !notVital().MatchString(key) {
			return fmt.Errorf("the column %q is not understood, and may change the fleet; to have it read call it %s, and else \"note\"",
				c.title, strings.ReplaceAll(quoted(names(v.fields)), ", ", " or "))
		}
	}
	cause := "a table of " + b.kind.name + " has no such column"
	if mayBeFleet(key) && slices.Contains(known, fleetField) && !b.has(fleetField) {
		cause = `all lines share their vehicles, unless it is called "fleet"`
	}
	f.Warnf("%s: the column %q was left out: %s", b.place(b.header.Line), c.title, cause)
	return nil
}

// isSlipOf reports whether a key is one slip of the finger from a sure name of a field.
func isSlipOf(key string, f field) bool {
	const shortest = 5 // shorter titles are near to anything
	return slices.ContainsFunc(append(strings.Fields(sureNames[f]), table.Key(string(f))), func(name string) bool {
		return len(name) >= shortest && len(key) >= shortest-1 && name[0] == key[0] && oneSlipApart(key, name)
	})
}

// checkContents refuses a column of stops that holds times, as one called "start" may.
func (b *block) checkContents(f *file) error {
	for _, name := range []field{fromField, toField} {
		if c := b.columns[name]; c != nil && b.kind == linesKind && !f.ours && len(b.rows) > 0 && isClock(b.rows[0].text(name)) && b.allIn(c.index, isClock) {
			return f.refuse("%s: the column %q holds times, where stops are expected", b.place(b.header.Line), c.title)
		}
	}
	return nil
}

// standIn lets a column of names serve for one of IDs that is missing.
func (b *block) standIn(name, id field) {
	if b.columns[id] == nil && b.columns[name] != nil {
		b.columns[id] = b.columns[name]
		delete(b.columns, name)
	}
}

var isFailedFormula = among("#N/A #REF! #NAME? #VALUE! #DIV/0! #NUM! #NULL! #NV #BEZUG! #WERT! #N/B #VERW! #WAARDE! #VALEUR! " + xlsx.Unknown)

// checkFormulas is for the columns of names, where a failed formula would pass for one.
func (f *file) checkFormulas(b *block) error {
	for _, at := range b.rows {
		for i, cell := range at.Cells {
			if !strings.HasPrefix(cell, "#") || !isFailedFormula(cell) || f.ours && cell != xlsx.Unknown {
				continue
			}
			for read, c := range b.columns {
				if c.index == i && read != kmField && read != metresField {
					return at.errorf(read, "the cell holds %s, which a formula that failed leaves", cell)
				}
			}
		}
	}
	return nil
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
