package sheet

import (
	"cmp"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// warnOfTwins names stops that differ only in case, spaces or punctuation, as no
// vehicle can go from one to the other.
func (r *reader) warnOfTwins() {
	const most = 10
	spelling, warned := map[string]string{}, map[string]bool{}
	for _, stop := range r.LinePlan.Stops {
		spelling[table.Key(stop.ID)], warned[stop.ID] = stop.ID, true
	}
	count := 0
	for _, line := range r.LinePlan.Lines {
		for _, call := range slices.Concat(line.Forward, line.Backward) {
			key := table.Key(call.Stop)
			if spelling[key] = cmp.Or(spelling[key], call.Stop); spelling[key] != call.Stop && key != "" && !warned[call.Stop] && count < most {
				warned[call.Stop], count = true, count+1
				r.Warnf("%q and %q are two stops; if they are one, spell them alike", spelling[key], call.Stop)
			}
		}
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
		if out, isBack := seen[[2]string{to, from}]; unnamed && isBack {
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
