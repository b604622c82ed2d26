package layout

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/xlsx"
)

// assign gives the table the columns that its kind has. One with a sure name goes before one with a likely name.
func (b *Block) assign(t field.Titles) {
	b.Columns = map[field.Role]*field.Column{}
	known := b.Kind.fields()
	for _, likely := range []bool{false, true} {
		for _, c := range t {
			if c.Role == field.Headway && slices.Contains(known, field.Interval) && !t.Has(field.Often...) {
				c.Role = field.Interval // as bus planners call it
			}
			if c.Likely == likely && slices.Contains(known, c.Role) && b.Columns[c.Role] == nil {
				b.Columns[c.Role] = c
			}
		}
	}
}

// readHeader sees to it that every column is used, or named, or refused.
func (f *File) readHeader(b *Block) error {
	if b.Kind == circulationsKind || b.Kind == LooseKind {
		return nil
	}
	b.findDays()
	f.settleHours(b)
	used := map[int]*field.Column{}
	for _, c := range b.Columns {
		used[c.Index], c.Style.Mark = c, b.markOf(c.Index)
	}
	for i, title := range b.Header.Cells {
		var err error
		if c := used[i]; c != nil {
			err = f.checkUsed(b, c)
		} else if title != "" {
			err = f.checkUnused(b, field.ColumnOf(title, i))
		}
		if err != nil {
			return f.refuse("%s: %w", b.Place(b.Header.Line), err)
		}
	}
	b.standIn(field.StopName, field.Stop)
	if b.Kind == CallsKind {
		b.standIn(field.Name, field.Line)
	}
	if b.Kind == emptyRunsKind {
		b.standIn(field.EmptyRun, field.Run)
	}
	return cmp.Or(f.checkFormulas(b), b.checkWidth(f.Input), b.checkContents(f), f.settleSpelling(b))
}

// otherAmount matches what, in brackets after a title, makes its numbers mean something else.
var otherAmount = table.LazyPattern(`round|return|cycle|both|total|cumul|da(y|ily)|week|\bkm\b|mile|umlauf|gesamt|\btag|omloop|\bdag|retour|jour\b`)

func (f *File) checkUsed(b *Block, c *field.Column) error {
	switch {
	case otherAmount().MatchString(c.Unread):
		return fmt.Errorf("%q in the column %q is not understood: a %q is of one trip, or one period, in one direction", c.Unread, c.Title, c.Role)
	case c.Unread != "":
		f.Warnf("%s: %q in the column %q is not understood, and it was read as a plain %q", b.Place(b.Header.Line), c.Unread, c.Title, c.Role)
	}
	if c.Role == field.Interval && !c.Named && field.ColumnOf(c.Title, 0).Role == field.Headway {
		f.Warnf("%s: the column %q was read as the interval between a line's trips; the least time between trips on a track is a setting",
			b.Place(b.Header.Line), c.Title)
	}
	return nil
}

// vitalColumn is one that changes the fleet, with the words that betray it in a title.
type vitalColumn struct {
	fields []field.Role
	words  *regexp.Regexp
}

var (
	vitalColumns = []vitalColumn{
		{field.Often, regexp.MustCompile(`freq|headway|interval|takt|cadenc|every|hour|stunde|^(trips|fahrten|ritten|courses)`)},
		{[]field.Role{field.Turnaround}, regexp.MustCompile(`turna?round|layover|recovery|wende|keert|battement|retournement`)},
		{[]field.Role{field.Dwell}, regexp.MustCompile(`dwell|haltezeit`)},
	}
	notVital   = table.LazyPattern(`hours|stunden|km|cost|kosten|passeng|pax|seat|capacit`)
	mayBeFleet = table.Among("type mode category vehicle stock operator depot gattung verkehrsmittel fahrzeug soort voertuig")
	// vitalWords are the other columns whose misspelling is refused.
	vitalWords = []field.Role{field.Fleet, field.OneWay, field.Direction, field.Spacing, field.Platforms, field.Symmetry, field.Arrival, field.Departure}
)

func (f *File) checkUnused(b *Block, c field.Column) error {
	if other := b.Columns[c.Role]; other != nil && !other.Named && other.Likely == c.Likely && (!c.Likely || slices.Contains(field.Amounts, c.Role)) {
		return fmt.Errorf("the columns %q and %q mean the same; keep one", other.Title, c.Title)
	}
	if c.Role == field.Note {
		return nil
	}
	key, known := table.PlainKey(c.Title), b.Kind.fields()
	numbers := slices.ContainsFunc(b.Rows, func(at Row) bool { return isTime(at.Cell(c.Index)) })
	for _, wanted := range known {
		if c.Role != "" || b.Has(wanted) || slices.Contains(field.Often, wanted) && b.Has(field.Often...) {
			continue
		}
		if matters := slices.Contains(field.Amounts, wanted) && numbers || slices.Contains(vitalWords, wanted); matters && isSlipOf(key, wanted) {
			return fmt.Errorf("unknown column %q; did you mean %q? If not, give it a name that differs more", c.Title, wanted)
		}
	}
	for _, v := range vitalColumns {
		if numbers && slices.Contains(known, v.fields[0]) && !b.Has(v.fields...) && v.words.MatchString(key) && !notVital().MatchString(key) {
			return fmt.Errorf("the column %q is not understood, and may change the fleet; to have it read call it %s, and else \"note\"",
				c.Title, strings.ReplaceAll(Quoted(field.Names(v.fields)), ", ", " or "))
		}
	}
	cause := "a table of " + b.Kind.Name + " has no such column"
	if mayBeFleet(key) && slices.Contains(known, field.Fleet) && !b.Has(field.Fleet) {
		cause = `all lines share their vehicles, unless it is called "fleet"`
	}
	f.Warnf("%s: the column %q was left out: %s", b.Place(b.Header.Line), c.Title, cause)
	return nil
}

// isSlipOf reports whether a key is one slip of the finger from a sure name of a field.
func isSlipOf(key string, f field.Role) bool {
	const shortest = 5 // shorter titles are near to anything
	return slices.ContainsFunc(append(strings.Fields(field.SureNames[f]), table.Key(string(f))), func(name string) bool {
		return len(name) >= shortest && len(key) >= shortest-1 && name[0] == key[0] && OneSlipApart(key, name)
	})
}

// checkContents refuses a column of stops that holds times, as one called "start" may.
func (b *Block) checkContents(f *File) error {
	for _, name := range []field.Role{field.From, field.To} {
		if c := b.Columns[name]; c != nil && b.Kind == LinesKind && !f.Ours && len(b.Rows) > 0 && isClock(b.Rows[0].Text(name)) && b.allIn(c.Index, isClock) {
			return f.refuse("%s: the column %q holds times, where stops are expected", b.Place(b.Header.Line), c.Title)
		}
	}
	return nil
}

// standIn lets a column of names serve for one of IDs that is missing.
func (b *Block) standIn(name, id field.Role) {
	if b.Columns[id] == nil && b.Columns[name] != nil {
		b.Columns[id] = b.Columns[name]
		delete(b.Columns, name)
	}
}

var isFailedFormula = table.Among("#N/A #REF! #NAME? #VALUE! #DIV/0! #NUM! #NULL! #NV #BEZUG! #WERT! #N/B #VERW! #WAARDE! #VALEUR! " + xlsx.Unknown)

// checkFormulas is for the columns of names, where a failed formula would pass for one.
func (f *File) checkFormulas(b *Block) error {
	for _, at := range b.Rows {
		for i, cell := range at.Cells {
			if !strings.HasPrefix(cell, "#") || !isFailedFormula(cell) || f.Ours && cell != xlsx.Unknown {
				continue
			}
			for read, c := range b.Columns {
				if c.Index == i && read != field.Km && read != field.Metres {
					return at.Errorf(read, "the cell holds %s, which a formula that failed leaves", cell)
				}
			}
		}
	}
	return nil
}

// checkWidth catches rows that a decimal comma or a comma in a name has shifted.
func (b *Block) checkWidth(in *source.Input) error {
	for _, r := range b.Rows {
		for i, cell := range r.Cells {
			switch {
			case cell == "" || b.Header.Cell(i) != "":
			case b.Name == "" && i >= len(b.Header.Cells):
				return fmt.Errorf("%s: %q lies beyond the last column of the header in row %d; put quotes around a name or number that holds the separator",
					b.Place(r.Line), cell, b.Header.Line)
			default:
				in.Warnf("%s: %q and any other cells with no title in row %d were left out", b.Place(r.Line), cell, b.Header.Line)
				return nil
			}
		}
	}
	return nil
}

// markOf returns the decimal mark that a column's numbers agree on.
func (b *Block) markOf(index int) table.Mark {
	seen := table.UnknownMark
	for _, r := range b.Rows {
		mark := table.MarkOf(r.Cell(index))
		if mark != table.UnknownMark && seen != table.UnknownMark && mark != seen {
			return table.UnknownMark
		} else if mark != table.UnknownMark {
			seen = mark
		}
	}
	if seen == table.UnknownMark {
		return b.Mark
	}
	return seen
}
