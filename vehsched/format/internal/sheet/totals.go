package sheet

import (
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

const totalWords = `(grand |sub-?)?totals?|sum|average|(zwischen|gesamt)?summe|gesamt|insgesamt|mittelwert|(sub)?totaal|som|gemiddelde?|(sous-)?total general|somme|moyenne`

var (
	totalName  = lazyPattern(`^(` + totalWords + `)\W*$`)
	totalLabel = lazyPattern(`^(` + totalWords + `)\b|\b(` + totalWords + `)\W*$`)
)

// dropTotals removes rows of totals, which would pass for one more line or stop.
func (f *file) dropTotals(b *block) {
	places := []field{fromField, toField}
	switch {
	case f.ours && b.kind == timetableKind:
		return
	case b.kind == callsKind || b.kind == timetableKind:
		places = []field{stopField}
	case b.kind != linesKind && b.kind != demandKind:
		return
	}
	var dropped []string
	var ofLine, ofTable float64
	kept := make([]row, 0, len(b.rows))
	for i, at := range b.rows {
		if i > 0 && b.kind == callsKind && at.text(stopField) != "" && at.startsAnew(b.rows[i-1]) {
			ofLine = 0
		}
		amount, err := table.ParseDecimal(at.text(runField) + at.text(passengersField))
		addsUp := err == nil && amount > 0 && (math.Abs(amount-ofLine) < 1e-6 || math.Abs(amount-ofTable) < 1e-6)
		endsLine := i+1 == len(b.rows) || b.rows[i+1].startsAnew(at)
		if f.isTotal(at, places, addsUp, endsLine) {
			dropped, ofLine = append(dropped, strconv.Itoa(at.Line)), 0
			continue
		}
		kept, ofLine, ofTable = append(kept, at), ofLine+amount, ofTable+amount
	}
	if b.rows = kept; dropped != nil {
		f.Notef("Rows of totals were left out of the table in %s: %s.", b.place(b.header.Line), words.List(dropped, mostNamed))
	}
}

// startsAnew reports whether the row names another line or direction than the one above, or has no run as a first call has.
func (r row) startsAnew(above row) bool {
	return blank(r.text(runField)) || r.text(runField) == "0" || slices.ContainsFunc([]field{lineField, directionField}, func(f field) bool {
		return r.text(f) != "" && r.text(f) != above.text(f)
	})
}

// isTotal is careful, as a line or a stop may be called Total.
func (f *file) isTotal(at row, places []field, addsUp, endsLine bool) bool {
	lacksPlace := slices.ContainsFunc(places, func(place field) bool { return at.text(place) == "" })
	if !lacksPlace && (f.ours || !endsLine || len(places) > 1 && at.kind != demandKind && at.text(fromField) != at.text(toField)) {
		return false
	}
	says := func(pattern *regexp.Regexp, fields ...field) bool {
		return slices.ContainsFunc(fields, func(name field) bool { return pattern.MatchString(table.PlainLetters(at.text(name))) })
	}
	if !lacksPlace {
		return says(totalName(), places...) || addsUp && says(totalLabel(), places...)
	}
	unnamed := !slices.ContainsFunc(append([]field{lineField}, places...), func(name field) bool { return at.text(name) != "" })
	return unnamed && addsUp || slices.ContainsFunc(at.Cells, func(cell string) bool { return totalLabel().MatchString(table.PlainLetters(cell)) })
}

var isDitto = among(`" '' ” 〃 -"- ditto Ditto dito Dito dto. idem Idem`)

// fillDittos puts the cell above in place of a mark that stands for it.
func (f *file) fillDittos(b *block) {
	for i := 1; i < len(b.rows) && !f.ours && b.kind.holdsLines(); i++ {
		for column, cell := range b.rows[i].Cells {
			if isDitto(cell) {
				b.rows[i].Cells[column] = b.rows[i-1].Cell(column)
			}
		}
	}
}
