package sheet

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// split cuts a grid into its tables. Rows under no known header make loose ones.
func (g *grid) split(ctx context.Context) ([]*block, error) {
	top := &block{grid: g, kind: looseKind}
	blocks, current := []*block{top}, top
	for i := 0; i < len(g.rows); i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r, height := headerAt(g.rows[i:])
		t := titlesOf(r)
		switch k := t.kind(); {
		case k != nil && !current.goesOnWith(r, t):
			current = &block{grid: g, kind: k, header: r, title: current.takeTitle(r)}
			current.assign(t)
			blocks, i = append(blocks, current), i+height-1
			continue
		case current.endsAt(g.rows[i:], t):
			current = &block{grid: g, kind: looseKind, title: current.takeTitle(r)}
			blocks = append(blocks, current)
		}
		switch r := g.rows[i]; {
		case strings.HasPrefix(r.Cell(0), "#") && filled(r) == 1 && current.kind != stopsKind:
		case len(current.rows) == current.kind.maxRows():
			return nil, fmt.Errorf("%s: the table of %s has more rows than the limit of %d", g.place(r.Line), current.kind.name, len(current.rows))
		case current.kind.holdsLines() && current.endsAbove(r) && isTimeSetting(r.Cells):
			top.add(r)
		default:
			current.add(r)
		}
	}
	return slices.DeleteFunc(blocks, func(b *block) bool { return b.kind == looseKind && len(b.rows) == 0 }), nil
}

// endsAbove reports whether an empty row lies between the table and r.
func (b *block) endsAbove(r table.Row) bool {
	return len(b.rows) > 0 && r.Line > b.rows[len(b.rows)-1].Line+1
}

// goesOnWith tells a row of data whose names happen to be those of columns from a header:
// it follows a row of the table directly, and holds a number or has only likely names.
func (b *block) goesOnWith(r table.Row, t titles) bool {
	if b.kind == looseKind {
		return slices.ContainsFunc(r.Cells, isClock)
	}
	if b.endsAbove(r) {
		return false
	}
	afterTitle := len(b.rows) > 0 && filled(b.rows[len(b.rows)-1].Row) == 1 && b.kind != stopsKind
	sure := slices.DeleteFunc(slices.Clone(t), func(c *column) bool { return c.likely })
	return slices.ContainsFunc(r.Cells, isAmount) || sure.kind() == nil && !afterTitle && !slices.Equal(r.Cells, b.header.Cells)
}

// endsAt reports whether the first of the rows starts a table of no known kind.
func (b *block) endsAt(rows []table.Row, t titles) bool {
	r, last := rows[0], len(b.rows)-1
	if b.kind == looseKind || last < 0 || len(rows) < 2 || filled(r) < 2 {
		return false
	}
	afterTitle := last > 0 && filled(b.rows[last].Row) == 1 && b.rows[last].Line > b.rows[last-1].Line+1
	if !b.endsAbove(r) && !afterTitle {
		return false
	}
	if isTopOfMatrix(r, rows[1]) {
		return true
	}
	if b.kind == linesKind && b.has(departureField) && !b.has(runField) {
		return !b.mayHoldTrip(r)
	}
	if slices.ContainsFunc(r.Cells, isAmount) {
		return false
	}
	if b.has(fromField) && b.has(runField, emptyRunField) && !b.fits(r) && !b.hasStopOf(r) && (!b.hasStopOf(rows[1]) || !b.fits(rows[1]) || !hasDigit(strings.Join(r.Cells, ""))) {
		return true
	}
	mostlyTitles := len(t) >= 2 && 2*len(t) > filled(r) && t.has(lineField, fromField, stopListField)
	return mostlyTitles && (t.has(lineField) || !b.fits(r)) || !b.fits(r) && !b.fits(rows[1])
}

// mayHoldTrip reports whether a row has a stop of the list at one end, and figures for a departure,
// or else looks just like the list's first row.
func (b *block) mayHoldTrip(r table.Row) bool {
	at := row{block: b, Row: r}
	differs := func(f field) bool {
		first := b.rows[0].text(f)
		return isClock(first) != isClock(at.text(f)) || isFigures(first) != isFigures(at.text(f)) || (first == "") != (at.text(f) == "")
	}
	hasKnownStop := !isFigures(at.text(fromField)) && b.hasStopOf(r)
	return hasKnownStop && hasDigit(at.text(departureField)) || !slices.ContainsFunc([]field{fromField, toField, departureField, arrivalField}, differs)
}

// hasStopOf reports whether a row starts or ends at a stop that the table has.
func (b *block) hasStopOf(r table.Row) bool {
	at := row{block: b, Row: r}
	ends := []string{at.text(fromField), at.text(toField)}
	return slices.ContainsFunc(b.rows, func(other row) bool {
		return other.text(fromField) != "" && (slices.Contains(ends, other.text(fromField)) || slices.Contains(ends, other.text(toField)))
	})
}

// fits reports whether a row may be one of the table's: no column of numbers holds a word.
func (b *block) fits(r table.Row) bool {
	if b.kind == settingsKind {
		return slices.Contains(settingFields, columnOf(r.Cell(b.columns[settingField].index), 0).field)
	}
	numbers := false
	for f, c := range b.columns {
		if text := r.Cell(c.index); slices.Contains(numberFields, f) && !blank(text) {
			if numbers = true; !hasDigit(text) {
				return false
			}
		}
	}
	return numbers || b.kind != linesKind && b.kind != demandKind
}

var numberFields = slices.Concat([]field{passengersField, latField, xField, platformsField}, clockFields,
	slices.DeleteFunc(slices.Clone(amountFields), func(f field) bool { return slices.Contains(oftenFields, f) }))

// takeTitle removes the title of the next table: a lone cell right above its
// header, and apart from the other rows if it could be a stop or an item of a list.
func (b *block) takeTitle(header table.Row) string {
	last := len(b.rows) - 1
	if last < 0 || filled(b.rows[last].Row) > 1 {
		return ""
	}
	title := b.rows[last].Row
	apart := last > 0 && title.Line > b.rows[last-1].Line+1 && header.Line == title.Line+1
	switch {
	case b.kind == looseKind: // it may be a setting too
	case !apart && (b.kind == stopsKind || b.kind == turnsKind || b.kind == intervalsKind):
		return ""
	default:
		b.rows = b.rows[:last]
	}
	return firstFilled(title)
}
