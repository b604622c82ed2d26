package sheet

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/xlsx"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

func (r *reader) readRequirements() {
	for i, read := range []func(layout.Row){r.readActivity, r.readConnection, r.readInterval, r.readTurn, r.readFixedTime} {
		r.each(layout.RequirementKinds[i], read)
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

func (r *reader) readFixedTime(at layout.Row) {
	if r.isRemark(at) {
		return
	}
	if table.Blank(at.Text(field.Arrival)) && table.Blank(at.Text(field.Departure)) {
		r.fail(at, "", "a fixed time needs an arrival or a departure")
	}
	stop := r.needed(at, field.Stop)
	for _, f := range []field.Role{field.Arrival, field.Departure} {
		if table.Blank(at.Text(f)) {
			continue
		}
		fixed := lineplan.FixedTime{Trips: r.oneName(at, field.Trips, field.Direction, place{stop, f == field.Arrival}), Stop: stop}
		if at.Text(field.Repetition) != "" {
			fixed.Trips += "/" + at.Text(field.Repetition)
		}
		if times := new(r.clockRange(at, f, "")); f == field.Arrival {
			fixed.Arrival = times
		} else {
			fixed.Departure = times
		}
		r.LinePlan.FixedTimes = append(r.LinePlan.FixedTimes, fixed)
		r.from("fixed_times", at)
	}
}

func (r *reader) readConnection(at layout.Row) {
	if r.isRemark(at) {
		return
	}
	stop := r.needed(at, field.Stop)
	connection := lineplan.Connection{
		Stop: stop, From: r.oneName(at, field.From, field.FromDirection, place{stop, true}), To: r.oneName(at, field.To, field.ToDirection, place{stop, false}),
	}
	if table.Blank(at.Text(field.Wait)) && !table.Blank(at.Text(field.WaitMax)) {
		at = at.With(map[field.Role]layout.Spot{field.Wait: {Text: "0"}})
	}
	connection.Wait = r.clockRange(at, field.Wait, field.WaitMax)
	if _, high := layout.SplitRange(at.Text(field.Wait)); high == "" && table.Blank(at.Text(field.WaitMax)) && r.err == nil && at.Spot(field.Wait).Column.Title != string(field.Wait) {
		r.Warnf("%s: the wait must be exactly %s; for the least and the longest write a range such as 3..8", at.Place(), at.Text(field.Wait))
	}
	r.LinePlan.Connections = append(r.LinePlan.Connections, connection)
	r.from("connections", at)
}

// readInterval lets a row with only trips add them to the row above.
func (r *reader) readInterval(at layout.Row) {
	intervals := &r.LinePlan.Intervals
	if at.Text(field.Stop) != "" || at.Text(field.AtLeast) != "" || len(*intervals) == 0 {
		r.needed(at, field.AtLeast)
		*intervals = append(*intervals, lineplan.Interval{Stop: r.needed(at, field.Stop), AtLeast: orZero(r.duration(at, field.AtLeast))})
		r.from("intervals", at)
	}
	last := &(*intervals)[len(*intervals)-1]
	last.Trips = append(last.Trips, r.namesIn(at, field.Trips, place{stop: last.Stop})...)
}

// readTurn lets a row without from add its trips to the row above.
func (r *reader) readTurn(at layout.Row) {
	turns := &r.LinePlan.Turns
	if at.Text(field.From) != "" || len(*turns) == 0 {
		*turns = append(*turns, lineplan.Turn{From: r.oneName(at, field.From, "", place{})})
		r.from("turns", at)
	}
	last := &(*turns)[len(*turns)-1]
	terminal := place{stop: r.endOf(last.From)}
	last.Only, last.Never = append(last.Only, r.namesIn(at, field.Only, terminal)...), append(last.Never, r.namesIn(at, field.Never, terminal)...)
}

func (r *reader) readActivity(at layout.Row) {
	event := func(trips, call, kind field.Role) lineplan.Event {
		r.needed(at, call)
		e := lineplan.Event{Trips: r.oneName(at, trips, "", place{}), Call: r.integer(at, call)}
		switch field.ColumnOf(at.Text(kind), 0).Role {
		case field.Arrival:
			e.Arrival = true
		case field.Departure:
		default:
			r.fail(at, kind, "%q is neither arrival nor departure", at.Text(kind))
		}
		return e
	}
	activity := lineplan.Activity{
		Name: cmp.Or(at.Text(field.Activity), at.Text(field.Name)), To: event(field.To, field.ToCall, field.ToEvent), Time: r.clockRange(at, field.Time, ""),
	}
	if at.Text(field.From)+at.Text(field.FromCall) != "" {
		activity.From = new(event(field.From, field.FromCall, field.FromEvent))
	}
	r.LinePlan.Activities = append(r.LinePlan.Activities, activity)
	r.from("activities", at)
}

// clockRange reads a time or a range that goes round the clock, so it may be negative, or run as 58..2 does.
func (r *reader) clockRange(at layout.Row, least, most field.Role) lineplan.Duration {
	text := r.needed(at, least)
	if strings.HasPrefix(text, xlsx.DatePrefix) {
		r.fail(at, least, "the cell holds the %s, as spreadsheets take 3-8 for one; write 3..8", text)
	}
	isClock := least == field.Arrival || least == field.Departure
	read := func(f field.Role, text string) int {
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
	low, high := layout.SplitRange(text)
	times := lineplan.Duration{Min: read(least, low)}
	switch upper := at.Text(most); {
	case high != "" && !table.Blank(upper):
		r.fail(at, least, "%q is a range, and %q is given too; keep one", text, most)
	case high != "":
		times.Max = read(least, high)
	case !table.Blank(upper):
		times.Max = read(most, upper)
	default:
		times.Max = times.Min
	}
	// Only a range that is then short can be meant to pass the end of the period.
	if period := r.LinePlan.Period; isClock && times.Min-times.Max > period/2 {
		times.Max += period
	}
	if times.Min > times.Max {
		r.fail(at, least, "min %s is above max %s", low, cmp.Or(high, at.Text(most)))
	}
	return times
}

// symmetry returns an axis in units, which may be half of one. Yes stands for 0, and no gives infinity.
func (r *reader) symmetry(at layout.Row) float64 {
	text := at.Text(field.Symmetry)
	if !table.HasDigit(text) {
		if r.yes(at, field.Symmetry) {
			return 0
		}
		return math.Inf(1)
	}
	text, negative := strings.CutPrefix(text, "-")
	style := styleOf(at, field.Symmetry)
	style.Bare, style.Colon = cmp.Or(style.Bare, r.bare), cmp.Or(style.Colon, layout.AnyStyle.Colon)
	axis, err := table.ParseDuration(strings.TrimPrefix(text, ":"), style)
	if err != nil {
		r.fail(at, field.Symmetry, "%w", err)
	}
	twice, err := r.units((2 * axis).String(), layout.AnyStyle)
	if err != nil {
		r.fail(at, field.Symmetry, "%q must be a whole number of units, or end in .5", at.Text(field.Symmetry))
	}
	if negative {
		twice = -twice
	}
	return float64(twice) / 2
}
