package assume

import (
	"iter"
	"maps"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// messages collects what is wrong with rows, and what is doubtful.
type messages struct {
	faults, warnings Errors
}

func (m *messages) fail(fault RowError)   { m.faults = append(m.faults, fault) }
func (m *messages) warn(warning RowError) { m.warnings = append(m.warnings, warning) }

// notices returns the warnings, of which a long file may have more than anyone reads.
func (m *messages) notices() []notice.Notice {
	const mostShown = 20
	all := m.warnings.sorted()
	var notices []notice.Notice
	for _, warning := range all[:min(len(all), mostShown)] {
		notices = append(notices, notice.Warnf("%v", warning))
	}
	if len(all) > mostShown {
		notices = append(notices, notice.Warnf("%d more rows of the assumptions have such a warning", len(all)-mostShown))
	}
	return notices
}

// usable returns the rows that are right in themselves, and the faults of the others.
// So their names can be checked too, and all errors come at once.
func (s *Set) usable() (*Set, Errors) {
	faults := s.faults()
	bad := map[RowError]bool{}
	for _, fault := range faults {
		bad[RowError{File: fault.File, Table: fault.Table, Row: fault.Row}] = true
	}
	all := s.numbered()
	isBad := func(at place) bool { return bad[RowError{File: at.file, Table: at.table.Name, Row: at.row}] }
	good := &Set{}
	for _, table := range tables {
		for i, row := range all.rows(table) {
			at := place{table, *row.origin()}
			switch {
			case table == depotsTable || table == vehiclesTable: // others name them
			case isBad(at):
				continue
			case table == newLinesTable:
				line := all.NewLines[i]
				if slices.ContainsFunc(slices.Concat(line.Forward, line.Backward), func(call Call) bool { return isBad(at.of(call)) }) {
					continue
				}
			}
			good.add(table).value.Set(row.value)
		}
	}
	return good, faults
}

// joinedLines yields, in order, each line that rows name, with all that they say of it.
// Where two rows differ, the one that names fewer lines holds, and else the later one.
func (m *messages) joinedLines(rows []Line, lines *directory) iter.Seq2[int, Line] {
	type named struct {
		Line
		items []int
	}
	var all []named
	for _, row := range rows {
		all = append(all, named{row, m.find(lines, place{linesTable, row.Origin}, "line", row.Line)})
	}
	slices.SortStableFunc(all, func(a, b named) int { return len(b.items) - len(a.items) })
	joined := map[int]*Line{}
	for _, row := range all {
		for _, item := range row.items {
			if joined[item] == nil {
				joined[item] = &Line{}
			}
			recordOf(joined[item]).overlay(recordOf(&row.Line), linesTable)
		}
	}
	return func(yield func(int, Line) bool) {
		for _, item := range slices.Sorted(maps.Keys(joined)) {
			if !yield(item, *joined[item]) {
				return
			}
		}
	}
}
