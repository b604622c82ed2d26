package layout

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// split cuts a grid into its tables. Rows under no known header make loose ones.
func (g *Grid) split(ctx context.Context) ([]*Block, error) {
	top := &Block{Grid: g, Kind: LooseKind}
	blocks, current := []*Block{top}, top
	for i := 0; i < len(g.Rows); i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r, height := headerAt(g.Rows[i:])
		t := field.TitlesOf(r)
		switch k := kindOf(t); {
		case k != nil && !current.goesOnWith(r, t):
			current = &Block{Grid: g, Kind: k, Header: r, title: current.takeTitle(r)}
			current.assign(t)
			blocks, i = append(blocks, current), i+height-1
			continue
		case current.endsAt(g.Rows[i:], t):
			current = &Block{Grid: g, Kind: LooseKind, title: current.takeTitle(r)}
			blocks = append(blocks, current)
		}
		switch r := g.Rows[i]; {
		case strings.HasPrefix(r.Cell(0), "#") && Filled(r) == 1 && current.Kind != StopsKind:
		case len(current.Rows) == current.Kind.maxRows():
			return nil, fmt.Errorf("%s: the table of %s has more rows than the limit of %d", g.Place(r.Line), current.Kind.Name, len(current.Rows))
		case current.Kind.holdsLines() && current.endsAbove(r) && isTimeSetting(r.Cells):
			top.Add(r)
		default:
			current.Add(r)
		}
	}
	return slices.DeleteFunc(blocks, func(b *Block) bool { return b.Kind == LooseKind && len(b.Rows) == 0 }), nil
}

// endsAbove reports whether an empty row lies between the table and r.
func (b *Block) endsAbove(r table.Row) bool {
	return len(b.Rows) > 0 && r.Line > b.Rows[len(b.Rows)-1].Line+1
}

// goesOnWith tells a row of data whose names happen to be those of columns from a header:
// it follows a row of the table directly, and holds a number or has only likely names.
func (b *Block) goesOnWith(r table.Row, t field.Titles) bool {
	if b.Kind == LooseKind {
		return slices.ContainsFunc(r.Cells, isClock)
	}
	if b.endsAbove(r) {
		return false
	}
	afterTitle := len(b.Rows) > 0 && Filled(b.Rows[len(b.Rows)-1].Row) == 1 && b.Kind != StopsKind
	sure := slices.DeleteFunc(slices.Clone(t), func(c *field.Column) bool { return c.Likely })
	return slices.ContainsFunc(r.Cells, table.IsAmount) || kindOf(sure) == nil && !afterTitle && !slices.Equal(r.Cells, b.Header.Cells)
}

// endsAt reports whether the first of the rows starts a table of no known kind.
func (b *Block) endsAt(rows []table.Row, t field.Titles) bool {
	r, last := rows[0], len(b.Rows)-1
	if b.Kind == LooseKind || last < 0 || len(rows) < 2 || Filled(r) < 2 {
		return false
	}
	afterTitle := last > 0 && Filled(b.Rows[last].Row) == 1 && b.Rows[last].Line > b.Rows[last-1].Line+1
	if !b.endsAbove(r) && !afterTitle {
		return false
	}
	if isTopOfMatrix(r, rows[1], rows[min(2, len(rows)-1)]) {
		return true
	}
	if b.Kind == LinesKind && b.Has(field.Departure) && !b.Has(field.Run) {
		return !b.mayHoldTrip(r)
	}
	if slices.ContainsFunc(r.Cells, table.IsAmount) {
		return false
	}
	if b.Has(field.From) && b.Has(field.Run, field.EmptyRun) && !b.fits(r) && !b.hasStopOf(r) && (!b.hasStopOf(rows[1]) || !b.fits(rows[1]) || !table.HasDigit(strings.Join(r.Cells, ""))) {
		return true
	}
	if b.Has(field.Stop) && b.Has(clockFields...) && !b.fits(r) && !table.HasDigit(strings.Join(r.Cells, "")) {
		return true
	}
	mostlyTitles := len(t) >= 2 && 2*len(t) > Filled(r) && t.Has(field.Line, field.From, field.StopList)
	return mostlyTitles && (t.Has(field.Line) || !b.fits(r)) || !b.fits(r) && !b.fits(rows[1])
}

// mayHoldTrip reports whether a row has a stop of the list at one end, and figures for a departure,
// or else looks just like the list's first row.
func (b *Block) mayHoldTrip(r table.Row) bool {
	at := Row{Block: b, Row: r}
	differs := func(f field.Role) bool {
		first := b.Rows[0].Text(f)
		return isClock(first) != isClock(at.Text(f)) || table.IsFigures(first) != table.IsFigures(at.Text(f)) || (first == "") != (at.Text(f) == "")
	}
	hasKnownStop := !table.IsFigures(at.Text(field.From)) && b.hasStopOf(r)
	return hasKnownStop && table.HasDigit(at.Text(field.Departure)) || !slices.ContainsFunc([]field.Role{field.From, field.To, field.Departure, field.Arrival}, differs)
}

// hasStopOf reports whether a row starts or ends at a stop that the table has.
func (b *Block) hasStopOf(r table.Row) bool {
	at := Row{Block: b, Row: r}
	ends := []string{at.Text(field.From), at.Text(field.To)}
	return slices.ContainsFunc(b.Rows, func(other Row) bool {
		return other.Text(field.From) != "" && (slices.Contains(ends, other.Text(field.From)) || slices.Contains(ends, other.Text(field.To)))
	})
}

// fits reports whether a row may be one of the table's: no column of numbers holds a word.
func (b *Block) fits(r table.Row) bool {
	if b.Kind == SettingsKind {
		return slices.Contains(SettingFields, field.ColumnOf(r.Cell(b.Columns[field.Setting].Index), 0).Role)
	}
	numbers := false
	for f, c := range b.Columns {
		if text := r.Cell(c.Index); slices.Contains(numberFields, f) && !table.Blank(text) {
			if numbers = true; !table.HasDigit(text) {
				return false
			}
		}
	}
	return numbers || b.Kind != LinesKind && b.Kind != DemandKind
}

var numberFields = slices.Concat([]field.Role{field.Passengers, field.Lat, field.X, field.Platforms}, clockFields,
	slices.DeleteFunc(slices.Clone(field.Amounts), func(f field.Role) bool { return slices.Contains(field.Often, f) }))

// takeTitle removes the title of the next table: a lone cell right above its
// header, and apart from the other rows if it could be a stop or an item of a list.
func (b *Block) takeTitle(header table.Row) string {
	last := len(b.Rows) - 1
	if last < 0 || Filled(b.Rows[last].Row) > 1 {
		return ""
	}
	title := b.Rows[last].Row
	apart := last > 0 && title.Line > b.Rows[last-1].Line+1 && header.Line == title.Line+1
	switch {
	case b.Kind == LooseKind: // it may be a setting too
	case !apart && (b.Kind == StopsKind || b.Kind == turnsKind || b.Kind == intervalsKind):
		return ""
	default:
		b.Rows = b.Rows[:last]
	}
	return firstFilled(title)
}
