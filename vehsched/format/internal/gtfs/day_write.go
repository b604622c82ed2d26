package gtfs

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	dayplan "github.com/taktfleet/taktfleet/vehsched/day"
	"github.com/taktfleet/taktfleet/vehsched/format/internal/source"
	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// writeBack is the state of writing a plan into the feed that was read.
type writeBack struct {
	*Day
	ctx     context.Context
	plan    *dayplan.Plan
	planned []dayplan.Trip
	// trips and byRow are those of the Day, with the copies of split trips.
	trips []*trip
	byRow map[*trip][]int

	// By planned trip:
	blockOf   []string
	serviceOf []string // empty where it keeps its own
	daysOf    [][]int  // of the plan's calendar, in order; nil without one

	services *newServices
	warnings []string
}

// Write returns gtfs.zip: the feed that was read, with the plan's blocks and times. Departures
// of frequencies.txt and copies of split trips are written out, as each has a block of its own.
// The supplement has the empty runs and depots, if there are any.
func (d *Day) Write(ctx context.Context, p *dayplan.Plan) (feed source.File, supplement []source.File, err error) {
	w, err := d.newWriteBack(ctx, p)
	if err != nil {
		return source.File{}, nil, err
	}
	if err := w.dateCopies(); err != nil {
		return source.File{}, nil, err
	}
	w.separateOverlaps()
	w.warnOfMixedTypes()
	edits, err := w.edits()
	if err != nil {
		return source.File{}, nil, err
	}
	if p.AsPublished {
		edits = nil
		w.warnings = []string{"nothing is saved, so gtfs.zip is the feed as it was"}
	}
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	if err := errors.Join(w.copyFiles(archive, edits), archive.Close()); err != nil {
		return source.File{}, nil, err
	}
	if !p.AsPublished {
		supplement, err = w.supplement()
	}
	return source.File{Name: "gtfs.zip", Data: packed.Bytes(), Warnings: w.warnings}, supplement, err
}

func (d *Day) newWriteBack(ctx context.Context, p *dayplan.Plan) (*writeBack, error) {
	sameTrip := func(a, b dayplan.Trip) bool { return a.ID == b.ID }
	unknown := func(trip int) bool { return trip < 0 || trip >= len(d.trips) }
	if p == nil || p.Service == nil || len(p.Service.Trips) != len(d.trips)+len(p.CopyOf) ||
		!slices.EqualFunc(p.Service.Trips[:len(d.trips)], d.Service.Trips, sameTrip) || slices.ContainsFunc(p.CopyOf, unknown) {
		return nil, errors.New("the plan is not for the trips that were read")
	}
	w := &writeBack{Day: d, ctx: ctx, plan: p, planned: p.Service.Trips, trips: slices.Clone(d.trips), byRow: maps.Clone(d.byRow)}
	for _, original := range p.CopyOf {
		t := d.trips[original]
		w.byRow[t] = append(slices.Clip(w.byRow[t]), len(w.trips))
		w.trips = append(w.trips, t)
	}
	w.blockOf = make([]string, len(w.trips))
	w.serviceOf = make([]string, len(w.trips))
	w.services = &newServices{writeBack: w}
	for _, block := range p.Blocks {
		for _, trip := range block.Trips {
			if trip < 0 || trip >= len(w.blockOf) {
				return nil, fmt.Errorf("block %q has an unknown trip", block.ID)
			}
			w.blockOf[trip] = block.ID
		}
	}
	return w, nil
}

// scan reads a file of the feed anew. Its warnings have been given, and the context of the reading may have ended.
func (w *writeBack) scan(l layout, visit func(cells []string) error) error {
	return startReading(w.ctx, w.feed.place, w.feed.options).scan(l, visit)
}

// isPlain reports whether a text is written alike in every code page, and needs no quotes.
func isPlain(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' || strings.ContainsRune(`",;|`, r) })
}

// edits returns how to change each file that must change, by its name.
func (w *writeBack) edits() (map[string]fileEdit, error) {
	edits := map[string]fileEdit{}
	add := func(l layout, apply func(*editor) error) { edits[l.file] = fileEdit{layout: l, apply: apply} }
	add(tripLayout, w.editTrips)
	writtenOut := 0
	for i, t := range w.trips {
		if t.bands != nil && i < len(w.Day.trips) {
			writtenOut++
		}
		if w.move(i) != 0 {
			add(callLayout, w.editCalls)
		}
		if id := w.planned[i].ID; id != t.id && w.otherTripIDs[id] {
			return nil, fmt.Errorf("trips.txt has a trip %q, the ID that a copy of trip %q is to get; rename it", id, t.id)
		}
	}
	if writtenOut > 0 {
		add(frequencyLayout, w.editFrequencies)
		w.warnings = append(w.warnings, fmt.Sprintf("%s of frequencies.txt became trips of their own, since each needs a block; "+
			"the first keeps the trip_id, and the others add their time as in %s073000", words.Count(writtenOut, "departure"), copyMark))
	}
	if writtenOut > 0 || len(w.plan.CopyOf) > 0 {
		add(callLayout, w.editCalls)
		add(transferEditLayout, w.editTransfers)
		add(attributionLayout, w.editAttributions)
		add(translationLayout, w.editTranslations)
	}
	for _, added := range w.services.tables() {
		edits[added.layout.file] = fileEdit{layout: added.layout, apply: added.appendTo, whole: added.text()}
	}
	return edits, nil
}

// move returns the seconds from the times in stop_times.txt to those of a planned trip.
func (w *writeBack) move(trip int) int {
	return w.planned[trip].Departure - int(w.trips[trip].first().departure)
}
