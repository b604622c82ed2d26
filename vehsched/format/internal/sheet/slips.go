package sheet

import (
	"fmt"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// warnOfBlanks names the lines that lack a value which others have, as a merged cell that was saved as text leaves them.
func (r *reader) warnOfBlanks(lines []*lineRows) {
	for _, column := range []struct {
		fields []field
		effect string
	}{
		{oftenFields, "once a period"},
		{[]field{turnaroundField}, "with the default turnaround"},
		{[]field{fleetField}, "with a fleet apart from the others"},
	} {
		var without []string
		for i, given := range lines {
			says := slices.ContainsFunc(given.rows, func(at row) bool {
				return slices.ContainsFunc(column.fields, func(f field) bool { return at.text(f) != "" })
			})
			timed := column.fields[0] == frequencyField && r.LinePlan.Lines[i].Frequency > 1
			if !says && !timed && given.rows[0].has(column.fields...) && r.setting(column.fields[0]).text(column.fields[0]) == "" {
				without = append(without, fmt.Sprintf("%q (%s)", given.id, given.rows[0].place()))
			}
		}
		if len(without) > 0 && len(without) < len(lines) && (!r.ours || column.fields[0] != turnaroundField) {
			r.doubt("the %s is blank where other lines have one, so these run %s: %s", column.fields[0], column.effect, words.List(without, mostNamed))
		}
	}
}

// warnOfRings names the lines that end where they start and were not said to be one-way or not.
func (r *reader) warnOfRings(lines []*lineRows) {
	var rings []string
	for i, line := range r.LinePlan.Lines {
		said := slices.ContainsFunc(lines[i].rows, func(at row) bool { return at.text(oneWayField) != "" })
		if !said && !line.OneWay && line.Backward == nil && line.Forward[0].Stop == line.Forward[len(line.Forward)-1].Stop {
			rings = append(rings, line.ID)
		}
	}
	if rings != nil {
		r.doubt("line %s ends where it starts, and runs both ways round; if it runs one way only, put \"yes\" in a column \"one way\"", quoted(rings))
	}
}

// warnOfDays objects to lines whose days differ, since all count as running together.
func (r *reader) warnOfDays() {
	for _, k := range []*kind{callsKind, linesKind, propertiesKind} {
		var days []string
		r.each(k, func(at row) {
			if text := at.text(daysField); text != "" && !slices.Contains(days, text) && len(days) < 2 {
				days = append(days, text)
				if len(days) == 2 {
					r.Warnf("%s: the lines for %q and for %q were all taken to run on the same day", at.place(), days[0], days[1])
				}
			}
		})
	}
}

// warnOfLegs names the first row with no ID that looks like more of the line
// above, or like the way back of another, since each such row is a two-way line.
func (r *reader) warnOfLegs(lines []*lineRows) {
	seen := map[[2]string]row{}
	var above row
	for _, given := range lines {
		if !given.short {
			continue
		}
		at := given.rows[0]
		from, to, unnamed := at.text(fromField), at.text(toField), at.text(lineField) == ""
		if out, isBack := seen[[2]string{to, from}]; isBack && at.text(oneWayField) == "" && from != to {
			r.Warnf("%s is a second line between the stops of %s, and each runs both ways; for the way back use the column \"run back\"", at.place(), out.place())
			return
		}
		if unnamed && above.block == at.block && above.text(lineField) != "" && above.text(toField) == from {
			r.Warnf("%s is a line of its own; if it goes on with line %q, use the layout with line, stop and run", at.place(), above.text(lineField))
			return
		}
		seen[[2]string{from, to}], above = at, at
	}
}

// warnOfTotals notices runs that were typed as the time since the first stop.
func (r *reader) warnOfTotals() {
	const enough = 3 // rises in all; fewer may well be chance
	rises := 0
	for _, line := range r.LinePlan.Lines {
		for _, calls := range [][]lineplan.Call{line.Forward, line.Backward} {
			for i := 2; i < len(calls); i++ {
				if calls[i].Run == nil || calls[i-1].Run == nil || calls[i].Run.Min <= calls[i-1].Run.Min {
					return
				}
				rises++
			}
		}
	}
	if rises >= enough {
		r.Warnf("every run is longer than the one before it; a run is the time from the previous stop, and times from the first stop go in a column \"departure\"")
	}
}
