package sheet

import (
	"regexp"
	"slices"
)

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
		case len(wide) > 1 && (lines || b.origin != "" || b.listsUnknownTrips() && !slices.ContainsFunc(f.blocks, (*block).isLinePlan) || b.chosen && alone || b.isTitled(requirementTitle())):
			return f.refuse("%s: the table is not recognised, and may change the fleet; name its columns, or remove it", header.place())
		case alone && len(wide) > 0:
			f.Warnf("the sheet %q was left out: it has no header that is known (%s)", b.name, quoted(slices.DeleteFunc(plainTitles(header.Row), blank)))
		case alone:
			f.Notef("The sheet %q was left out: it holds no table.", b.name)
		case len(wide) > 1 && (len(t) > 0 || b.title != "" || slices.ContainsFunc(wide, func(at row) bool { return filled(at.Row) > 2 })):
			f.Warnf("%s to %d were left out: they have no header that is known (%s)", wide[0].place(), wide[len(wide)-1].Line, quoted(slices.DeleteFunc(plainTitles(header.Row), blank)))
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
		case hasDigit(cells[0]) && slices.ContainsFunc(vitalColumns, func(v vitalColumn) bool { return v.words.MatchString(keyOf(cells[0])) }):
			f.Warnf("%s was left out: %q is no setting; write a name and a value, as in \"turnaround: 5\"", at.place(), cells[0])
		}
	}
}

// isTitled goes by the table's title, and by its worksheet's name.
func (b *block) isTitled(words *regexp.Regexp) bool {
	return words.MatchString(keyOf(b.title)) || words.MatchString(keyOf(b.name))
}
