package sheet

import (
	"cmp"
	"math"
	"slices"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

func (r *reader) readLines() {
	t, err := newTiming(r)
	if r.err = cmp.Or(r.err, err); r.err != nil {
		return
	}
	r.warnOfDays()
	var lines []*lineRows
	for _, given := range r.group() {
		if r.err = cmp.Or(r.err, r.cancelled()); r.err != nil {
			return
		}
		if !given.short && given.calls == [2]*way{} && given.trips[forward] == nil && given.trips[backward] == nil {
			r.Warnf("%s was left out: %q has no calls", given.rows[0].Place(), given.id)
			continue
		}
		line := r.describe(given)
		if trips := len(given.trips[forward]); trips > 1 {
			line.Frequency = cmp.Or(line.Frequency, trips)
		}
		if given.short {
			r.addEnds(&line, given.rows[0])
		} else {
			r.addCalls(&line, given)
		}
		if r.err == nil {
			t.add(&line, given)
			given.ways = waysOfLine(&line)
		}
		r.LinePlan.Lines, lines = append(r.LinePlan.Lines, line), append(lines, given)
		r.from("lines", given.rows[0])
	}
	if r.err != nil {
		return
	}
	t.finish()
	r.nameStops(lines)
	r.applyTurns(lines)
	r.accountForSheets(lines)
	r.noteNoTurnaround()
	r.warnOfBlanks(lines)
	r.warnOfHighFrequencies(lines)
	r.warnOfRings(lines)
	r.warnOfIdleTurnarounds(lines)
	r.warnOfLegs(lines)
	r.warnOfTotals()
}

// agreed returns the value that the line's rows give a field, where any does.
func agreed[T comparable](r *reader, given *lineRows, f field.Role, read func(layout.Row) T) (value T, found bool) {
	var first layout.Row
	for _, at := range given.rows {
		if at.Text(f) == "" || table.Blank(at.Text(f)) && f != field.Name && f != field.Fleet {
			continue
		}
		if here := read(at); !found {
			value, first, found = here, at, true
		} else if here != value {
			r.fail(at, f, "line %q has %q here and %q in %s; this column holds one value for the whole line", given.id, at.Text(f), first.Text(f), first.Place())
		}
	}
	return value, found
}

// describe reads what holds for a line as a whole.
func (r *reader) describe(given *lineRows) lineplan.Line {
	line := lineplan.Line{ID: given.id}
	line.Name, _ = agreed(r, given, field.Name, func(at layout.Row) string { return at.Text(field.Name) })
	line.Fleet, _ = agreed(r, given, field.Fleet, func(at layout.Row) string { return at.Text(field.Fleet) })
	line.Spacing, _ = agreed(r, given, field.Spacing, r.spacing)
	line.OneWay, _ = agreed(r, given, field.OneWay, func(at layout.Row) bool { return r.yes(at, field.OneWay) })
	line.TurnaroundAfter = r.turnsAfter(given)
	line.Empty, _ = agreed(r, given, field.Empty, func(at layout.Row) bool { return r.yes(at, field.Empty) })
	given.turn = r.turnOfLine(given)
	line.Turnaround, line.Frequency = given.turn.least.pointer(), r.frequencyOf(given)
	if axis, found := agreed(r, given, field.Symmetry, r.symmetry); found && !math.IsInf(axis, 0) {
		line.Symmetry = &axis
	}
	return line
}

func (r *reader) addEnds(line *lineplan.Line, at layout.Row) {
	from, to := r.needed(at, field.From), r.needed(at, field.To)
	run := r.bounds(at, field.Run, field.RunMax)
	if run == nil {
		r.fail(at, field.Run, "the running time is missing")
	}
	line.Forward = []lineplan.Call{{Stop: from}, {Stop: to, Run: run}}
	if back := r.bounds(at, field.RunBack, ""); back != nil {
		line.Backward = []lineplan.Call{{Stop: to}, {Stop: from, Run: back}}
	}
}

// addCalls takes the stops of a line that is only in the timetable from its first trips.
func (r *reader) addCalls(line *lineplan.Line, given *lineRows) {
	ways := given.calls
	if ways == [2]*way{} {
		for direction, trips := range given.trips {
			if len(trips) > 0 {
				ways[direction] = trips[0]
			}
		}
		line.OneWay = ways[backward] == nil && !given.runsBack
		line.Frequency = cmp.Or(line.Frequency, len(given.trips[forward]))
	}
	if ways[forward] == nil {
		r.fail(ways[backward].rows[0], field.Direction, "line %q has backward calls, but no forward ones", line.ID)
		return
	}
	if line.Forward = r.calls(line.ID, ways[forward]); ways[backward] != nil {
		line.Backward = r.calls(line.ID, ways[backward])
	} else {
		r.addRunsBack(line, ways[forward].rows)
	}
}

// addRunsBack reads a column of runs back. Each is beside the run out between the same
// stops, unless the column starts a row higher.
func (r *reader) addRunsBack(line *lineplan.Line, rows []layout.Row) {
	if !slices.ContainsFunc(rows, func(at layout.Row) bool { return !table.Blank(at.Text(field.RunBack)) }) || line.OneWay || r.err != nil {
		return
	}
	if first := r.bounds(rows[0], field.RunBack, ""); first == nil || first.Max == 0 {
		rows = rows[1:]
	}
	line.Backward = model.Mirrored(line.Forward)
	for i := 1; i < len(line.Backward); i++ {
		call := &line.Backward[len(line.Backward)-i]
		call.Run, call.Dwell = cmp.Or(r.bounds(rows[i-1], field.RunBack, ""), copied(call.Run)), copied(call.Dwell)
	}
}

func copied(d *lineplan.Duration) *lineplan.Duration {
	if d == nil {
		return nil
	}
	return new(*d)
}

func (r *reader) calls(line string, w *way) []lineplan.Call {
	calls := make([]lineplan.Call, len(w.rows))
	for i, at := range w.rows {
		calls[i] = lineplan.Call{
			Stop: at.Text(field.Stop), Track: at.Text(field.Track), Pass: r.yes(at, field.Pass),
			Run: r.bounds(at, field.Run, field.RunMax), Dwell: r.bounds(at, field.Dwell, field.DwellMax),
		}
		if i > 0 && len(calls) > 2 && calls[i].Stop == calls[i-1].Stop {
			r.Warnf("%s: line %q calls at %q twice in a row", at.Place(), line, calls[i].Stop)
		}
	}
	first, last := &calls[0], len(calls)-1
	switch {
	case last == 0:
		r.fail(w.rows[0], field.Stop, "line %q has only this call in its direction, and needs at least 2", line)
	case first.Run != nil && first.Run.Max == 0:
		first.Run = nil
	case first.Run != nil && calls[last].Run == nil:
		r.fail(w.rows[0], field.Run, "line %q has a run on its first call and none on its last; a run is the time from the previous stop, so move them a row down", line)
	}
	return calls
}

// nameStops makes entries from a column of stop names, where there is no table of stops.
func (r *reader) nameStops(lines []*lineRows) {
	if slices.ContainsFunc(r.blocks, func(b *layout.Block) bool {
		return b.Kind == layout.StopsKind || b.Kind == layout.CallsKind && b.Columns[field.StopName] == nil
	}) {
		return
	}
	var stops []lineplan.Stop
	index, named := map[string]int{}, false
	for _, given := range lines {
		for _, at := range given.rows {
			id, name := at.Text(field.Stop), at.Text(field.StopName)
			if _, known := index[id]; !known && id != "" {
				index[id], stops = len(stops), append(stops, lineplan.Stop{ID: id})
			}
			if id != "" && name != "" && name != id {
				stops[index[id]].Name, named = name, true
			}
		}
	}
	if named {
		r.LinePlan.Stops = stops
	}
}

func (r *reader) noteNoTurnaround() {
	linePlan := r.LinePlan
	if r.options.Turnaround != "" || r.setting(field.Turnaround).Text(field.Turnaround) != "" ||
		slices.ContainsFunc(linePlan.Stops, func(stop lineplan.Stop) bool { return stop.Turnaround != nil }) {
		return
	}
	var without []string
	for _, line := range linePlan.Lines {
		if line.Turnaround == nil {
			without = append(without, line.ID)
		}
	}
	if len(without) > 0 {
		r.Notef("The sheet gives no turnaround for %s, so it is 0; set one with %s.", words.Count(len(without), "line"), notice.Set("turnaround"))
	}
}
