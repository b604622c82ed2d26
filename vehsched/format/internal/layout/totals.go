package layout

import (
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

const totalWords = `(grand |sub-?)?totals?|sum|average|(zwischen|gesamt)?summe|gesamt|insgesamt|mittelwert|(sub)?totaal|som|gemiddelde?|(sous-)?total general|somme|moyenne`

var (
	totalName  = table.LazyPattern(`^(` + totalWords + `)\W*$`)
	totalLabel = table.LazyPattern(`^(` + totalWords + `)\b|\b(` + totalWords + `)\W*$`)
)

// dropTotals removes rows of totals, which would pass for one more line or stop.
func (f *File) dropTotals(b *Block) {
	places := []field.Role{field.From, field.To}
	switch {
	case f.Ours && b.Kind == TimetableKind:
		return
	case b.Kind == CallsKind || b.Kind == TimetableKind:
		places = []field.Role{field.Stop}
	case b.Kind != LinesKind && b.Kind != DemandKind:
		return
	}
	var dropped []string
	var ofLine, ofTable float64
	kept := make([]Row, 0, len(b.Rows))
	for i, at := range b.Rows {
		if i > 0 && b.Kind == CallsKind && at.Text(field.Stop) != "" && at.startsAnew(b.Rows[i-1]) {
			ofLine = 0
		}
		amount, err := table.ParseDecimal(at.Text(field.Run) + at.Text(field.Passengers))
		addsUp := err == nil && amount > 0 && (math.Abs(amount-ofLine) < 1e-6 || math.Abs(amount-ofTable) < 1e-6)
		endsLine := i+1 == len(b.Rows) || b.Rows[i+1].startsAnew(at)
		if f.isTotal(at, places, addsUp, endsLine) {
			dropped, ofLine = append(dropped, strconv.Itoa(at.Line)), 0
			continue
		}
		kept, ofLine, ofTable = append(kept, at), ofLine+amount, ofTable+amount
	}
	if b.Rows = kept; dropped != nil {
		f.Notef("Rows of totals were left out of the table in %s: %s.", b.Place(b.Header.Line), words.List(dropped, MostNamed))
	}
}

// startsAnew reports whether the row names another line or direction than the one above, or has no run as a first call has.
func (r Row) startsAnew(above Row) bool {
	return table.Blank(r.Text(field.Run)) || r.Text(field.Run) == "0" || slices.ContainsFunc([]field.Role{field.Line, field.Direction}, func(f field.Role) bool {
		return r.Text(f) != "" && r.Text(f) != above.Text(f)
	})
}

// isTotal is careful, as a line or a stop may be called Total.
func (f *File) isTotal(at Row, places []field.Role, addsUp, endsLine bool) bool {
	lacksPlace := slices.ContainsFunc(places, func(place field.Role) bool { return at.Text(place) == "" })
	if !lacksPlace && (f.Ours || !endsLine || len(places) > 1 && at.Kind != DemandKind && at.Text(field.From) != at.Text(field.To)) {
		return false
	}
	says := func(pattern *regexp.Regexp, fields ...field.Role) bool {
		return slices.ContainsFunc(fields, func(name field.Role) bool { return pattern.MatchString(table.PlainLetters(at.Text(name))) })
	}
	if !lacksPlace {
		return says(totalName(), places...) || addsUp && says(totalLabel(), places...)
	}
	unnamed := !slices.ContainsFunc(append([]field.Role{field.Line}, places...), func(name field.Role) bool { return at.Text(name) != "" })
	return unnamed && addsUp || slices.ContainsFunc(at.Cells, func(cell string) bool { return totalLabel().MatchString(table.PlainLetters(cell)) })
}

var isDitto = table.Among(`" '' ” 〃 -"- ditto Ditto dito Dito dto. idem Idem`)

// fillDittos puts the cell above in place of a mark that stands for it. One in the first row is a name.
func (f *File) fillDittos(b *Block) {
	for i := 1; i < len(b.Rows) && !f.Ours && b.Kind.holdsLines(); i++ {
		for column, cell := range b.Rows[i].Cells {
			if isDitto(cell) && !slices.Contains(b.Rows[0].Cells, cell) {
				b.Rows[i].Cells[column] = b.Rows[i-1].Cell(column)
			}
		}
	}
}
