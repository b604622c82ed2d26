package sheet

import (
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
)

// runningTimes are rows of from, to and run, by the keys of their stops.
type runningTimes map[[2]string][]row

// runningTimes gathers the tables that give only times between stops, in rows or as a matrix.
func (f *file) runningTimes(but *block) runningTimes {
	for _, b := range f.blocks {
		if b == but || b.kind == nil || b.isTitled(emptyRunsTitle()) {
			continue
		}
		times := b
		if b.kind == looseKind {
			times = b.asMatrix()
		}
		if times == nil || !times.isBare() {
			continue
		}
		b.useUp()
		if f.times == nil {
			f.times = runningTimes{}
		}
		for _, at := range times.rows {
			pair := [2]string{keyOf(at.text(fromField)), keyOf(at.text(toField))}
			f.times[pair] = append(f.times[pair], at)
		}
	}
	return f.times
}

// asMatrix reads loose rows that have the same stops along the top and down the side, or returns nil.
func (b *block) asMatrix() *block {
	rows := slices.DeleteFunc(slices.Clone(b.rows), func(at row) bool { return filled(at.Row) < 2 })
	if len(rows) < 2 || !slices.Contains(rows[0].Cells[1:], rows[len(rows)-1].Cell(0)) {
		return nil
	}
	matrix := &block{grid: b.grid, kind: linesKind}
	for _, at := range rows[1:] {
		for i := 1; i < len(at.Cells); i++ {
			if c := (&column{title: rows[0].Cell(i), index: i}); !blank(at.Cell(i)) {
				matrix.rows = append(matrix.rows, at.with(map[field]spot{
					fromField: {text: at.Cell(0)}, toField: {text: c.title}, runField: {at.Cell(i), at.grid, at.Line, c},
				}))
			}
		}
	}
	return matrix
}

// between returns the cells of a run. A time that is given for one direction holds for the other too.
func (t runningTimes) between(from, to string) (map[field]spot, error) {
	out, back := t[[2]string{keyOf(from), keyOf(to)}], t[[2]string{keyOf(to), keyOf(from)}]
	for _, rows := range [][]row{out, back} {
		if i := slices.IndexFunc(rows, func(at row) bool { return at.text(runField) != rows[0].text(runField) }); i >= 0 {
			return nil, fmt.Errorf("%s and %s give different running times between %q and %q", rows[0].place(), rows[i].place(), from, to)
		}
	}
	if out == nil && back == nil {
		var stops []string
		for _, rows := range t {
			stops = append(stops, rows[0].text(fromField), rows[0].text(toField))
		}
		slices.Sort(stops)
		hint := ""
		for _, stop := range []string{from, to} {
			if !slices.Contains(stops, stop) {
				hint = suggest.Hint(stop, stops)
			}
		}
		return nil, fmt.Errorf("the table of running times has none from %q to %q%s", from, to, hint)
	}
	if out == nil {
		out = []row{mirrored(back[:1])[0].with(map[field]spot{runBackField: {}})}
	}
	cells := map[field]spot{runField: out[0].spot(runField), runMaxField: out[0].spot(runMaxField), runBackField: out[0].spot(runBackField)}
	if back != nil && back[0].text(runField) != out[0].text(runField) {
		cells[runBackField] = back[0].spot(runField)
	}
	return cells, nil
}
