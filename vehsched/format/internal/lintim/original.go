package lintim

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/ean"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
	"github.com/taktfleet/taktfleet/vehsched/notice"
	"github.com/taktfleet/taktfleet/vehsched/plan"
)

// fingerprintSetting sums up a user's dataset as it was written back.
const fingerprintSetting = "taktfleet_fingerprint"

// restoreOriginal goes back to the line plan that Write put beside LinTim's
// files, as long as those are as it wrote them.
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
	if written := d.config.Text(fingerprintSetting, ""); written == "" {
		if restored, err = d.isGeneratedFrom(ctx, original); err != nil {
			return false, fmt.Errorf("%s: %w", originalFile, err)
		}
	} else if restored = written == fingerprint(d.config, d.Dataset.Files); restored {
		d.joined = ean.JoinDirections(d.Input, d.network)
	}
	if !restored {
		d.Warnf("%s was left out, as the dataset has changed since it was written: "+
			"its IDs, fleets, requirements, single tracks and turnarounds by line or stop do not apply", originalFile)
		return false, nil
	}
	d.LinePlan = original
	d.Notices = slices.DeleteFunc(d.Notices, func(n notice.Notice) bool { return n.Level != notice.Warning })
	d.Notef("The line plan, with its headways, is that of %s, with which the other files were written.", originalFile)
	switch d.options.LinTimHeadways {
	case "off":
		removeHeadways(original)
		d.Notef("Headways do not apply, as %s is off.", notice.Set("lintim-headways"))
	case "on":
		d.Warnf("%s changes nothing here; remove %s to apply those of the edges", notice.Set("lintim-headways", "on"), originalFile)
	}
	return true, nil
}

// fingerprint goes by the text of the files and not by what is read from it, so
// that it stays the same in later releases.
func fingerprint(config *ean.Config, files []source.File) string {
	sum := sha256.New()
	for _, setting := range definingSettings {
		_, _ = fmt.Fprintln(sum, strings.ToLower(config.Text(setting.Key, ""))) // a hash takes all
	}
	for _, defining := range definingFiles {
		if i := slices.IndexFunc(files, func(file source.File) bool { return file.Name == defining.usual }); i >= 0 {
			_, _ = fmt.Fprintf(sum, "%s\n%s\n", defining.usual, bytes.Join(bytes.Fields(files[i].Data), nil))
		}
	}
	return fmt.Sprintf("sha256-%x", sum.Sum(nil))
}

// isGeneratedFrom reports whether the files say what Write would for a line
// plan, and if so gives today's trips its names.
func (d *dataset) isGeneratedFrom(ctx context.Context, original *lineplan.LinePlan) (bool, error) {
	e := newExport(original)
	if err := e.buildNetwork(ctx); err != nil {
		return false, err
	}
	e.writeBasis()
	e.writeNetwork()
	unchanged, err := read(ctx, ean.FolderOf(e.files, ""), d.options)
	if err != nil {
		return false, err
	}
	if d.LinePlan.Defaults.Turnaround == original.Defaults.Turnaround {
		unchanged.LinePlan.Defaults.Turnaround = original.Defaults.Turnaround // saved files may have the default in place of the least
	}
	d.generated = reflect.DeepEqual(unchanged.LinePlan, d.LinePlan)
	if d.generated && d.Timetable != nil {
		d.Timetable = e.renamed(d.Timetable, d.network)
	}
	return d.generated, nil
}

// renamed gives trips the names of the line plan in place of LinTim's numbers.
func (e *export) renamed(trips []plan.Trip, network *ean.Network) []plan.Trip {
	key := func(first ean.Event) ean.Event {
		return ean.Event{Line: first.Line, Direction: first.Direction, Repetition: first.Repetition}
	}
	index, onNetwork := map[ean.Event]int{}, network.Trips()
	for trip, first := range e.firstEvent {
		index[key(e.network.Events[first])] = trip
	}
	times := make(model.Times, len(e.Trips))
	for _, trip := range trips {
		at, known := index[key(network.Events[onNetwork[trip.ID].Events[0]])]
		if !known || times[at] != nil {
			return nil
		}
		for i, call := range trip.Calls[1:] {
			times[at] = append(times[at], *trip.Calls[i].Departure, *call.Arrival)
		}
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

// finish adds the line plan, which carries the warnings about what only it holds.
func (e *export) finish() ([]source.File, error) {
	var text bytes.Buffer
	err := lineplan.Write(&text, e.Source)
	return append(e.files, source.File{Name: originalFile, Data: text.Bytes(), Warnings: e.warnings}), err
}
