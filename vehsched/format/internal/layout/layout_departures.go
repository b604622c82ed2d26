package layout

import (
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

var departureSeparator = table.LazyPattern(`\s*[;/|+&]\s*|,\s+|\s+(?:and|und|en|et)\s+|\s+`)

// listsOfDepartures reads rows of from and to whose departure is a list, such as 05, 35.
// Each departure is a trip.
func listsOfDepartures(f *File, b *Block) ([]*Block, error) {
	if b.Kind != LinesKind || !b.Has(field.Departure) {
		return nil, nil
	}
	if !slices.ContainsFunc(b.Rows, func(at Row) bool { return len(departuresIn(at.Text(field.Departure))) > 1 }) {
		if c := b.Columns[field.Departure]; table.PlainKey(c.Title) == "departures" && c.Style.Bare == 0 && !c.Named && len(b.Rows) > 0 && table.IsAmount(b.Rows[0].Text(field.Departure)) {
			return nil, b.Rows[0].Errorf(field.Departure, `this may be a count or a time; call the column "trips per hour" or "departure"`)
		}
		return nil, nil
	}
	var trips []Row
	for _, at := range b.Rows {
		ways := []Row{at}
		if !table.Blank(at.Text(field.DepartsBack)) {
			ways = append(ways, mirrored(ways)...)
		}
		for _, way := range ways {
			s := way.Spot(field.Departure)
			for _, s.Text = range departuresIn(s.Text) {
				trips = append(trips, way.With(map[field.Role]Spot{field.Departure: s}))
			}
		}
	}
	return []*Block{f.tripsOf(b, trips)}, nil
}

func departuresIn(text string) []string {
	if isClock(text) {
		return []string{text}
	}
	spaced := text
	if strings.Count(text, ",") > 1 || strings.Contains(text, ":") { // 7,05 may be one time
		spaced = strings.ReplaceAll(text, ",", ", ")
	}
	times := departureSeparator().Split(spaced, -1)
	if slices.ContainsFunc(times, func(time string) bool { return !table.IsFigures(strings.TrimLeft(time, "xX")) }) {
		return []string{text}
	}
	return times
}
