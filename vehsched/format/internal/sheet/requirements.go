package sheet

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/xlsx"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

var fixedTimesTitle = lazyPattern(`^(fixed(times?|departures|arrivals)|festezeiten|fixzeiten|vastetijden|(heures|horaires)fixes)$`)

// findFixedTimes goes by its title where a table of fixed times has a column of lines, as one of calls has.
func (f *file) findFixedTimes() {
	for _, b := range f.blocks {
		if (b.kind == callsKind || b.kind == timetableKind) && b.isTitled(fixedTimesTitle()) && !b.has(runField) {
			t := titlesOf(b.header)
			t.lend(lineField, tripsField)
			t.lend(timeField, departureField)
			b.kind = fixedTimesKind
			b.assign(t)
		}
	}
}

func (r *reader) readRequirements() {
	for i, read := range []func(row){r.readActivity, r.readConnection, r.readInterval, r.readTurn, r.readFixedTime} {
		r.each(requirementKinds[i], read)
	}
	r.noteRequirements()
}

// noteRequirements counts them, so that a table that was not taken as meant shows.
func (r *reader) noteRequirements() {
	l := r.LinePlan
	var platforms, maxTurns, symmetric int
	for _, stop := range l.Stops {
		if stop.Platforms != nil {
			platforms++
		}
		if stop.MaxTurn != nil {
			maxTurns++
		}
	}
	for _, line := range l.Lines {
		if line.Symmetry != nil {
			symmetric++
		}
	}
	var found []string
	add := func(count int, what string) {
		if count > 0 {
			found = append(found, fmt.Sprintf("%s (%d)", what, count))
		}
	}
	for _, list := range []string{"fixed_times", "connections", "intervals", "turns", "activities"} {
		add(len(r.origins[list]), strings.ReplaceAll(list, "_", " "))
	}
	add(symmetric, "symmetric lines")
	add(maxTurns, "stops with a longest turn")
	add(platforms, "stops with a count of platforms")
	if found != nil {
		r.Notef("The sheet requires: %s.", strings.Join(found, ", "))
	}
}

func (r *reader) readFixedTime(at row) {
	if r.isRemark(at) {
		return
	}
	if blank(at.text(arrivalField)) && blank(at.text(departureField)) {
		r.fail(at, "", "a fixed time needs an arrival or a departure")
	}
	stop := r.needed(at, stopField)
	for _, f := range []field{arrivalField, departureField} {
		if blank(at.text(f)) {
			continue
		}
		fixed := lineplan.FixedTime{Trips: r.oneName(at, tripsField, directionField, place{stop, f == arrivalField}), Stop: stop}
		if at.text(repetitionField) != "" {
			fixed.Trips += "/" + at.text(repetitionField)
		}
		if times := new(r.clockRange(at, f, "")); f == arrivalField {
			fixed.Arrival = times
		} else {
			fixed.Departure = times
		}
		r.LinePlan.FixedTimes = append(r.LinePlan.FixedTimes, fixed)
		r.from("fixed_times", at)
	}
}

func (r *reader) readConnection(at row) {
	if r.isRemark(at) {
		return
	}
	stop := r.needed(at, stopField)
	connection := lineplan.Connection{
		Stop: stop, From: r.oneName(at, fromField, fromDirectionField, place{stop, true}), To: r.oneName(at, toField, toDirectionField, place{stop, false}),
	}
	if blank(at.text(waitField)) && !blank(at.text(waitMaxField)) {
		at = at.with(map[field]spot{waitField: {text: "0"}})
	}
	connection.Wait = r.clockRange(at, waitField, waitMaxField)
	if _, high := splitRange(at.text(waitField)); high == "" && blank(at.text(waitMaxField)) && r.err == nil && at.spot(waitField).column.title != string(waitField) {
		r.Warnf("%s: the wait must be exactly %s; for the least and the longest write a range such as 3..8", at.place(), at.text(waitField))
	}
	r.LinePlan.Connections = append(r.LinePlan.Connections, connection)
	r.from("connections", at)
}

// readInterval lets a row with only trips add them to the row above.
func (r *reader) readInterval(at row) {
	intervals := &r.LinePlan.Intervals
	if at.text(stopField) != "" || at.text(atLeastField) != "" || len(*intervals) == 0 {
		r.needed(at, atLeastField)
		*intervals = append(*intervals, lineplan.Interval{Stop: r.needed(at, stopField), AtLeast: orZero(r.duration(at, atLeastField))})
		r.from("intervals", at)
	}
	last := &(*intervals)[len(*intervals)-1]
	last.Trips = append(last.Trips, r.namesIn(at, tripsField, place{stop: last.Stop})...)
}

// readTurn lets a row without from add its trips to the row above.
func (r *reader) readTurn(at row) {
	turns := &r.LinePlan.Turns
	if at.text(fromField) != "" || len(*turns) == 0 {
		*turns = append(*turns, lineplan.Turn{From: r.oneName(at, fromField, "", place{})})
		r.from("turns", at)
	}
	last := &(*turns)[len(*turns)-1]
	terminal := place{stop: r.endOf(last.From)}
	last.Only, last.Never = append(last.Only, r.namesIn(at, onlyField, terminal)...), append(last.Never, r.namesIn(at, neverField, terminal)...)
}

func (r *reader) readActivity(at row) {
	event := func(trips, call, kind field) lineplan.Event {
		r.needed(at, call)
		e := lineplan.Event{Trips: r.oneName(at, trips, "", place{}), Call: r.integer(at, call)}
		switch columnOf(at.text(kind), 0).field {
		case arrivalField:
			e.Arrival = true
		case departureField:
		default:
			r.fail(at, kind, "%q is neither arrival nor departure", at.text(kind))
		}
		return e
	}
	activity := lineplan.Activity{
		Name: cmp.Or(at.text(activityField), at.text(nameField)), To: event(toField, toCallField, toEventField), Time: r.clockRange(at, timeField, ""),
	}
	if at.text(fromField)+at.text(fromCallField) != "" {
		activity.From = new(event(fromField, fromCallField, fromEventField))
	}
	r.LinePlan.Activities = append(r.LinePlan.Activities, activity)
	r.from("activities", at)
}

// clockRange reads a time or a range that goes round the clock, so it may be negative, or run as 58..2 does.
func (r *reader) clockRange(at row, least, most field) lineplan.Duration {
	text := r.needed(at, least)
	if strings.HasPrefix(text, xlsx.DatePrefix) {
		r.fail(at, least, "the cell holds the %s, as spreadsheets take 3-8 for one; write 3..8", text)
	}
	isClock := least == arrivalField || least == departureField
	read := func(f field, text string) int {
		text, negative := strings.CutPrefix(strings.ReplaceAll(text, "−", "-"), "-")
		var value int
		if isClock {
			value = r.clockIn(at, f, text)
		} else {
			value = r.durationIn(at, f, text)
		}
		if negative {
			return -value
		}
		return value
	}
	low, high := splitRange(text)
	times := lineplan.Duration{Min: read(least, low)}
	switch upper := at.text(most); {
	case high != "" && !blank(upper):
		r.fail(at, least, "%q is a range, and %q is given too; keep one", text, most)
	case high != "":
		times.Max = read(least, high)
	case !blank(upper):
		times.Max = read(most, upper)
	default:
		times.Max = times.Min
	}
	// Only a range that is then short can be meant to pass the end of the period.
	if period := r.LinePlan.Period; isClock && times.Min-times.Max > period/2 {
		times.Max += period
	}
	if times.Min > times.Max {
		r.fail(at, least, "min %s is above max %s", low, cmp.Or(high, at.text(most)))
	}
	return times
}

// symmetry returns an axis in units, which may be half of one. Yes stands for 0, and no gives infinity.
func (r *reader) symmetry(at row) float64 {
	text := at.text(symmetryField)
	if !hasDigit(text) {
		if r.yes(at, symmetryField) {
			return 0
		}
		return math.Inf(1)
	}
	text, negative := strings.CutPrefix(text, "-")
	style := styleOf(at, symmetryField)
	style.Bare, style.Colon = cmp.Or(style.Bare, r.bare), cmp.Or(style.Colon, anyStyle.Colon)
	axis, err := table.ParseDuration(strings.TrimPrefix(text, ":"), style)
	if err != nil {
		r.fail(at, symmetryField, "%w", err)
	}
	twice, err := r.units((2 * axis).String(), anyStyle)
	if err != nil {
		r.fail(at, symmetryField, "%q must be a whole number of units, or end in .5", at.text(symmetryField))
	}
	if negative {
		twice = -twice
	}
	return float64(twice) / 2
}
