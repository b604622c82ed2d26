package layout

import (
	"maps"
	"regexp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// likeliestHeader returns the first of the rows with the most known titles, or else the most cells.
func likeliestHeader(rows []Row) (best Row) {
	const searched = 50
	most := 0
	for _, at := range rows[:min(len(rows), searched)] {
		if score := len(field.TitlesOf(at.Row))*searched + min(Filled(at.Row), 3); score > most && Filled(at.Row) > 1 {
			best, most = at, score
		}
	}
	return best
}

// requirementTitle matches the name of a table that limits the timetable.
var requirementTitle = table.LazyPattern(`^(connections|fixedtimes|requirements|anschlusse|aansluitingen|correspondances)$`)

// AccountForLoose names the rows that no layout understood, and refuses those that look like lines or requirements.
func (f *File) AccountForLoose() error {
	for _, b := range f.tables(func(b *Block) bool { return b.Kind == LooseKind }) {
		header := likeliestHeader(b.Rows)
		t := field.TitlesOf(header.Row)
		wide := slices.DeleteFunc(slices.Clone(b.Rows), func(at Row) bool { return Filled(at.Row) < 2 })
		alone := !slices.ContainsFunc(f.Blocks, func(other *Block) bool { return other.Name == b.Name && other != b })
		titles := Quoted(slices.DeleteFunc(plainTitles(header.Row), table.Blank))
		looksLikeLines := t.Has(append([]field.Role{field.Headway}, field.Often...)...) && t.Has(field.From, field.Stop, field.StopList)
		askedFor := b.Origin != "" || b.Chosen && alone
		switch {
		case len(wide) > 1 && (looksLikeLines || askedFor || b.isTitled(requirementTitle()) || f.mayBeTheTrips(b)):
			return f.refuse("%s: the table is not recognised, and may change the fleet; name its columns, or remove it", header.Place())
		case alone && len(wide) > 0:
			f.Warnf("the sheet %q was left out: it has no header that is known (%s)", b.Name, titles)
		case alone:
			f.Notef("The sheet %q was left out: it holds no table.", b.Name)
		case len(wide) > 1 && (len(t) > 0 || b.title != "" || slices.ContainsFunc(wide, func(at Row) bool { return Filled(at.Row) > 2 })):
			f.Warnf("%s to %d were left out: they have no header that is known (%s)", wide[0].Place(), wide[len(wide)-1].Line, titles)
		default:
			f.accountForRemarks(b.Rows)
		}
	}
	return nil
}

// mayBeTheTrips holds for unknown trips beside which all that was read may be side tables.
func (f *File) mayBeTheTrips(loose *Block) bool {
	outweighs := func(b *Block) bool {
		named := slices.ContainsFunc(slices.Collect(maps.Values(b.Columns)), func(c *field.Column) bool { return c.Named })
		return b.isLinePlan() && (named || b.Chosen || len(b.Rows) >= 2*len(loose.Rows))
	}
	return loose.listsUnknownTrips() && !slices.ContainsFunc(f.Blocks, outweighs)
}

// accountForRemarks passes over titles, but not over a number that may have been meant as a setting.
func (f *File) accountForRemarks(rows []Row) {
	for _, at := range rows {
		switch cells := namesAndValues(at.Cells); {
		case len(cells) == 2 && isTime(cells[1]) && !isTime(cells[0]):
			f.Warnf("%s was left out: %q is no setting", at.Place(), cells[0])
		case Filled(at.Row) > 1:
			f.Notef("The remark in %s was left out.", at.Place())
		case table.HasDigit(cells[0]) && slices.ContainsFunc(vitalColumns, func(v vitalColumn) bool { return v.words.MatchString(table.PlainKey(cells[0])) }):
			f.Warnf("%s was left out: %q is no setting; write a name and a value, as in \"turnaround: 5\"", at.Place(), cells[0])
		}
	}
}

// isTitled goes by the table's title, and by its worksheet's name.
func (b *Block) isTitled(words *regexp.Regexp) bool {
	return words.MatchString(table.PlainKey(b.title)) || words.MatchString(table.PlainKey(b.Name))
}
