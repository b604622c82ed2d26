package lintim

import (
	"bytes"
	"context"
	"fmt"
	"reflect"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// restoreOriginal goes back to the line plan that Write put beside LinTim's
// files, as long as those still say what it would write for that line plan.
func (d *dataset) restoreOriginal(ctx context.Context) (restored bool, err error) {
	if !d.Has(originalFile) {
		return false, nil
	}
	text, err := d.Text(originalFile)
	if err != nil {
		return false, err
	}
	original, err := lineplan.Read(bytes.NewReader(text))
	if err != nil {
		return false, fmt.Errorf("%s: %w", originalFile, err)
	}
	e, err := newExport(ctx, original)
	if err != nil {
		return false, fmt.Errorf("%s: %w", originalFile, err)
	}
	e.writeBasis()
	e.writeNetwork()
	if times, err := d.Text(d.layout().Timetable); err == nil { // the times decide which headway activities are kept
		e.files = append(e.files, source.File{Name: timetableFile, Data: times})
	}
	unchanged, err := read(ctx, ean.FolderOf(e.files, ""), d.options)
	if err != nil {
		return false, fmt.Errorf("%s: %w", originalFile, err)
	}
	if !reflect.DeepEqual(unchanged.LinePlan, d.LinePlan) {
		d.Warnf("%s was left out, as the dataset has changed since it was written: "+
			"its IDs, fleets, single tracks and turnarounds by line or stop do not apply", originalFile)
		return false, nil
	}
	d.LinePlan, d.Timetable, d.Notes = original, e.renamed(d.Timetable), nil
	d.Notef("The line plan, with its headways, is that of %s, from which the other files were written.", originalFile)
	if d.options.LinTimHeadways == "off" {
		removeHeadways(original)
		d.Notef("Headways do not apply, as --lintim-headways is off.")
	}
	return true, nil
}

// renamed gives trips the names of the line plan in place of LinTim's numbers.
func (e *export) renamed(trips []plan.Trip) []plan.Trip {
	index := map[string]int{}
	for trip, t := range e.Trips {
		direction := plan.Forward
		if e.direction(t.Route) == ean.Backwards {
			direction = plan.Backward
		}
		index[plan.TripID(strconv.Itoa(e.lines[t.Route]), direction, t.Repetition+1)] = trip
	}
	times := make(model.Times, len(e.Trips))
	for _, trip := range trips {
		for i, call := range trip.Calls[1:] {
			times[index[trip.ID]] = append(times[index[trip.ID]], *trip.Calls[i].Departure, *call.Arrival)
		}
	}
	if trips == nil {
		return nil
	}
	return e.PlanTrips(times)
}

func removeHeadways(linePlan *lineplan.LinePlan) {
	linePlan.Defaults.Headway = 0
	for i := range linePlan.Tracks {
		linePlan.Tracks[i].Headway = nil
	}
	for i := range linePlan.Stops {
		linePlan.Stops[i].Headway = 0
	}
}

func (e *export) writeOriginal() error {
	var text bytes.Buffer
	err := lineplan.Write(&text, e.Source)
	e.files = append(e.files, source.File{Name: originalFile, Data: text.Bytes()})
	return err
}
