package assume

import (
	"slices"
	"strings"
)

// Merge returns a set with some more rows. One that names the same things as an earlier row, in the
// same words, takes its place. Of lines, tracks, stops and edits, it replaces only the cells that it fills.
func Merge(base, rows *Set) *Set {
	merged := base.numbered()
	for _, table := range tables {
		byKey := map[string]int{}
		for i, row := range merged.rows(table) {
			byKey[row.key(table)] = i
		}
		for _, row := range rows.rows(table) {
			i, known := byKey[row.key(table)]
			switch {
			case !known:
				byKey[row.key(table)] = len(merged.rows(table))
				merged.add(table).value.Set(row.value)
			case table == linesTable || table == tracksTable || table == stopsTable || table == editsTable:
				merged.rows(table)[i].overlay(row, table)
			default:
				merged.rows(table)[i].value.Set(row.value)
			}
		}
		for _, row := range merged.rows(table) {
			origin := row.origin()
			*origin = Origin{Source: origin.Source, Evidence: origin.Evidence} // the rows have left their files
		}
	}
	return merged
}

func (r record) key(table *Table) string {
	var cells []string
	for _, column := range table.Columns {
		if column.Key {
			cells = append(cells, folded(r.cell(column)))
		}
	}
	return strings.Join(cells, "\n")
}

// With returns the rows that were applied, with some more that overrule them, such as those of a way to
// one more vehicle. Unlike [Merge], it knows when two turnarounds name the same line and stop in other words.
func (p *Applied) With(rows *Set) *Set {
	a := p.named()
	return overruled(a.rows, rows, a.lines, a.stops, func(line, stop int) (string, string) { return a.lineIDs[line], a.stopName(a.stopIDs[stop]) })
}

// With is [Applied.With] for a whole day.
func (p *AppliedDay) With(rows *Set) *Set {
	a := new(*p.applier)
	a.name()
	return overruled(a.rows, rows, a.routes, a.terminals, func(route, stop int) (string, string) { return a.routeName(route), a.placeName(stop) })
}

// overruled splits each turnaround that a new one would have to compete with, and leaves out the part that the new one is about.
func overruled(base, rows *Set, lines, stops *directory, spell func(line, stop int) (string, string)) *Set {
	pairsOf := func(row Turnaround) (pairs [][2]int) {
		if row.Line == "" || row.Stop == "" || row.timed() {
			return nil
		}
		for _, line := range lines.lookUp(row.Line) {
			for _, stop := range stops.lookUp(row.Stop) {
				pairs = append(pairs, [2]int{line, stop})
			}
		}
		return pairs
	}
	taken := slices.Concat(mapped(rows.numbered().Turnarounds, pairsOf)...)
	rest := base.numbered()
	rest.Turnarounds = nil
	for _, row := range base.Turnarounds {
		pairs := pairsOf(row)
		left := without(pairs, func(pair [2]int) bool { return slices.Contains(taken, pair) })
		if len(left) == len(pairs) {
			rest.Turnarounds = append(rest.Turnarounds, row)
			continue
		}
		for _, pair := range left {
			row.Line, row.Stop = spell(pair[0], pair[1])
			rest.Turnarounds = append(rest.Turnarounds, row)
		}
	}
	return Merge(rest, rows)
}
