package sheet

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// stamp is a cell that holds one of today's times.
type stamp struct {
	spot
	trip    string
	call    int
	arrival bool
}

// edit is the new text of a cell, and how far its time moves.
type edit struct {
	spot
	shift time.Duration
}

// stampWay records the cells of a trip's times, in every period that lists it.
func (t *timing) stampWay(w *way, trip string) {
	if t.ours {
		return
	}
	for _, listed := range append([]*way{w}, w.repeats...) {
		for i, at := range listed.rows {
			t.stamp(stamp{at.spot(arrivalField), trip, i, i > 0})
			t.stamp(stamp{at.spot(departureField), trip, i, i+1 == len(listed.rows)})
		}
	}
}

func (t *timing) stamp(s stamp) {
	if !blank(s.text) && !t.ours {
		t.stamps = append(t.stamps, s)
	}
}

// keepDocument lets a sheet in the user's own layout be written back, if its times are of every period.
func (r *reader) keepDocument(place *source.Place) (err error) {
	if r.Timetable == nil || r.stamps == nil || r.Balance {
		return nil
	}
	r.Sheet = &source.Sheet{Data: place.Data, Options: r.options}
	if place.Zipped {
		r.Sheet.Data, err = io.ReadAll(place.Zip())
	}
	return err
}

// Retime returns the user's sheet in which only the times that moved differ. It has no data,
// and a warning, if the sheet would not read back as the new timetable.
func Retime(ctx context.Context, sheet *source.Sheet, trips []plan.Trip) (source.File, error) {
	r, err := readBytes(ctx, sheet.Data, sheet.Options)
	if err != nil {
		return source.File{}, err
	}
	file, options := source.File{Name: "retimed." + r.Kind}, sheet.Options
	for _, wraps := range []bool{true, false} { // a bare number may count past the hour, or from the first stop
		if edits := r.edits(trips, wraps); r.Kind == "xlsx" {
			file.Data, err = editWorkbook(sheet.Data, edits)
		} else {
			file.Data, err = editText(sheet.Data, sheet.Options.Encoding, edits)
			options.Encoding = ""
		}
		if err != nil {
			return source.File{}, err
		}
		if back, err := readBytes(ctx, file.Data, options); err == nil && !back.Balance && r.runsAs(back, trips) {
			return file, nil
		}
	}
	file.Data, file.Warnings = nil, []string{"the new times do not fit the cells of the input's layout, so there is no " + file.Name}
	return file, ctx.Err()
}

func readBytes(ctx context.Context, data []byte, options source.Options) (*reader, error) {
	place, err := source.FromBytes("", data)
	if err != nil {
		return nil, err
	}
	return read(ctx, place, options)
}

func tripsByID(trips []plan.Trip) map[string]plan.Trip {
	byID := make(map[string]plan.Trip, len(trips))
	for _, trip := range trips {
		byID[trip.ID] = trip
	}
	return byID
}

// edits moves each trip the short way round the clock. It returns every cell of a time, moved or not.
func (r *reader) edits(trips []plan.Trip, wraps bool) (edits []edit) {
	period, today, planned := r.LinePlan.Period, tripsByID(r.Timetable), tripsByID(trips)
	sinceStart := func(trip plan.Trip, s stamp) int {
		at := trip.Calls[s.call].Departure
		if s.arrival {
			at = trip.Calls[s.call].Arrival
		}
		return *at - *trip.Calls[0].Departure
	}
	for _, s := range r.stamps {
		before, after := today[s.trip], planned[s.trip]
		if len(after.Calls) != len(before.Calls) || s.call >= len(before.Calls) {
			continue
		}
		units := model.Mod(*after.Calls[0].Departure-*before.Calls[0].Departure+period/2, period) - period/2 + sinceStart(after, s) - sinceStart(before, s)
		e := edit{s.spot, time.Duration(units) * r.unit}
		e.text = r.shifted(s.spot, e.shift, wraps)
		edits = append(edits, e)
	}
	return edits
}

// typedClock matches the parts of a time as it was typed: hours, separator, minutes, seconds, and AM or PM.
var typedClock = lazyPattern(`(?i)^(\d{0,2}|x{1,2})([:.,h]?)(\d\d)(:\d\d)?(\s*[ap]\.?m\.?)?$`)

// shifted writes a cell's new time in the style of its old one.
func (r *reader) shifted(s spot, shift time.Duration, wraps bool) string {
	index, _ := slices.BinarySearchFunc(s.grid.rows, s.line, func(r table.Row, line int) int { return r.Line - line })
	typed, style := s.grid.rows[index].Cell(s.column.index), s.column.style
	if shift == 0 {
		return typed
	}
	style.Bare, style.Colon = cmp.Or(style.Bare, r.bare), cmp.Or(style.Colon, time.Hour)
	old, _ := table.ParseDuration(strings.TrimLeft(s.text, "xX:"), style) // it was read before
	round := func(length time.Duration) time.Duration { return ((old+shift)%length + length) % length }
	period, parts := time.Duration(r.LinePlan.Period)*r.unit, typedClock().FindStringSubmatch(typed)
	if parts == nil || isAmount(s.text) {
		if value := old + shift; !wraps || old >= period {
			return strconv.FormatFloat(float64(value)/float64(style.Bare), 'f', -1, 64)
		}
		return fmt.Sprintf("%0*g", min(len(typed), 2), float64(round(period))/float64(style.Bare))
	}
	const day = 24 * time.Hour
	value, hours, separator, suffix := round(day+old.Truncate(day)), parts[1], parts[2], parts[5]
	if style.Colon == time.Minute {
		return fmt.Sprintf("%d:%02d", value/time.Minute, value/time.Second%60)
	}
	if old < period && wraps {
		value = round(period)
	}
	hour, seconds := int(value/time.Hour), ""
	if parts[4] != "" || value%time.Minute != 0 {
		seconds = fmt.Sprintf(":%02d", value/time.Second%60)
	}
	if suffix != "" {
		hour, suffix = (hour+11)%12+1, []string{" AM", " PM"}[hour/12%2]
	}
	if isFigures(hours) {
		hours = fmt.Sprintf("%0*d", len(hours), hour)
	}
	return fmt.Sprintf("%s%s%02d%s%s", hours, separator, value/time.Minute%60, seconds, suffix)
}

// runsAs reports whether a sheet that was read back has the trips' starts and lengths, which decide the fleet.
func (r *reader) runsAs(back *reader, trips []plan.Trip) bool {
	today := tripsByID(r.Timetable)
	outline := func(trips []plan.Trip, in *reader) (outline []string) {
		for _, trip := range trips {
			if _, listed := today[trip.ID]; listed || in == back {
				start, end := *trip.Calls[0].Departure, *trip.Calls[len(trip.Calls)-1].Arrival
				outline = append(outline, fmt.Sprint(trip.Line, trip.Direction, time.Duration(model.Mod(start, in.LinePlan.Period))*in.unit, time.Duration(end-start)*in.unit))
			}
		}
		return slices.Sorted(slices.Values(outline))
	}
	return slices.Equal(outline(trips, r), outline(back.Timetable, back))
}
