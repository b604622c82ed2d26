package sheet

import (
	"slices"
	"strings"
)

var departureSeparator = lazyPattern(`\s*[;/|+&]\s*|,\s+|\s+(?:and|und|en|et)\s+|\s+`)

// listsOfDepartures reads rows of from and to whose departure is a list, such as 05, 35.
// Each departure is a trip.
func listsOfDepartures(f *file, b *block) ([]*block, error) {
	if b.kind != linesKind || !b.has(departureField) {
		return nil, nil
	}
	if !slices.ContainsFunc(b.rows, func(at row) bool { return len(departuresIn(at.text(departureField))) > 1 }) {
		if c := b.columns[departureField]; keyOf(c.title) == "departures" && c.style.Bare == 0 && !c.named && len(b.rows) > 0 && isAmount(b.rows[0].text(departureField)) {
			return nil, b.rows[0].errorf(departureField, `this may be a count or a time; call the column "trips per hour" or "departure"`)
		}
		return nil, nil
	}
	var trips []row
	for _, at := range b.rows {
		ways := []row{at}
		if !blank(at.text(departsBackField)) {
			ways = append(ways, mirrored(ways)...)
		}
		for _, way := range ways {
			s := way.spot(departureField)
			for _, s.text = range departuresIn(s.text) {
				trips = append(trips, way.with(map[field]spot{departureField: s}))
			}
		}
	}
	return []*block{f.tripsOf(b, trips)}, nil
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
	if slices.ContainsFunc(times, func(time string) bool { return !isFigures(strings.TrimLeft(time, "xX")) }) {
		return []string{text}
	}
	return times
}
