package sheet

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/xlsx"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// RecognisesWorkbook reports whether place is an xlsx file, or a workbook that Read
// will ask to have saved as one.
func RecognisesWorkbook(place *source.Place) bool {
	_, found := place.Find("[Content_Types].xml")
	return place.Zipped && (found || isOpenDocument(place))
}

func isOpenDocument(place *source.Place) bool {
	_, found := place.Find("content.xml")
	return found
}

// readWorkbook reads the worksheets that are visible or chosen.
func readWorkbook(ctx context.Context, place *source.Place, chosen []string, in *source.Input) (grids []*grid, err error) {
	if isOpenDocument(place) {
		return nil, errors.New("this is an OpenDocument file; save it as xlsx or CSV")
	}
	book, err := xlsx.Open(place.FS, place.Zip())
	if err != nil {
		return nil, err
	}
	defer book.Close()
	var all []string
	budget := cellBudget(maxCells)
	for _, sheet := range book.Sheets {
		g := &grid{name: sheet.Name, chosen: slices.ContainsFunc(chosen, isNamed(sheet.Name))}
		if all = append(all, sheet.Name); sheet.Hidden && !g.chosen {
			in.Notef("The hidden sheet %q was left out.", sheet.Name)
			continue
		}
		if g.looks, err = book.Rows(ctx, sheet, func(r table.Row) error { return g.add(r, &budget) }); err != nil {
			return nil, err
		}
		if err := g.fillMerged(&budget); err != nil {
			return nil, err
		}
		if g.looks.Calculated > 0 {
			in.Notef("In the sheet %q, %s with no stored result, or a placeholder for one, had to be worked out.", g.name, words.Count(g.looks.Calculated, "formula"))
		}
		grids = append(grids, g)
	}
	for _, name := range chosen {
		if !slices.ContainsFunc(all, isNamed(name)) {
			return nil, fmt.Errorf("--sheet: there is no worksheet %q among %s%s", name, quoted(all), suggest.Hint(name, all))
		}
	}
	return grids, nil
}

func isNamed(name string) func(string) bool {
	return func(other string) bool { return strings.EqualFold(strings.TrimSpace(name), strings.TrimSpace(other)) }
}

// fillMerged lets a merged cell hold for all its rows. A number holds for all its
// columns too, but a text that spans columns is a title.
func (g *grid) fillMerged(budget *cellBudget) error {
	for _, area := range g.looks.Merged {
		top, found := slices.BinarySearchFunc(g.rows, area.Top, func(r table.Row, line int) int { return r.Line - line })
		if !found || g.rows[top].Cell(area.Left) == "" {
			continue
		}
		value := g.rows[top].Cell(area.Left)
		if !isTime(value) || filled(g.rows[top]) == 1 {
			area.Right = area.Left
		}
		for i := top; i < len(g.rows) && g.rows[i].Line <= area.Bottom; i++ {
			r := &g.rows[i]
			more := max(area.Right+1-len(r.Cells), 0)
			if !budget.spend(max(more, area.Right+1-area.Left)) {
				return g.errTooManyCells(r.Line)
			}
			r.Cells = append(r.Cells, make([]string, more)...)
			for column := area.Left; column <= area.Right; column++ {
				r.Cells[column] = value
			}
		}
	}
	return nil
}

// warnOfUnseen names what counts although it is hidden or struck through.
func (b *block) warnOfUnseen(in *source.Input) {
	for how, lines := range [][]int{b.looks.HiddenRows, b.looks.StruckRows} {
		var numbers []string
		for _, at := range b.rows {
			if _, found := slices.BinarySearch(lines, at.Line); found {
				numbers = append(numbers, strconv.Itoa(at.Line))
			}
		}
		if numbers != nil {
			in.Warnf("sheet %q: rows that are %s were read like the others (%s); delete them to leave them out",
				b.name, []string{"hidden", "struck through"}[how], words.List(numbers, mostNamed))
		}
	}
	var titles []string
	for i, title := range b.header.Cells {
		hides := func(a xlsx.Area) bool { return a.Left <= i && i <= a.Right }
		if c := b.columns[columnOf(title, i).field]; title != "" && (c != nil || b.kind == looseKind) && slices.ContainsFunc(b.looks.HiddenColumns, hides) {
			titles = append(titles, title)
		}
	}
	if titles != nil {
		in.Warnf("sheet %q: hidden columns were read like the others (%s); delete them to leave them out", b.name, quoted(titles))
	}
}
