package sheet

import (
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/field"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/layout"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// stamp is a cell that holds one of today's times.
type stamp struct {
	layout.Spot
	trip    string
	call    int
	arrival bool
}

// stampWay records the cells of a trip's times, in every period that lists it.
func (t *timing) stampWay(w *way, trip string) {
	if t.ours {
		return
	}
	for _, listed := range append([]*way{w}, w.repeats...) {
		for i, at := range listed.rows {
			t.stamp(stamp{at.Spot(field.Arrival), trip, i, i > 0})
			t.stamp(stamp{at.Spot(field.Departure), trip, i, i+1 == len(listed.rows)})
		}
	}
}

func (t *timing) stamp(s stamp) {
	if !table.Blank(s.Text) && !t.ours {
		t.stamps = append(t.stamps, s)
	}
}

// keepDocument lets a sheet in the user's own layout be written back, if its times are of every period.
func (r *reader) keepDocument(place *source.Place) (err error) {
	if r.Timetable == nil || r.stamps == nil || r.Balance {
		return nil
	}
	r.Sheet = &source.Sheet{Options: r.options}
	r.Sheet.Data, err = bytesOf(place)
	return err
}

func bytesOf(place *source.Place) ([]byte, error) {
	if place.Zipped {
		return io.ReadAll(place.Zip())
	}
	return place.Data, nil
}

// Retime returns the user's sheet in which only the times that moved differ. It has no data,
// and a warning, if the sheet would not read back as the new timetable.
func Retime(ctx context.Context, sheet *source.Sheet, trips []plan.Trip) (source.File, error) {
	r, err := readBytes(ctx, sheet.Data, sheet.Options)
	if err != nil {
		return source.File{}, err
	}
	file := source.File{Name: retimedName(r.Kind, sheet.Data)}
	options := sheet.Options
	options.Encoding = ""
	for _, face := range []time.Duration{time.Duration(r.LinePlan.Period) * r.unit, 0} { // a bare number may count past the hour, or from the first stop
		file.Data, err = applyEdits(r.Kind, sheet.Data, sheet.Options.Encoding, r.edits(trips, face))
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
func (r *reader) edits(trips []plan.Trip, face time.Duration) (edits []edit) {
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
		edits = append(edits, shifted(s.Spot, time.Duration(units)*r.unit, r.bare, face))
	}
	return edits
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
