package layout

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/xlsx"
	"github.com/taktfleet/taktfleet/vehsched/internal/suggest"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/notice"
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
func readWorkbook(ctx context.Context, place *source.Place, chosen []string, in *source.Input) (grids []*Grid, err error) {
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
		g := &Grid{Name: sheet.Name, Chosen: slices.ContainsFunc(chosen, IsNamed(sheet.Name))}
		if all = append(all, sheet.Name); sheet.Hidden && !g.Chosen {
			in.Notef("The hidden sheet %q was left out.", sheet.Name)
			continue
		}
		if g.Looks, err = book.Rows(ctx, sheet, func(r table.Row) error { return g.add(r, &budget) }); err != nil {
			return nil, err
		}
		if err := g.fillMerged(&budget); err != nil {
			return nil, err
		}
		if g.Looks.Calculated > 0 {
			in.Notef("In the sheet %q, %s with no stored result, or a placeholder for one, had to be worked out.", g.Name, words.Count(g.Looks.Calculated, "formula"))
		}
		grids = append(grids, g)
	}
	for _, name := range chosen {
		if !slices.ContainsFunc(all, IsNamed(name)) {
			return nil, notice.Errorf("%s: there is no worksheet %q among %s%s", notice.Set("sheet"), name, Quoted(all), suggest.Hint(name, all))
		}
	}
	return grids, nil
}

// IsNamed returns a test for a name in any case.
func IsNamed(name string) func(string) bool {
	return func(other string) bool { return strings.EqualFold(strings.TrimSpace(name), strings.TrimSpace(other)) }
}

// fillMerged lets a merged cell hold for all its rows. A number holds for all its
// columns too, but a text that spans columns is a title.
func (g *Grid) fillMerged(budget *cellBudget) error {
	for _, area := range g.Looks.Merged {
		top, found := slices.BinarySearchFunc(g.Rows, area.Top, func(r table.Row, line int) int { return r.Line - line })
		if !found || g.Rows[top].Cell(area.Left) == "" {
			continue
		}
		value := g.Rows[top].Cell(area.Left)
		if !isTime(value) || Filled(g.Rows[top]) == 1 {
			area.Right = area.Left
		}
		for i := top; i < len(g.Rows) && g.Rows[i].Line <= area.Bottom; i++ {
			r := &g.Rows[i]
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
func (b *Block) warnOfUnseen(in *source.Input) {
	for how, lines := range [][]int{b.Looks.HiddenRows, b.Looks.StruckRows} {
		var numbers []string
		for _, at := range b.Rows {
			if _, found := slices.BinarySearch(lines, at.Line); found {
				numbers = append(numbers, strconv.Itoa(at.Line))
			}
		}
		if numbers != nil {
			in.Warnf("sheet %q: rows that are %s were read like the others (%s); delete them to leave them out",
				b.Name, []string{"hidden", "struck through"}[how], words.List(numbers, MostNamed))
		}
	}
	var titles []string
	for i, title := range b.Header.Cells {
		hides := func(a xlsx.Area) bool { return a.Left <= i && i <= a.Right }
		if c := b.Columns[field.ColumnOf(title, i).Role]; title != "" && (c != nil || b.Kind == LooseKind) && slices.ContainsFunc(b.Looks.HiddenColumns, hides) {
			titles = append(titles, title)
		}
	}
	if titles != nil {
		in.Warnf("sheet %q: hidden columns were read like the others (%s); delete them to leave them out", b.Name, Quoted(titles))
	}
}
